# A scorer gives the statistic of any rearrangement, for each of its outcomes:
#
# name       what to call the statistic
# n, m       the number of pairs, and of candidates for the second place in one
# k          the number of outcomes
# outcomes   their names, or NULL
# shape      NULL, or the grid that they lie on, as from shape_of()
# faults     for each outcome, NA or why it cannot be tested
# observed   its value for the real pairs
# tolerance  values within this of `observed` are ties
# units      NULL, or how a draw moves the rows, as in study-units.R
# groups     NULL, or the groups of a difference, as from two_groups()
# shown      NULL, or what to print in place of the outcomes' names
#
# A built-in statistic is shown as `offset + scale * value`. Its value is a sum
# over `x` and `y`, of a `kind` in src/score/statistic.h. A few take more `sums`
# than they have outcomes, and name the way to `finish` them.
# score-function.R makes the scorers of the user's own functions.

# Dividing by a power of two is exact, and keeps sums clear of overflow.
magnitude_of <- function(size) {
  2^pmin(pmax(floor(log2(size + (size == 0))), -1022), 1023)
}

# The values of the draws in the columns of a matrix, with a row for each
# outcome.
score_given <- function(scorer, draws, threads = 1) {
  rows <- draws_of_rows(scorer$units, draws)
  finish_sums(scorer, .Call(C_score_given, rows, scorer, threads))
}

finish_sums <- function(scorer, sums) {
  switch(scorer$finish %||% "none",
    none = sums,
    directed = matrix(colSums(sums), 1L),
    shared = finish_shared(sums),
    weighted = finish_weighted(scorer, sums),
    partial = finish_partial(scorer, sums),
    present = finish_present(scorer, sums)
  )
}

# A scorer for values that are known already, with a column for each draw.
given_scorer <- function(values) {
  list(kind = "given", n = 0L, k = nrow(values), x = values)
}

stop_not_finite <- function(x, bad, arg, droppable = TRUE) {
  place <- if (NCOL(x) > 1L) arrayInd(bad, dim(x)) else bad
  stop_input(
    "`", arg, "` is ", x[bad], " at [", toString(place), "]. Remove the pairs ",
    "with missing or infinite data",
    if (droppable && is.na(x[bad])) ", or use `na.rm = TRUE`",
    "."
  )
}

# Adds the value for the real pairs, which are those of the draw `real`.
observe <- function(scorer, units = NULL, real = NULL) {
  scorer$units <- units
  real <- real %||% seq_along(units$movable %||% seq_len(scorer$m))
  scorer$observed <- drop(score_given(scorer, cbind(real)))
  scorer$tolerance <- scorer$tolerance +
    (scorer$relative %||% 0) * abs(scorer$observed)
  scorer
}
