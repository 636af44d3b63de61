# The study of pairing_test(). A cohort of n people has their `names`, the names
# on each input as `named`, and one of these:
#
# values    a matrix with a row for each person; a pair scores its distance
# triangle  a `dist`
# square    a matrix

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

# `args` is the test's environment. The study holds:
#
# cohort    the scores
# links     the real pairs, as in study-links.R
# rules     a matching, if everybody has one partner within their stratum; and
#           otherwise any relabelling within strata
# dropping  whether what is missing is to be dropped
# dropped   how many of the chosen people had missing data
# formula   NULL, or as from read_formula()
read_cohort_study <- function(x, pairs, dropping, args) {
  formula <- subset_formula(read_formula(x, pairs, args$data), args)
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
  strata <- test_labels(args, "strata", formula)
  n <- cohort$n
  dropped <- logical(n)
  if (dropping) {
    lacks <- if (is.null(cohort$values)) missing_objects else incomplete
    data <- cohort$values %||% cohort$square %||% cohort$triangle
    dropped <- lacks(data) | missing_labels(strata, n)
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
    cohort = cohort, links = links, rules = rules, dropping = dropping,
    dropped = sum(dropped & chosen), formula = formula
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

cohort_among <- function(cohort, kept) {
  among <- function(table) if (!is.null(table)) take_objects(table, kept)
  list(
    n = length(kept), values = cohort$values[kept, , drop = FALSE],
    square = among(cohort$square), triangle = among(cohort$triangle),
    arg = cohort$arg
  )
}
