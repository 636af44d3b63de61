# The partial correlation, with the null of Freedman and Lane (1983).
#
# Let a and b be the residuals of x and y, scaled to length 1, and let Q be an
# orthonormal basis of the covariates. A rearrangement P moves b, and the
# covariates are taken out of Pb again. That leaves its product with a as it
# was, and shortens it, so that the correlation is
#
#   a'Pb / sqrt(1 - |Q'Pb|^2).
#
# No model is fitted again. P keeps to the strata, so their means stay 0.

partial_scorer <- function(study) {
  statistic <- study$statistic
  known <- c(linear_statistics, "own")
  if (study$form == "rows") {
    check_known(statistic, c(known, "studentised"), "residuals")
  } else {
    check_known(statistic, known, "distances")
  }
  if (isTRUE(study$units$shared) && is_partial(study)) {
    refuse_covariates(
      "a side that is constant within each `unit`",
      "Take one row for each unit, such as its means. Or give `wave`, so that ",
      "units move row by row."
    )
  }
  model <- model_of_residuals(linear_model(study))
  if (statistic$key != "own" && all(fixed_tests(model))) {
    still_scorer(model, study)
  } else if (statistic$key == "own") {
    refitting_scorer(model, study)
  } else if (model$gaps) {
    gaps_scorer(model, study$units)
  } else if (is_afresh(model, study)) {
    afresh_scorer(model, study)
  } else {
    products_scorer(model, study$units)
  }
}

# C takes many outcomes with the same covariates in panels. For one column to
# test, or several terms, it gives U'Pb: U is the basis, which then holds a too.
products_scorer <- function(model, units) {
  fit <- fit_model(model, !is.null(model$terms) || model$k == 1L)
  if (!fit$spanned) {
    kernel <- new_kernel(
      "products", model$n, model$k, x = fit$x, y = fit$y, basis = fit$basis
    )
    return(residual_scorer(model, fit, kernel, units = units))
  }
  live <- rep(fit$live, model$k)
  kernel <- crossed_kernel(model, fit, which(live), fit$b, live = live)
  residual_scorer(model, fit, kernel, finish_partial, units = units)
}

# The sums of the basis with column(j), for each j that is `chosen`.
crossed_kernel <- function(model, fit, chosen, column, ...) {
  n <- model$n
  triangles <- model$triangles
  moved <- lapply(chosen, function(j) {
    b <- column(j)
    if (triangles == 0L) b else squares_of(b, n, triangles == 2L)
  })
  new_kernel(
    "crossed", n, length(moved) * length(fit$basis),
    basis = fit$basis, moved = moved, triangles = triangles, own = fit$own, ...
  )
}

# The sums are U'Pb. Its part along a is a'Pb, and the rest is Q'Pb.
finish_partial <- function(sums, kernel) {
  values <- matrix(0, length(kernel$live), ncol(sums))
  dim(sums) <- c(nrow(kernel$own), length(sums) / nrow(kernel$own))
  product <- colSums(sums * c(kernel$own))
  left <- 1 - colSums(sums^2) + product^2
  values[kernel$live, ] <- (left > least_unexplained) * product /
    sqrt(pmax(left, least_unexplained))
  values
}

scores_residuals <- function(study) {
  is_partial(study) || study$statistic$studentised || !is.null(study$draws)
}

# No rearrangement changes a test whose columns are all held fixed. It keeps its
# partial correlation, if it has one.
still_scorer <- function(model, study) {
  fit <- fit_model(by_covariate(model), strict = FALSE)
  k <- length(fit$faults)
  residual_scorer(
    model, fit, still_kernel(model$n, k),
    units = study$units, faults = rep(NA_character_, k), tolerance = numeric(k),
    offset = ifelse(is.na(fit$faults), fit$correlation, 0),
    approximate = is_partial(study), fixed = !is.null(model$terms) && k > 1L
  )
}
