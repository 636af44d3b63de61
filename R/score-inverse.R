# What an interval needs: the statistic of `y - b * x` in each rearrangement,
# for any b. In every linear form that is, with t = (b - origin) / unit,
#
#   (n0 - t n1) / sqrt(q0 - 2 t q1 + t^2 q2).
#
# The inverse of some tests holds:
#
# origin, unit  those of each test
# sums          the five for each test in turn: first for the real pairs, and
#               then for each rearrangement
# far           past this, t counts as infinite

# Refuses what has no interval. Returns invert(tests, values), which gives the
# inverse of those tests. values(scorer) gives the columns of any scorer, and
# values(NULL) those of the test itself if they are still at hand.
inverter <- function(study, kind) {
  check_invertible(study, kind)
  model <- suppressWarnings(linear_model(study), classes = "derange_warning")
  if (model$gaps) {
    stop_no_interval(
      "missing distances", "Leave out the objects that have any, with `subset`."
    )
  }
  units <- study$units
  moves_outcome <- isTRUE(units$shared) && !units$moves_x &&
    !identical(model$groups$side, "y")
  if (moves_outcome && !is_constant_within(model$x, units$unit)) {
    stop_no_interval(
      "an outcome that is constant in each `unit`, while what is tested is not",
      "Take one row for each unit, such as its means."
    )
  }
  if (scores_residuals(study)) {
    model <- model_of_residuals(model)
  } else if (moves_outcome && is.null(model$groups)) {
    # The spread of such an outcome changes with b. It is pooled over strata.
    model <- revise(model, stratum = 1L)
  } else {
    return(function(tests, values) inverse_of_sums(model, study, tests, values))
  }
  crossed <- scores_residuals(study) && !is_afresh(model, study) &&
    NCOL(model$x) <= 1L
  spanned <- crossed || !is.null(model$terms)
  delayedAssign("fit", fit_model(by_covariate(model), spanned, FALSE))
  function(tests, values) {
    inverse_of_residuals(model, study, fit, tests, values, crossed)
  }
}

check_invertible <- function(study, kind) {
  if (!study$statistic$effect) {
    stop_no_interval(
      c("the ", study$statistic$name, ", which has no effect"),
      "It is for a correlation, a difference or the studentised statistic."
    )
  }
  if (!is.null(study$forbid) || !kind %in% c("permutations", "draws")) {
    stop_no_interval(
      if (is.null(study$forbid)) c("`null = \"", kind, "\"`") else "`forbid`",
      "The effect is given without it."
    )
  }
}

stop_no_interval <- function(what, remedy) {
  stop_input("`conf.int = TRUE` gives no interval for ", what, ". ", remedy)
}

# With nothing to allow for, the denominator is the same in all rearrangements,
# or does not depend on b. So n0 is the test's own value, and n1 its value with
# the tested column as the outcome.
inverse_of_sums <- function(model, study, tests, values) {
  tested <- model$groups$side %||% "x"
  outcome <- setdiff(c("x", "y"), tested)
  sides <- lapply(model[c("x", "y")], function(side) {
    if (ncol(side) > 1L) side[, tests, drop = FALSE] else side
  })
  of <- function(x, y) {
    k <- max(ncol(x), ncol(y))
    part <- revise(model, x = x, y = y, k = k, effect = NULL)
    scorer_of <- if (study$form == "rows") rows_scorer else mantel_scorer
    values(scorer_of(part, study$units))
  }
  n0 <- values(NULL) %||% of(sides$x, sides$y)
  n1 <- of(sides[[tested]], sides[[tested]])
  sums <- array(c(0, 0, 1, 0, 1), c(5L, dim(n0)))
  sums[1L, , ] <- n0
  sums[2L, , ] <- n1[rep_len(seq_len(nrow(n1)), nrow(n0)), ]
  spread <- lapply(sides, function(x) standardise(x, 1L, NULL, FALSE)$length)
  unit <- spread[[outcome]] / spread[[tested]] * group_gap(model)
  list(sums = sums, origin = 0 * unit, unit = unit, far = 1e12)
}

# Otherwise the sums are taken of two columns: what the tested column leaves of
# the outcome, and the tested column. Those are at right angles, so no digits
# cancel however large the effect is.
inverse_of_residuals <- function(model, study, fit, tests, values, crossed) {
  left <- function(j) fit$b(j) - fit$correlation[j] * fit$a(j)
  size <- replace(fit$correlation, tests, vapply(tests, function(j) {
    sqrt(sum(left(j)^2))
  }, 0))
  outcome <- function(j) left(j) / max(size[j], 1e-300)
  kernel <- if (crossed) {
    # A negative number stands for the tested column of that test.
    column <- function(j) if (j > 0L) outcome(j) else fit$a(-j)
    own <- fit$own[, fit$term[tests], drop = FALSE]
    crossed_kernel(model, fit, rbind(tests, -tests), column, tested = own)
  } else {
    afresh_kernel(model, study, fit, tests, outcome, paired = TRUE)
  }
  sums <- values(new_scorer(
    NULL, kernel, if (crossed) finish_crossed_pairs else finish_afresh_pairs,
    units = units_by_row(study)
  ))
  ratio <- (fit$lengths$y / fit$lengths$x)[tests] * group_gap(model)
  list(
    sums = sums, origin = fit$correlation[tests] * ratio,
    unit = size[tests] * ratio, far = 1e4
  )
}

# The sums are U'Pe and U'Pa, as in finish_partial().
finish_crossed_pairs <- function(sums, kernel) {
  dim(sums) <- c(nrow(kernel$tested), length(sums) / nrow(kernel$tested))
  e <- sums[, c(TRUE, FALSE), drop = FALSE]
  a <- sums[, c(FALSE, TRUE), drop = FALSE]
  n0 <- colSums(e * c(kernel$tested))
  n1 <- colSums(a * c(kernel$tested))
  five <- rbind(
    n0, n1, 1 - colSums(e^2) + n0^2, n0 * n1 - colSums(e * a),
    1 - colSums(a^2) + n1^2
  )
  matrix(five, 5L * ncol(kernel$tested))
}

# C gives the five sums. If it is the tested column that moves, the denominator
# of a correlation does not depend on b.
finish_afresh_pairs <- function(sums, kernel) {
  if (kernel$moves_tested && !kernel$studentised) {
    q <- seq(3L, nrow(sums), 5L)
    sums[q, ] <- sums[q + 2L, ] <- pmax(sums[q, ], 0)^(2 * kernel$power)
    sums[q + 1L, ] <- 0
  }
  sums
}
