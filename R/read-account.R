# What the message on a table needs to know beyond the fields of read-table.R.
# rules-reading.R puts it into words. with_account() adds:
#
# blank    for each of `columns`, which of its keys are blank
# filled   and how many are not
# gaps     the rows of a `history` that lack a name
# shown    whether the table could be misread, so that its reading is shown
# when     if it is shown, a number for the round of each key

with_account <- function(table, reading) {
  table$blank <- Map(function(keys, place) {
    replace(is.na(place), is.na(place), is_blank(keys[is.na(place)]))
  }, table$columns, table$found %||% lapply(table$columns, match, NULL))
  table$filled <- lengths(table$blank) - vapply(table$blank, sum, 0L)
  is_sheet <- NROW(table$given) > 0L &&
    is.null(attr(table$given, "roster_titles"))
  table$gaps <- if (is_sheet && reading$arg == "history") rows_unnamed(table)
  table$shown <- is_sheet && (length(table$gaps) > 0L || !is_own_shape(table))
  table$when <- if (table$shown) round_codes(table)
  table
}

# Two columns with no names, or just the columns of a result. A result numbers
# its teams from 1, so somebody alone under another label may be a slip.
is_own_shape <- function(table) {
  titles <- table$plain[c(table$place, table$labels, table$timing)]
  if (all(table$plain %in% c("", "v1", "v2"))) {
    return(table$form == "pair" && ncol(table$given) == 2L)
  }
  own <- list(
    pair = c("from", "to"), seats = seat_titles, member = c("team", "member")
  )[[table$form]]
  labels <- if (table$form == "member" && any(tabulate(table$team) == 1L)) {
    unique(column_keys(table$given, rev(table$labels)[1L], NULL))
  }
  length(table$unused) == 0L && all(titles %in% c("draw", "round", own)) &&
    all(own[1:2] %in% titles, labels %in% seq_along(labels))
}

# Somebody who sat out has no `second`, and a row of a team may have free seats.
rows_unnamed <- function(table) {
  lacks <- Reduce(`|`, table$blank[seq_len(1L + (table$form == "pair"))])
  if (any(lacks)) {
    rows <- rows_in_table(table)
    setdiff(rows[lacks & rows_in_use(table)[rows]], rows[!lacks])
  }
}

rows_in_use <- function(table) {
  filled_rows(as.data.frame(table$given)) %||% !logical(NROW(table$given))
}

# For each key of a table, its row in the user's table, and a number for its
# round. Where each column is a round, its rows follow those of the one before.
rows_in_table <- function(table) {
  row <- table$row %||% seq_along(table$columns[[1L]])
  (row - 1L) %% nrow(table$given) + 1L
}

round_codes <- function(table) {
  if (table$form %in% c("rounds", "links")) {
    return((table$row - 1L) %/% nrow(table$given) + 1L)
  }
  crossed_codes(table$given, table$timing)[rows_in_table(table)]
}
