# Tables that were read as documented, but of which something is probably lost.
# `table` and `reading` are as in read-table.R and read-account.R. Each function
# cause_*() returns NULL, or the words of a warning.

warn_misread_table <- function(table, reading) {
  odd <- !is.null(table$seen) && anyNA(table$found %||% NA, recursive = TRUE)
  layout <- (if (odd) cause_in_title(reading)) %||%
    cause_in_dittos(table$given, c(table$place, table$labels), reading$arg)
  causes <- if (!is.null(layout)) list(layout) else list(
    cause_in_strangers(table, reading) %||% cause_in_blanks(table, reading) %||%
      cause_of_no_pairs(table, reading) %||% cause_in_rounds(table, reading),
    cause_in_empty_round(table, reading),
    cause_in_unused(table, reading), cause_in_pair_titles(table, reading)
  )
  for (cause in causes[lengths(causes) > 0L]) warn(cause)
}

# A few people may have left, but a whole column or round of strangers is
# something else. Names that only just miss have a warning of their own.
cause_in_strangers <- function(table, reading) {
  if (reading$arg != "history" || !anyNA(table$found, recursive = TRUE)) {
    return(NULL)
  }
  unknown <- vapply(table$found, function(place) all(is.na(place)), NA)
  k <- which(utils::head(unknown & table$filled > 2L * !all(unknown), 2L))
  may_have_rounds <- !is.null(table$given) && !any(utils::head(unknown, 2L))
  round <- if (may_have_rounds) round_of_strangers(table)
  keys <- unlist(c(table$columns[k], lapply(table$columns, `[`, round$at)))
  if (length(keys) == 0L ||
    any(is_known(setdiff(keys, reading$known), reading$known))) {
    return(NULL)
  }
  one <- length(k) == 1L && length(table$place) == 2L
  c(
    name_column(table$given, table$place[k[one]], "history"), " has no name ",
    "that is in `", if (reading$two_lists && identical(k, 2L)) "to" else "x",
    "`", round$words, ", so it excludes nothing", if (!is.null(round)) " there",
    ". It was read as ", describe_shape(table), ". Check that the names are ",
    "filled in, and written the same way.",
    if (one && !table$mutual && !reading$two_lists) {
      offer_remedies(c("that column labels teams" = remedy_for_members(
        reading, table$place[3L - k], table$place[k]
      )))
    }
  )
}

# NULL, or which keys are `at` the first round with no known name, and `words`
# for that round. A pair or two who have all left are not such a round.
round_of_strangers <- function(table) {
  round <- table$when %||% round_codes(table)
  found <- if (table$form == "links") table$found[2L] else table$found
  strange <- setdiff(round, round[!Reduce(`&`, lapply(found, is.na))])
  if (length(strange) > 0L) {
    row <- rows_in_table(table)
    counted <- rows_in_use(table)[row] & !duplicated(pair_codes(round, row))
    rows <- tabulate(round[counted])
    least <- max(2 + 2 * table$form %in% c("member", "rounds"), rows / 2)
    k <- strange[which(rows[strange] >= least)[1L]]
    words <- c(" in round ", match(k, unique(round)), " of ", sum(rows > 0L))
    if (!is.na(k)) list(at = round == k, words = words)
  }
}

# A spreadsheet saves merged cells as one name or label with blanks below it. A
# column of spouses has blanks too, but stands beside a list of everybody.
cause_in_blanks <- function(table, reading) {
  blank <- table$blank
  rows <- if (table$mutual) {
    which(is.na(table$team) & !blank[[1L]])
  } else {
    side <- if (length(table$place) == 2L) order(table$place) else 1:2
    left <- blank[[side[1L]]]
    right <- table$columns[[side[2L]]]
    if (any(left) && (is.null(reading$known) ||
      length(right) < length(reading$known) || anyDuplicated(right))) {
      which(left & cumsum(!left) > 0L & !blank[[side[2L]]])
    }
  }
  if (length(rows) > 0L) {
    c(
      "`", reading$arg, "` has a name with no ",
      if (is.null(table$team)) "partner" else "team", " in ",
      name_rows(unique(table$row[rows] %||% rows)), ".", advice_on_merged,
      " If not, take those rows out."
    )
  }
}

