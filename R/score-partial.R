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
  check_known(study$statistic, c("pearson", "spearman", "own"), "residuals")
  if (isTRUE(study$units$shared)) {
    refuse_covariates(
      "a side that is constant within each `unit`",
      "Take one row for each unit, such as its means. Or give `wave`, so that ",
      "units move row by row."
    )
  }
  model <- linear_model(study)
  if (study$statistic$key == "own" || model$gaps) {
    refitting_scorer(model, study)
  } else if (is.null(model$terms) && model$k > 1L) {
    outcomes_scorer(model, study$units)
  } else {
    terms_scorer(model, study$units)
  }
}

# Many outcomes with the same covariates. C takes them in panels.
outcomes_scorer <- function(model, units) {
  n <- nrow(model$y)
  k <- model$k
  fit <- fit_basis(model$covariates, model$stratum, n, 2L)
  sides <- Map(function(side, least) {
    parts <- residuals_of(model[[side]], fit$basis, model$stratum)
    explained <- is_explained(parts, least)
    weight <- ifelse(explained, 0, 1 / parts$size)
    list(
      faults = rep_len(residual_faults(parts, explained, model, side), k),
      values = parts$left * rep(weight, each = n), noise = parts$noise * weight
    )
  }, c("x", "y"), c(least_left, least_outcome))
  x <- sides$x$values
  y <- sides$y$values
  residual_scorer(
    model, fit, new_kernel("products", n, k, x = x, y = y, basis = fit$basis),
    units = units,
    faults = ifelse(is.na(sides$x$faults), sides$y$faults, sides$x$faults),
    tolerance = partial_tolerance(n, fit$noise + sides$x$noise + sides$y$noise)
  )
}

# One column to test, or several terms. A term's a and Q together span the same
# space as those of any other term. So one basis U serves them all, and a is a
# known sum of its columns. C gives U'Pb, for each term's own b.
terms_scorer <- function(model, units) {
  n <- model$n
  fit <- fit_terms(model)
  y <- residuals_of(model$y, fit$basis, model$stratum)
  # b is what the whole model leaves of y, and what only the term explains.
  term <- rep(seq_len(ncol(fit$own)), model$k)
  outcome <- rep(seq_len(model$k), each = ncol(fit$own))
  alone <- c(crossprod(fit$own, y$along))
  size <- sqrt(y$size[outcome]^2 + alone^2)
  parts <- lapply(y[c("faults", "before", "noise")], `[`, outcome)
  explained <- is_explained(parts, least_outcome, size)
  if (model$k == 1L && all(explained)) {
    residual_faults(y, TRUE, model, "y")
  }
  weight <- ifelse(explained, 0, 1 / size)
  moved <- lapply(seq_along(term), function(j) {
    b <- y$left[, outcome[j]]
    for (k in which(fit$own[, term[j]] != 0)) {
      b <- b + fit$basis[[k]] * (alone[j] * fit$own[k, term[j]])
    }
    b <- b * weight[j]
    if (model$triangles == 0L) b else squares_of(b, n, model$triangles == 2L)
  })
  live <- rep(fit$live, model$k)
  by_outcome <- function(values, other) {
    replace(rep(other, length(live)), live, values)
  }
  kernel <- new_kernel(
    "crossed", n, length(moved) * length(fit$basis),
    basis = fit$basis, moved = moved, triangles = model$triangles,
    own = fit$own, live = live
  )
  residual_scorer(
    model, fit, kernel, finish_partial,
    units = units,
    faults = by_outcome(faults_left(parts, explained), "explained"),
    tolerance = by_outcome(
      partial_tolerance(nrow(model$y), fit$noise + parts$noise * weight), 0
    )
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
