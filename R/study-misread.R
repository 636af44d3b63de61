# Data of a test that can be read as documented, but probably mean something
# else. Each check warns, and changes nothing.

# A table of objects against objects, such as distances or friendships, against
# another or against a vector. If only rows move, most true nulls are rejected.
warn_square_tables <- function(x, y) {
  tables <- c("`x`", "`y`")[c(is_object_table(x), is_object_table(y))]
  if (length(tables) == 2L ||
    (length(tables) == 1L && !is.null(as_column(x) %||% as_column(y)))) {
    warn(
      list_words(tables),
      c(" looks like a table", " look like tables")[length(tables)],
      " of objects against objects, such as distances or a network, but only ",
      "the rows of `y` were rearranged. For Mantel's test or QAP, use ",
      "`move = \"both\"`. If each row is one observation, use ",
      "`move = \"rows\"`."
    )
  }
}

# Such a table is square. It also has the same names both ways, or is symmetric,
# or has one value all along its diagonal.
is_object_table <- function(x) {
  square <- length(dim(x)) == 2L && nrow(x) == ncol(x) && nrow(x) > 2L
  x <- if (square) as_numbers(x)
  !is.null(x) && (
    (!is.null(rownames(x)) && same_names(rownames(x), colnames(x))) ||
      length(unique(diag(x))) == 1L || isSymmetric(unname(x))
  )
}

# read.csv() changes names in a header, but not in a column.
same_names <- function(a, b) {
  plain <- function(names) make.names(iconv(names, to = "ASCII", sub = "byte"))
  length(a) == length(b) && identical(plain(a), plain(b))
}

# A matrix of scores that was read from a file with its column of row numbers or
# ids. That column shifts the diagonal.
warn_row_numbers <- function(scores) {
  n <- nrow(scores)
  titles <- colnames(scores)
  if (!is.matrix(scores) || ncol(scores) == n || is.null(titles) || n < 3L) {
    return(invisible())
  }
  first <- scores[, 1L]
  counts_up <- isTRUE(first[1L] %in% 0:1 && all(diff(first) == 1))
  if (counts_up || same_names(first, titles[1L + seq_len(n)])) {
    warn(
      "Column ", quote_values(titles[1L]), " of `x` looks like row numbers, ",
      "but was used as scores, which shifts the real pairs. Give `x[, -1]`, ",
      "or read the file with `row.names = 1`. If it does hold scores, give ",
      "`unname(x)`."
    )
  }
}

# Two tables that list the same ids in different orders. Tables in which every
# column is like that hold ranks.
warn_id_columns <- function(x, y) {
  if (length(dim(x)) != 2L || length(dim(y)) != 2L || nrow(x) < 4L) {
    return(invisible())
  }
  in_y <- match(colnames(x), colnames(y))
  if (length(in_y) > 0L && !is.null(colnames(y)) && is.na(in_y[1L])) {
    in_y[1L] <- 1L
  }
  shared <- which(!is.na(in_y) & may_hold_ids(x))
  column <- function(table, k) as_column(column_of(table, k))
  ids <- Filter(function(k) same_ids(column(x, k), column(y, in_y[k])), shared)
  moved <- Find(function(k) {
    any(as_keys(column(x, k)) != as_keys(column(y, in_y[k])))
  }, ids)
  if (!is.null(moved) && length(ids) < max(ncol(x), ncol(y))) {
    warn(
      "Column ", quote_values(colnames(x)[moved]), " of `x` looks like ids, ",
      "and `y` has them in another order, but rows were paired by position. ",
      "Sort both tables by that column, and then leave it out. If it holds an ",
      "outcome, `unname()` one table."
    )
  }
}

# A quick first look at each column: is its first value text or a whole number?
may_hold_ids <- function(table) {
  whole <- function(x) if (is.numeric(x)) bare(x) %% 1 %in% 0 else TRUE
  if (is.data.frame(table)) {
    vapply(table, function(column) whole(column[1L])[1L], NA)
  } else {
    whole(table[1L, ])
  }
}

same_ids <- function(a, b) {
  !is.null(a) && !is.null(b) && !anyNA(a) && !anyDuplicated(a) &&
    setequal(as_keys(a), as_keys(b))
}

# Of the named `tables`, those that have values in one triangle only: "lower" or
# "upper" for each. A few ties of a sparse network may all lie on one side by
# chance.
half_filled <- function(tables) {
  unlist(lapply(tables, function(table) {
    if (is_dist(table) || nrow(table) < 3L) {
      return(NULL)
    }
    halves <- matrix(cells_of_objects(table, TRUE), ncol = 2L)
    known <- colSums(!is.na(halves))
    filled <- colSums(halves != 0, na.rm = TRUE)
    if (min(known) == 0 && max(known) > 0) {
      c("lower", "upper")[which.max(known)]
    } else if (min(filled) == 0 && max(filled) >= min(5, nrow(halves))) {
      c("lower", "upper")[which.max(filled)]
    }
  }))
}

advice_on_halves <- function(halves) {
  if (length(halves) > 0L) {
    lines <- sprintf(
      ifelse(halves == "lower", "`as.dist(%s)`", "`as.dist(t(%s))`"),
      names(halves)
    )
    paste0(
      "Only ", list_words(paste0(
        "the ", halves, " triangle of `", names(halves), "`"
      )), if (length(halves) > 1L) " are" else " is", " filled. If a pair has ",
      "one value, whichever comes first, give ", list_words(lines), "."
    )
  }
}

