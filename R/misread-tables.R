# Tables that were read as documented, but probably mean something else. `table`
# and `reading` are as in read-table.R, and `seen` is as in read-columns.R.
#
# Two checks hold for every shape: people who stand in a table should yield
# pairs, and a column of names should be used. The others are for two columns
# that were read as pairs, which neither check can fault.

# For each column of a table, which of its keys are blank.
blanks_of <- function(table) {
  if (is.null(table$found)) {
    return(lapply(table$columns, is_blank))
  }
  Map(function(keys, place) {
    replace(is.na(place), is.na(place), is_blank(keys[is.na(place)]))
  }, table$columns, table$found)
}

# People who yield no pair, although they did not sit out and nobody has left.
warn_unpaired <- function(table, reading) {
  blank <- blanks_of(table)
  cause <- cause_of_no_pairs(table, blank, reading)
  if (!is.null(cause)) {
    return(warn(cause))
  }
  alone <- rows_beside_blanks(table, blank, reading)
  if (length(alone) > 0L) {
    warn(
      "`", reading$arg, "` has a name with no ",
      if (is.null(table$team)) "partner" else "team", " in ",
      name_rows(unique(table$row[alone] %||% alone)), ". If the blanks come ",
      "from merged cells, fill in every row. If not, take those rows out."
    )
  }
}

# Why a table yields no pair at all; NULL if it does, or if a few people leaving
# explain it.
cause_of_no_pairs <- function(table, blank, reading) {
  filled <- vapply(blank, function(blank) sum(!blank), 0L)
  k <- if (reading$arg == "history") column_of_strangers(table, filled, reading)
  if (!is.null(k)) {
    return(cause_of_strangers(table, k, reading))
  }
  unpaired <- if (is.null(table$team)) {
    !table$mutual && all(blank[[1L]] | blank[[2L]])
  } else {
    !anyDuplicated(table$team, NA)
  }
  if (unpaired && sum(filled) > 1L) {
    c(
      name_column(table, which(filled == 0L), reading),
      if (any(filled == 0L)) " is empty, so it" else " names people, but",
      " holds no pair. It was read as ", table$shape, "."
    )
  }
}

# Column k of the people of a table; or if there is no such k, the whole table.
name_column <- function(table, k, reading) {
  title <- if (length(k) == 1L) table$titles[k] %||% table$place[k]
  c(
    if (!is.null(title)) c("Column ", quote_values(title), " of "),
    "`", reading$arg, "`"
  )
}

# A few names may have left, but a whole column of strangers is something else.
# Returns NULL, or the number of that column, or of both.
column_of_strangers <- function(table, filled, reading) {
  unknown <- vapply(table$found, function(place) all(is.na(place)), NA)
  alike <- reading$two_lists ||
    length(unique(vapply(table$columns, is.character, NA))) == 1L
  k <- which(unknown & filled > 2L * (alike && !all(unknown)))
  k <- k[k <= 2L]
  # Names that only just miss have a warning of their own.
  misses <- function(k) {
    keys <- unique(table$columns[[k]][is.na(table$found[[k]])])
    any(is_known(keys, reading$known) & !keys %in% reading$known)
  }
  if (length(k) > 0L && !any(vapply(k, misses, NA))) k
}

cause_of_strangers <- function(table, k, reading) {
  side <- if (reading$two_lists && identical(k, 2L)) "to" else "x"
  c(
    name_column(table, if (length(table$columns) > 1L) k, reading),
    " has no name that is in `", side, "`, so it excludes nothing. It was ",
    "read as ", table$shape, ". Check that the names are written the same way.",
    if (length(k) == 1L && !table$mutual && !reading$two_lists) {
      offer_teams(table, reading, k)
    }
  )
}

# The other reading of two columns, of which number k holds labels.
offer_teams <- function(table, reading, k) {
  if (length(table$place) == 2L) {
    offer_remedies(c("that column labels teams" = remedy_for_members(
      reading, table$place[3L - k], table$place[k]
    )))
  }
}

# A spreadsheet saves merged cells as one name or label with blanks below it. A
# column of spouses has blanks too, but stands beside a list of everybody.
rows_beside_blanks <- function(table, blank, reading) {
  if (table$mutual) {
    return(which(is.na(table$team) & !blank[[1L]]))
  }
  side <- if (length(table$place) == 2L) order(table$place) else 1:2
  left <- blank[[side[1L]]]
  rows <- if (any(left)) which(left & cumsum(!left) > 0L & !blank[[side[2L]]])
  right <- table$columns[[side[2L]]]
  everybody <- length(rows) > 0L && !is.null(reading$known) &&
    length(right) >= length(reading$known) && !anyDuplicated(right)
  if (!everybody) rows
}

