# Chooses the scorer for a study of derangement_test().

# The scorer for a study. `used` is evaluated only for a matrix of scores.
study_scorer <- function(study, used, dropping) {
  sample <- study$sample
  units <- study$units
  statistic <- sample$statistic
  if (sample$form == "objects") {
    return(objects_scorer(sample, units, dropping))
  }
  if (is.function(statistic) && sample$form == "scores") {
    data <- list(plain_scores(sample))
    return(function_scorer(statistic, "matrix", data, sample, units))
  }
  if (is.function(statistic)) {
    data <- list(sample$x, sample$y)
    scorer <- function_scorer(statistic, "pairs", data, sample, units)
    # A value for each cell of the data lies on their grid.
    scorer$shape <- scorer$shape %||% Find(
      function(shape) prod(shape$dim) == scorer$k, lapply(data, shape_of, 1L)
    )
    return(scorer)
  }
  switch(statistic,
    "mean score" = {
      scorer <- matrix_scorer(sample$x, used)
      scorer$shape <- sample$shape %||% sample$grid
      observe(scorer, units)
    },
    agreement = agreement_scorer(sample, units),
    columns_scorer(study)
  )
}

# The correlation, or the difference in means, for each column of numbers.
columns_scorer <- function(study) {
  sample <- study$sample
  units <- study$units
  statistic <- sample$statistic
  x <- numeric_columns(sample$x, "x")
  y <- numeric_columns(sample$y, "y")
  check_same_outcomes(x, y)
  groups <- if (statistic == "difference") {
    two_groups(list(x = x, y = y), sample$levels)
  }
  scorer <- if (is.null(units)) {
    observe(correlation_scorer(x, y, study$stratum, statistic))
  } else if (units$shared) {
    shared_value_scorer(x, y, units, statistic, groups)
  } else {
    row_by_row_scorer(correlation_scorer(x, y, 1L, statistic), units)
  }
  with_outcomes(
    if (is.null(groups)) scorer else as_difference(scorer, groups), x, y
  )
}

agreement <- function(x, y) mean(x == y)

agreement_scorer <- function(sample, units) {
  data <- lapply(sample[c("x", "y")], bare)
  scorer <- function_scorer(agreement, "pairs", data, sample, units)
  scorer$name <- statistic_names[["agreement"]]
  scorer$tolerance <- 0.5 / sample$n
  scorer$kind <- "agreement"
  scorer
}

# The mean share that agree when each row takes another one's `y` from its
# stratum, in which it has so many `others`.
mismatched_agreement <- function(x, y, stratum, others) {
  labels <- matrix(pair_codes(c(x, y), c(stratum, stratum)), ncol = 2L)
  alike <- tabulate(labels[, 2L], length(labels))[labels[, 1L]]
  mean((alike - (x == y)) / others)
}
