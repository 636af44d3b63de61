# The study of pairing_test(). A cohort of n people has their `names`, the names
# on each input as `named`, and one of these:
#
# values    a matrix with a row for each person; a pair scores its distance
# triangle  a `dist`
# square    a matrix

# `args` is the test's environment. Returns:
#
# cohort   the scores, as in score-cohort.R
# links    the real pairs, as in read-links.R
# chosen   whether `subset` chooses each person of the cohort
# formula  NULL, or as from read_formula()
# labels   NULL, or its two sides
read_cohort_sample <- function(x, pairs, data, dropping, args) {
  formula <- subset_formula(read_formula(x, pairs, data), args)
  if (is.null(formula)) {
    cohort <- read_cohort(x)
    chosen <- chosen_people(args, cohort$n, cohort$names)
    links <- read_links(pairs, cohort$n, cohort$names, dropping | !chosen)
  } else {
    cohort <- cohort_of_values(formula$left, formula$labels[2L])
    chosen <- rep(TRUE, cohort$n)
    links <- links_of_column(
      formula$right, cohort$n, formula$labels[1L], dropping
    )
  }
  list(
    cohort = cohort, links = links, chosen = chosen, formula = formula,
    labels = formula$labels
  )
}

# Whether `subset` chooses each of n people, in the test whose environment is
# `args`.
chosen_people <- function(args, n, names, formula = NULL) {
  rows <- subset_rows(args, n, names, formula) %||% seq_len(n)
  if (anyDuplicated(rows)) {
    stop_input(
      "`subset` has row ", rows[anyDuplicated(rows)], " twice, but a person ",
      "can take part only once."
    )
  }
  tabulate(rows, n) > 0L
}

# What is moved:
#
# cohort   the scores, as in score-cohort.R
# links    the real pairs, as in read-links.R
# rules    a matching, if everybody has one partner within their stratum; and
#          otherwise any relabelling within strata
# dropped  how many of the chosen people had missing data
read_cohort_study <- function(sample, strata, dropping) {
  cohort <- sample$cohort
  links <- sample$links
  chosen <- sample$chosen
  n <- cohort$n
  dropped <- logical(n)
  if (dropping) {
    dropped <- missing_in_cohort(cohort) | missing_labels(strata, n)
    dropped[links$unknown] <- TRUE
  }
  out <- dropped | !chosen
  kept <- setdiff(which(!out), links$rested)
  rules <- new_rules(n)
  rules$about$named <- cohort$named
  if (!all(out)) {
    rules <- read_rules(rules, list(strata = fill_labels(strata, out)))
  }
  if (length(kept) < n) {
    links <- links_among(links, kept, n)
    rules <- items_among(rules, kept)
    cohort <- cohort_among(cohort, kept)
  }
  if (length(links$from) == 0L) {
    stop_no_pair(chosen, any(dropped & chosen))
  }
  stratum <- stratum_of(rules)
  rules$paired <- all(tabulate(c(links$from, links$to), rules$n) == 1L) &&
    all(stratum[links$from] == stratum[links$to])
  rules$fixed <- !rules$paired
  list(
    cohort = cohort, links = links, rules = rules,
    dropped = sum(dropped & chosen)
  )
}

stop_no_pair <- function(chosen, dropped) {
  stop_input(
    "`pairs` holds no pair", if (dropped) " that is complete",
    if (!all(chosen)) " within `subset`", "."
  )
}

read_cohort <- function(x) {
  check_numeric_columns(x, "x", advice_on_row_names)
  square <- if (!is_dist(x)) as_numbers(without_missing_codes(x))
  n <- if (is_dist(x)) attr(x, "Size") else NROW(square)
  if (n < 2L || !(is_dist(x) || identical(dim(square), c(n, n)))) {
    stop_input(
      "`x` must be a symmetric matrix or a `dist` of at least 2 items, not ",
      describe(x), ". For a value for each person, write `value ~ family`."
    )
  }
  columns <- column_names(square)
  names <- element_names(square %||% x) %||% columns
  list(
    n = n, names = names, square = square, triangle = if (is_dist(x)) x,
    named = list("`x`" = names, "the columns of `x`" = columns)
  )
}

cohort_of_values <- function(values, arg) {
  values <- numeric_columns(without_missing_codes(values), arg)
  list(n = nrow(values), values = values, arg = arg)
}

missing_in_cohort <- function(cohort) {
  if (is.null(cohort$values)) {
    missing_objects(cohort$square %||% cohort$triangle)
  } else {
    incomplete(cohort$values)
  }
}

cohort_among <- function(cohort, kept) {
  cohort$n <- length(kept)
  cohort$values <- cohort$values[kept, , drop = FALSE]
  for (field in intersect(c("square", "triangle"), names(cohort))) {
    cohort[field] <- list(if (!is.null(cohort[[field]])) {
      take_objects(cohort[[field]], kept)
    })
  }
  cohort
}