# A further column of people, such as a second year's recipients.
warn_unused_names <- function(table, seen, reading) {
  used <- c(table$place, table$labels)
  # Rounds and row numbers may equal ids, but they repeat or come in order.
  counts <- seen$numbers & (seen$sorted | seen$few | seen$distinct < 3 |
    seen$share <= 0.5 | seen$kind %in% c("index", "numbered") |
    !is.null(table$labels))
  entries <- function(k) as.character(column_of(reading$given, k))
  k <- Find(function(k) {
    !any(vapply(used, function(j) identical(entries(j), entries(k)), NA))
  }, setdiff(which(seen$mostly & !counts & !seen$kind %in% label_kinds), used))
  if (!is.null(k)) {
    warn(
      "Column ", quote_values(colnames(reading$given)[k] %||% k), " of `",
      reading$arg, "` holds people too, but was not used. The table was read ",
      "as ", table$shape, ". Put that column's pairs in a table of their own, ",
      "or leave it out."
    )
  }
}

# Numbers of rounds or teams may equal ids, and a team may be called after one
# of its members.
warn_labels_as_people <- function(table, seen, reading) {
  repeats <- vapply(table$columns, anyDuplicated, 0L, NA) > 0L
  kinds <- seen$kind[table$place]
  labels <- plain_titles(table$titles) %in% round_titles |
    (kinds == "team" & repeats & !rev(repeats) & !reading$two_lists)
  named <- is.null(reading$known) | seen$share[table$place] > 0
  k <- which(labels & named)[1L]
  if (!is.na(k)) {
    warn(
      "Column ", quote_values(table$titles[k]), " of `", reading$arg, "` was ",
      "read as people. If it holds people, call the columns `from` and `to`.",
      if (kinds[k] == "team") offer_teams(table, reading, k)
    )
  }
}

# read.csv() takes the first row of a file for its column names. It writes their
# signs and spaces as dots, and puts X before a digit.
warn_pair_as_titles <- function(table, arg, people) {
  titles <- table$titles
  if (length(titles) == 0L || anyNA(titles) || !all(validUTF8(titles)) ||
    any(role_of(plain_titles(titles)) != "") || all(titles == c("X1", "X2"))) {
    return(invisible())
  }
  squeeze <- function(text) {
    loosely(gsub("[^\\p{L}\\p{N}]", "", text, perl = TRUE))
  }
  read <- as_text(sub("^X(?=[0-9.])", "", titles, perl = TRUE))
  read <- squeeze(sub("^(X[.]U[.]FEFF[.]|\u00ef[.]+)", "", read, perl = TRUE))
  first_row <- vapply(table$columns, function(keys) key_text(keys[1L]), "")
  known <- if (is.null(people)) {
    grepl("^X[0-9]+$", titles)
  } else {
    read %in% squeeze(key_text(people))
  }
  if (all(known) && !identical(read, squeeze(first_row))) {
    warn(
      "The column names of `", arg, "`, ", list_words(quote_values(titles)),
      ", look like a pair, which was not used. If the file has no header, ",
      "read it with `header = FALSE`. If it has, call them `from` and `to`."
    )
  }
}

# Two columns in which nobody stands twice could each be a team. Returns NULL,
# or their `sizes` and the `warning` for teams of such sizes.
columns_as_teams <- function(table, seen, reading) {
  names <- lapply(table$columns, function(keys) keys[!is_blank(keys)])
  untitled <- is_made_up(seen$title) | seen$title %in% letters
  if (!reading$paired || any(untitled) || anyDuplicated(unlist(names)) ||
    any(seen$kind %in% c("member", "partner")) || max(lengths(names)) < 3L) {
    return(NULL)
  }
  list(sizes = lengths(names), warning = function() {
    code <- code_of_columns(reading, 1:2)
    warn(
      "`", reading$arg, "` was read as a pair in each row, but its columns ",
      list_words(quote_values(seen$title)), " are as long as teams.",
      offer_remedies(c(
        remedies_for_columns(reading, 1:2)[2L],
        "each row is a pair" = paste0("unname(as.matrix(", code, "))")
      ))
    )
  })
}

# `shapes` are as in read-rules.R, and `sizes` are those of the new teams.
warn_columns_as_teams <- function(shapes, sizes) {
  for (shape in unlist(shapes, recursive = FALSE)) {
    if (any(shape$if_teams$sizes %in% sizes[sizes > 2])) {
      shape$if_teams$warning()
    }
  }
}