# Two columns of `unit` that hold the same ids, but never in one row, are the
# two ends of a dyad. Families that are numbered within sites do have such rows.
warn_dyads_as_units <- function(unit) {
  if (!is.data.frame(unit) || ncol(unit) != 2L) {
    return(invisible())
  }
  ids <- lapply(unit, function(column) key_text(as_keys(as_column(column))))
  shared <- setdiff(intersect(ids[[1L]], ids[[2L]]), c(NA, "NA", ""))
  itself <- ids[[1L]] == ids[[2L]] & ids[[1L]] %in% shared
  if (length(shared) > 1L && !any(itself, na.rm = TRUE)) {
    warn(
      "The two columns of `unit` look like the ends of pairs of objects, such ",
      "as ", quote_values(shared[1L]), ", which stands in both. Pairs that ",
      "share an object are not independent, so the p-value may be far too ",
      "small. Give `between = c(", toString(quote_values(names(unit))), ")` ",
      "instead. If they do label separate units, paste them into one column."
    )
  }
}

# dplyr's groups are no strata. `tables` are the arguments that might have some.
warn_grouped <- function(tables, labels) {
  grouped <- Find(function(table) inherits(table, "grouped_df"), tables)
  groups <- setdiff(names(attr(grouped, "groups")), ".rows")
  if (length(groups) > 0L && is.null(labels$strata) &&
    !all(groups %in% c(names(labels$unit), names(labels$between)))) {
    warn(
      "The data are grouped by ", list_words(paste0("`", groups, "`")), ", ",
      "but the test ignores such groups. To rearrange within them, give them ",
      "as `strata`. To ignore them, `ungroup()` the data."
    )
  }
}

# A `Surv` is a matrix of times and of whether each ended in the event.
warn_survival <- function(study) {
  side <- Find(function(side) inherits(study[[side]], "Surv"), c("y", "x"))
  if (!is.null(side)) {
    warn(
      study$names[[side]], " holds survival times, but its times ",
      "and its status were tested as separate outcomes, which ignores ",
      "censoring. Give a `statistic` that allows for it, such as one from ",
      "`survival::concordance()`. For separate outcomes, use `cbind()`."
    )
  }
}

# For a matrix or an array of this `size`.
advice_on_series <- function(size) {
  paste0(
    "If each row holds one subject's differences, test them against zero with ",
    "`derangement_test(rep(0:1, each = nrow(x)), ",
    if (length(size) == 2L) {
      "rbind(0 * x, x)"
    } else {
      paste0("apply(x, 2:", length(size), ", function(d) c(0 * d, d))")
    },
    ", \"difference\", strata = rep(seq_len(nrow(x)), 2), ",
    "adjust = \"cluster\")`."
  )
}

# A matrix alone has one mean score, so clusters suggest a row for each subject
# and a column for each time. In an array, more columns than rows suggest
# channels, unless their names show them to be partners.
warn_series_as_scores <- function(study, adjust, statistic) {
  size <- dim(study$x)
  if (!is.null(study$y) || adjust != "cluster" || !is.null(statistic) ||
    !isTRUE(size[1L] <= size[2L])) {
    return(invisible())
  }
  rows <- rownames(study$x)
  if (length(size) == 2L) {
    warn(
      "`x` was read as a matrix of scores with the real pairs on its ",
      "diagonal. That is one outcome, so `adjust` was ignored. ",
      advice_on_series(size)
    )
  } else if (size[1L] < size[2L] &&
    (is.null(rows) || !all(rows %in% colnames(study$x)))) {
    warn(
      "`x` was read as an array of scores, in which row i has column i as its ",
      "real partner, and the other columns are spare candidates. If that is ",
      "right, give each row the name of its partner's column. ",
      advice_on_series(size)
    )
  }
}

# Several trials may share one template. `elements` has a list of them for each
# side, and a pair has k scores. Short elements repeat by chance, and among many
# templates few mismatches are true matches. So this speaks only if there are no
# more templates than one of them has different values.
warn_repeated_elements <- function(study, elements, k) {
  repeats <- function(side) {
    side <- lapply(elements[[side]], function(x) {
      if (is.data.frame(x)) as.list(x) else x
    })
    values <- unlist(side[[1L]], use.names = FALSE)
    distinct <- sum(!duplicated(side))
    is.atomic(values) && distinct > 1L &&
      distinct <= length(unique(bare(values))) &&
      mean(duplicated(Map(list, side, stratum_of(study$rules)))) >= 0.25
  }
  side <- if (study$n == study$m) Find(repeats, c("y", "x"))
  if (!is.null(side)) {
    warn(
      "Whole elements of ", study$names[[side]], " repeat, so the mismatched ",
      "mean includes true matches. The p-value allows for that, unless you ",
      "`forbid` those pairs, which makes it too small. If `template` says ",
      "which element each pair has, the mean of the true mismatches is `mean(",
      if (k == 1L) "result$scores" else "attr(result, \"scores\")[, , 1]",
      "[outer(template, template, \"!=\")], na.rm = TRUE)`",
      if (k > 1L) ", for the first outcome", "."
    )
  }
}
