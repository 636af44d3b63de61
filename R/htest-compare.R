# Sets the observed statistics against a null. For each outcome, a comparison
# holds its `p.value` and the null's `mean`, on the scorer's scale. One outcome
# also keeps the null's `values`. Several get their `centre`, `sd`, `faults` and
# `p.adjusted`. `unmoved` says that no rearrangement changed any statistic.

compare_with_null <- function(scorer, null, plan) {
  twice <- plan$adjust %in% c("maxT", "cluster")
  if (is_tallied(scorer, null)) {
    null <- if (twice) repeatable(null) else null
    tallies <- with_stage(1, 1 + twice, tally_built_in(scorer, null))
  } else {
    null$values <- null_values(null, scorer)
    scorer$tolerance <- scorer$tolerance %||%
      tie_tolerances(scorer, null$values)
    tallies <- tally_values(scorer, null$values)
  }
  p <- switch(plan$alternative,
    greater = share_of_null(tallies$above, null),
    less = share_of_null(tallies$below, null),
    two.sided = 2 * share_of_null(pmin(tallies$above, tallies$below), null)
  )
  tied <- pmin(tallies$above, tallies$below) == null$count
  testable <- is.na(scorer$faults) & !is.na(p)
  result <- list(
    p.value = pmin(p, 1), mean = tallies$mean,
    # A few draws may all tie by chance.
    unmoved = any(testable) && all(tied[testable]) &&
      (null$listed || null$count >= 19)
  )
  if (scorer$k == 1L) {
    return(c(result, list(values = drop(null$values))))
  }

  faults <- ifelse(is.na(p) & is.na(scorer$faults), "missing", scorer$faults)
  result$p.value[!is.na(faults)] <- NA
  result <- c(
    result, null_scale(tallies, !null$holds_observed),
    list(faults = replace(faults, testable & tied, "constant"))
  )
  c(result, with_stage(2, 2, switch(plan$adjust,
    maxT = adjust_by_max_t(scorer, null, result, plan),
    cluster = adjust_by_clusters(scorer, null, result, plan),
    list(p.adjusted = stats::p.adjust(result$p.value, plan$adjust))
  )))
}

# Are the null's values tallied as they come, and not held? Max-T and clusters
# must then score the draws a second time. The terms of a model are few and slow
# to score, so up to 8 MB of their values are held.
is_tallied <- function(scorer, null) {
  scorer$k > 1L && is.null(scorer$statistic) &&
    (scorer$kind != "crossed" || scorer$k * null$count > 2^20)
}

# Warns of a null that cannot move. Every test calls this on what
# compare_with_null() has `found`. `held` ends the sentence "No rearrangement
# changes the statistic, ...", as in "because people move only within `sex`".
# `remedy` is NULL or whole sentences. Neither is evaluated unless it is shown.
warn_unmoved <- function(found, held, remedy = NULL) {
  if (found$unmoved) {
    warn(
      "No rearrangement changes the statistic, ", held, ". So the test can ",
      "find nothing.", if (!is.null(remedy)) c(" ", remedy)
    )
  }
}

# The observed pairing counts once, whether or not the draws hold it.
share_of_null <- function(count, null) {
  extra <- !null$holds_observed
  pmax(count + extra, 1) / (null$count + extra)
}

# One outcome makes a single long row, on which rowSums() is 30 times as slow as
# sum(), and rowMeans() lacks the second pass of mean().
sum_by_row <- function(x) if (nrow(x) == 1L) sum(x) else rowSums(x)
mean_by_row <- function(x) if (nrow(x) == 1L) mean(x) else rowMeans(x)

# Tallies hold these for each outcome:
#
# mean          the null's mean
# above, below  how many draws are at least, and at most, the observed value
# origin        the point from which gaps are measured
# magnitude     and what they are divided by
# sum, squares  the sum of the draws' gaps, and of their squares
# count         how many draws have a finite gap

tally_values <- function(scorer, values) {
  observed <- scorer$observed
  tallies <- list(
    mean = mean_by_row(values),
    above = sum_by_row(values >= observed - scorer$tolerance),
    below = sum_by_row(values <= observed + scorer$tolerance)
  )
  if (scorer$k == 1L) {
    return(tallies)
  }
  origin <- replace(observed, !is.finite(observed), 0)
  gaps <- values - origin
  gaps[!is.finite(gaps)] <- NA
  magnitude <- magnitude_of(rowSums(abs(gaps) / ncol(gaps), na.rm = TRUE))
  gaps <- gaps / magnitude
  c(tallies, list(
    origin = origin, magnitude = magnitude, sum = rowSums(gaps, na.rm = TRUE),
    squares = rowSums(gaps^2, na.rm = TRUE), count = rowSums(!is.na(gaps))
  ))
}

# Adds up what a routine of src/call/outcomes.c makes of the null, by its name.
# summary(found) is taken of each chunk first. `scale` holds what the routine
# needs of the fields of src/score/outcomes.h, for the outcomes that are
# `chosen`.
#
# Chunks have a fixed size, so that a cluster does not change any sum.
fold_outcomes <- function(scorer, null, routine, scale, summary = identity) {
  if (!is.null(null$values)) {
    known <- given_scorer(null$values)
    return(summary(run_routine(routine, NULL, known, scale, 1)))
  }
  size <- min(max(2e9 / (scorer$n * scorer$k), 64), 2^20 / scorer$m)
  if (!is.null(scorer$finish)) {
    size <- min(size, 2^20 / scorer$sums)
  }
  fold_null(
    null, ceiling(size), outcomes_chunk, scorer, routine, scale,
    combine = function(total, more) summary(more) + total %||% 0,
    multiple = ceiling(size)
  )
}

outcomes_chunk <- function(count, chunk, spec, scorer, routine, scale) {
  draws <- chunk_draws(count, chunk, spec)
  if (is.null(scorer$finish)) {
    rows <- draws_of_rows(scorer$units, draws)
    return(run_routine(routine, rows, scorer, scale, chunk$threads))
  }
  known <- given_scorer(score_given(scorer, draws, chunk$threads))
  run_routine(routine, NULL, known, scale, chunk$threads)
}

run_routine <- function(routine, draws, scorer, scale, threads) {
  switch(routine,
    tally = .Call(C_tally, draws, scorer, scale, threads),
    step_down = .Call(C_step_down, draws, scorer, scale, threads),
    largest_masses = .Call(C_largest_masses, draws, scorer, scale, threads)
  )
}

tally_built_in <- function(scorer, null) {
  tallies <- fold_outcomes(scorer, null, "tally", list(
    chosen = seq_len(scorer$k), centre = scorer$observed,
    tolerance = scorer$tolerance
  ))
  list(
    mean = scorer$observed + tallies[1L, ] / null$count,
    above = tallies[3L, ], below = tallies[4L, ], origin = scorer$observed,
    magnitude = 1, sum = tallies[1L, ], squares = tallies[2L, ],
    count = null$count
  )
}

null_mean <- function(scorer, null) {
  if (is_tallied(scorer, null)) {
    tally_built_in(scorer, null)$mean
  } else {
    mean_by_row(null_values(null, scorer))
  }
}

# The `centre` and `sd` that bring each outcome to one scale. They treat the
# observed value as one more draw, which is what keeps the test exact.
null_scale <- function(tallies, extra) {
  count <- pmax(tallies$count + extra, 1)
  shift <- tallies$sum / count
  list(
    centre = tallies$origin + tallies$magnitude * shift,
    sd = tallies$magnitude * sqrt(pmax(tallies$squares / count - shift^2, 0))
  )
}
