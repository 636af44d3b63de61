# The scorer for a study of derangement_test(), and its `kind` of null.

study_scorer <- function(study, kind) {
  statistic <- study$statistic
  if (study$form == "scores") {
    return(matrix_scorer(study, kind))
  }
  if (scores_residuals(study)) {
    return(partial_scorer(study))
  }
  if (study$form == "objects") {
    return(objects_scorer(study))
  }
  if (statistic$key %in% linear_statistics) {
    return(rows_scorer(linear_model(study), study$units))
  }
  check_known(statistic, c("own", "agreement"), "rows")
  if (statistic$key == "own") {
    own <- own_of_rows(statistic$of, study[c("x", "y")], study$m, study$units)
    # A value for each cell of the data lies on their grid.
    shape <- Find(
      function(shape) prod(shape$dim) == length(own$value),
      lapply(own$data, shape_of, 1L)
    )
    return(new_scorer(about_own(own, shape), own = own, units = study$units))
  }
  data <- lapply(study[c("x", "y")], bare)
  new_scorer(
    about_scorer(statistic$name),
    own = own_of_rows(statistic$of, data, study$m, study$units),
    units = study$units, tolerance = 1e-12,
    mismatched = if (statistic$key == "agreement") mismatched_agreement
  )
}

# The mean share that agree when each row takes another one's `y`.
mismatched_agreement <- function(scorer, stratum) {
  x <- scorer$own$data[[1L]]
  y <- scorer$own$data[[2L]]
  labels <- matrix(pair_codes(c(x, y), c(stratum, stratum)), ncol = 2L)
  alike <- tabulate(labels[, 2L], length(labels))[labels[, 1L]]
  mean((alike - (x == y)) / (tabulate(stratum)[stratum] - 1))
}
