# What the null holds fixed: the strata, and the waves of units that move row by
# row. A column that those determine cannot be tested.

# For each column, whether it varies, but only as `held` does.
is_held <- function(columns, held) {
  if (is.list(columns)) {
    return(vapply(columns, function(x) is_held(one_column(x), held), NA))
  }
  parts <- residuals_of(columns, list(), held)
  is.na(parts$faults) & (parts$size < 1e-12 | is_explained(parts))
}

# For each term of each outcome, whether either is held fixed.
fixed_tests <- function(model) {
  if (max(model$held) == 1L) {
    return(FALSE)
  }
  outcomes <- is_held(model$y, model$held)
  unname(is_held(model$terms %||% model$x, model$held)) |
    rep(outcomes, each = max(length(model$terms), 1L))
}

# Do the tested columns or the covariates follow a trend over the waves? If the
# outcome does too, a fit without the waves takes that trend for an effect of
# the covariates, and its residuals are related when the data are not. Only the
# right side is looked at, so the choice does not depend on the outcome.
#
# Each column that can move gets an F test of the waves, beyond the strata and
# the columns that are held. One such column alone needs no other's help.
follows_waves <- function(model) {
  others <- c(model$covariates, model$terms)
  if (!is.null(model$factor$covariate)) {
    others <- c(others, list(model$factor$code + 0))
  }
  held <- is_held(others, model$held)
  if (sum(!held, !is.null(model$x)) < 2L) {
    return(FALSE)
  }
  columns <- do.call(cbind, c(list(model$x), unname(others[!held])))
  basis <- fit_basis(others[held], model$stratum, model$n, -Inf)$basis
  around <- residuals_of(columns, basis, model$stratum)$size^2
  within <- residuals_of(columns, list(), model$held)$size^2
  waves <- max(model$held) - max(model$stratum) - length(basis)
  left <- model$n - max(model$held)
  waves > 0L && any(na.rm = TRUE, (around / within - 1) * left / waves >
    stats::qf(0.01 / ncol(columns), waves, left, lower.tail = FALSE))
}

takes_out_waves <- function(model) {
  !is.null(model$wave) && identical(model$stratum, model$held)
}

# The model whose residuals are scored. The waves are taken out where a test
# needs that. If they leave nothing for the user's own statistic, that is how
# it comes to be refused.
model_of_residuals <- function(model) {
  statistic <- model$statistic
  if (!is.null(model$wave) && (statistic$studentised || follows_waves(model) ||
    (statistic$key == "own" && all(fixed_tests(model))))) {
    model <- revise(model, stratum = model$held)
  }
  model
}
