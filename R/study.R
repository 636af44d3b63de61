# The first stage of derangement_test() reads its arguments into a study:
#
# form        what moves: "rows"; "objects", as in study-objects.R; or the
#             partners in a matrix of "scores", as in study-scores.R
# x, y        the two sides
# scores      NULL, or the scores that were given, or that `score` has made
# score       NULL, or the user's function that scores a pair
# terms       NULL, or the variables on the right of a formula, if they make
#             several columns. `x` is then the first
# formula     NULL if each of `terms` is one column already; or the terms() that
#             make columns of them
# covariates  NULL, or the variables that are only allowed for
# statistic   a row of the table in study-statistics.R
# levels      for each side whose labels became numbers, those labels
# n, m        the number of pairs, and of candidates with the spare ones
# dropping    whether what is missing is to be dropped
# dropped     NULL, or how many pairs were
#
# strata, unit, wave, between, forbid, move
#             as given, for the rows that `subset` chooses
# member      with `draws`, who each row is
# draws       NULL, or the draws of a design, as in study-treatment.R
# rules       how the things that move may be rearranged, as in study-rules.R
# units       NULL if each row moves alone; or as in study-units.R
# stratum     the stratum of each row, as a number from 1
#
# labels      the two sides as the user typed them
# names       what to call them in a message
# columns     NULL, or what to call each column of a `y` that cbind() made
# named       the names on each input, under the words for that input
# halves      NULL, or the tables that have one triangle filled
# dyads       NULL, or the rows of `between`, as in study-dyads.R
new_study <- function(...) {
  fields <- c(
    "form", "x", "y", "scores", "score", "terms", "formula", "covariates",
    "statistic", "levels", "n", "m", "dropping", "dropped", "strata", "unit",
    "wave", "between", "forbid", "move", "rules", "units", "stratum", "labels",
    "names", "columns", "named", "halves", "dyads", "member", "draws"
  )
  revise(stats::setNames(vector("list", length(fields)), fields), ...)
}

is_partial <- function(study) !is.null(study$terms %||% study$covariates)

# Names the first row of `values` that is infinite, or missing if such rows are
# not to be dropped.
check_complete <- function(values, name, dropping) {
  bad <- which(if (dropping) is.infinite(values) else !is.finite(values))[1L]
  if (!is.na(bad)) {
    stop_input(
      name, " is ", values[bad], " in row ", (bad - 1) %% NROW(values) + 1,
      ". Leave that row out",
      if (is.na(values[bad])) ", or use `na.rm = TRUE`", "."
    )
  }
}

# The most cells of a table that a test makes itself: 2 GB of numbers.
largest_table <- 2^28

# `what` needs a table of n by m cells.
check_table_size <- function(n, m, what, remedy) {
  if (as.double(n) * m > largest_table) {
    stop_limit(
      what, " needs a table of ", format_count(n), " by ", format_count(m),
      ", past the limit of ", format_count(largest_table), " cells. ", remedy
    )
  }
}