cause_of_no_pairs <- function(table, reading) {
  unpaired <- if (is.null(table$team)) {
    # Those who sat out have no partner, and still count.
    all(table$blank[[1L]] | (table$blank[[2L]] & !table$mutual))
  } else {
    # Somebody may be kept alone, to be placed by their label.
    all(tabulate(table$team) < 2L) &&
      (!reading$placing || all(is_blank(table$team_label %||% NA)))
  }
  names <- sum(table$filled)
  if (unpaired && (names > 1L || (names == 0L && any(rows_in_use(table))))) {
    k <- which(utils::head(table$filled, 2L) == 0L)
    c(
      name_column(table$given, table$place[k], reading$arg),
      if (length(k) == 1L) " is empty, so it", " holds no pair. It was read ",
      "as ", describe_shape(table), "."
    )
  }
}

# Members whose round is blank. Merged cells give each round once, at its top.
cause_in_rounds <- function(table, reading) {
  for (k in if (table$form == "member") table$timing) {
    code <- label_column(table$given, k)
    if (anyNA(code) && !all(is.na(code))) {
      merged <- all(diff(code[!is.na(code)]) != 0L)
      lost <- which(if (merged) fill_down(code) == 0L else is.na(code))
      rows <- intersect(lost, rows_in_table(table)[!table$blank[[1L]]])
      if (length(rows) > 0L) {
        return(c(
          name_column(table$given, k, reading$arg), " is blank in ",
          name_rows(rows), ", so pairs may be lost. Give every row its round."
        ))
      }
    }
  }
}

# Where each column is a round, empty ones at the end are yet to come.
cause_in_empty_round <- function(table, reading) {
  if (table$form == "rounds") {
    series <- numbered_like(table$seen, table$labels[1L])
    empty <- vapply(series, function(k) {
      all(is.na(label_column(table$given, k)))
    }, NA)
    gaps <- series[empty & series < max(series[!empty], 0L)]
    if (length(gaps) > 0L) {
      c(
        name_column(table$given, gaps[1L], reading$arg), " is empty, but a ",
        "later round is not, so pairs may be lost. Fill it in, or take it out."
      )
    }
  }
}

# Unused columns whose titles say that they hold teams or rounds, and which put
# other people together than the reading does. Titles such as "giver" leave no
# doubt that a row is a pair.
cause_in_unused <- function(table, reading) {
  is_pair <- table$form == "pair"
  titles <- table$plain
  if (length(table$unused) == 0L || (is.null(table$labels) && (!is_pair ||
    any(nzchar(c(role_of(titles), direction_of(titles))))))) {
    return(NULL)
  }
  seen <- table$seen
  numbered <- seen$kind == "numbered"
  numbered[numbered_like(seen, rev(table$labels)[1L])] <- TRUE
  says <- numbered | says_team(seen$title) |
    (seen$kind %in% c("team", "round") & !titles %in% c("year", "date"))
  joining <- is_pair | numbered | endsWith(seen$stem, "team")
  lost <- intersect(table$unused, which(says))
  lost <- Filter(function(k) gives_other_teams(table, k, joining[k]), lost)
  if (length(lost) > 0L) {
    c(
      "`", reading$arg, "` was read as ", describe_shape(table), ". That ",
      "leaves out ", list_columns(column_labels(table$given, lost)), ".",
      offer_remedies(remedies_for_unused(table, reading, lost))
    )
  }
}

# Does column k split a team or pair of the reading? With `joining`, it is
# enough that it joins two, as a column of rooms or marks may also do.
gives_other_teams <- function(table, k, joining) {
  code <- label_column(table$given, k)[rows_in_table(table)]
  team <- table$team %||% seq_along(code)
  at <- which(!is.na(code) & !is.na(team))
  own <- pair_codes(table$when[at], code[at])
  differs <- function(a, within) any(a != a[match(within, within)])
  anyDuplicated(own) > 0L &&
    (differs(own, team[at]) || (joining && differs(team[at], own)))
}
