# From the names in a table, as in read-table.R, to places among the people.

# The places of a table's names, with NA for those that match nobody.
match_table <- function(table, arg, rules) {
  sides <- list(rules$people)
  if (!is.null(rules$receivers)) {
    check_two_sided(table, arg)
    sides[[2L]] <- rules$receivers$people
  }
  Map(match_people, table$columns, rep_len(sides, length(table$columns)), arg)
}

# The names in each column that match nobody.
strangers_in <- function(columns, places) {
  Map(function(keys, place) {
    keys <- keys[is.na(place)]
    keys[!is_blank(keys)]
  }, columns, places)
}

# The places of a table's columns, in which only a blank may match nobody.
# find(keys) gives places, and `wanted` says what a key must be. `rows` are
# the keys' rows in the user's table, if those differ.
require_places <- function(columns, find, arg, wanted, known = NULL,
                           rows = NULL) {
  blank <- lapply(columns, is_blank)
  filled <- Map(function(keys, blank) keys[!blank], columns, blank)
  # One look-up for all columns of a type reads them all in the same way.
  types <- vapply(filled[lengths(filled) > 0L], is.character, NA)
  found <- if (length(unique(types)) == 1L) {
    find(unlist(filled[lengths(filled) > 0L]))
  } else {
    unlist(lapply(filled, find))
  }
  column <- rep(seq_along(filled), lengths(filled))
  lapply(seq_along(columns), function(k) {
    place <- rep(NA_integer_, length(blank[[k]]))
    place[!blank[[k]]] <- found[column == k]
    row <- which(is.na(place) & !blank[[k]])[1L]
    if (!is.na(row)) {
      key <- columns[[k]][row]
      stop_input(
        "`", arg, "` has ", quote_values(key), " in row ", rows[row] %||% row,
        ", which is not ", wanted, ".",
        if (!is.null(known)) did_you_mean(key, known),
        if (arg == "forbid" && startsWith(wanted, "in ")) advice_on_leaver
      )
    }
    place
  })
}

# The places of a table of names. With `receivers`, its second column holds
# them.
locate_people <- function(table, arg, people, receivers = NULL) {
  among <- function(columns, known, side) {
    find <- function(keys) match_people(keys, known, arg)
    wanted <- paste0("in `", side, "`")
    require_places(columns, find, arg, wanted, known, table$row)
  }
  if (is.null(receivers)) {
    return(among(table$columns, people, "x"))
  }
  check_two_sided(table, arg)
  c(
    among(table$columns[1L], people, "x"),
    among(table$columns[2L], receivers, "to")
  )
}

check_two_sided <- function(table, arg) {
  if (table$mutual) {
    stop_input(
      "With `to`, `", arg, "` must say who went to whom. Call the column of ",
      "`x` `from`, and that of `to` `to`."
    )
  }
}
