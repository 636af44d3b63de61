# What the null holds fixed: the strata, and the waves of units that move row by
# row. A column that those determine cannot be tested.

# For each column, whether it varies, but only as `held` does.
is_held <- function(columns, held) {
  if (is.list(columns)) {
    return(vapply(columns, function(x) is_held(one_column(x), held), NA))
  }
  if (ncol(columns) == 1L && anyNA(columns) && !all(is.na(columns))) {
    known <- !is.na(columns[, 1L])
    return(is_held(columns[known, , drop = FALSE], strata_among(held, known)))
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

# Must the waves be taken out? If they are not, a trend that the outcome shares
# with a covariate is taken for that covariate's effect, and the residuals are
# related when the data are not. That cannot happen if only one column can move,
# or if the columns that can have the same mean in every wave. Otherwise the
# waves stay in only if no column and no outcome shows a trend.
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
  right <- trend_in(columns, others[held], model)
  # Beyond the tested column, so that `y - b * x` has the same trend for any b.
  all <- c(others, if (identical(ncol(model$x), 1L)) list(model$x))
  right$any && (right$shown || trend_in(model$y, all, model)$shown)
}

# What the waves explain of some columns, beyond the strata and the columns in
# the list `beside`: whether there is `any`, and whether an F test has `shown`
# it, at 1% for all columns together. The many sets of waves that dropouts make
# would hide a trend that all share, so that has a test of its own.
trend_in <- function(columns, beside, model) {
  fit <- function(stratum) {
    basis <- fit_basis(beside, stratum, model$n, -Inf)$basis
    parts <- residuals_of(columns, basis, stratum)
    list(
      squares = parts$size[is.na(parts$faults)]^2,
      df = model$n - max(stratum) - length(basis)
    )
  }
  plain <- fit(model$stratum)
  p_value <- function(waves) {
    df <- pmax(c(plain$df - waves$df, waves$df), 1)
    f <- (plain$squares / waves$squares - 1) * df[2L] / df[1L]
    stats::pf(f, df[1L], df[2L], lower.tail = FALSE)
  }
  held <- fit(model$held)
  shared <- pair_codes(rep_len(model$stratum, model$n), model$wave)
  p <- pmin(p_value(held), p_value(fit(strata_among(shared, TRUE))))
  list(
    any = any(plain$squares - held$squares > 1e-12),
    shown = any(p < 0.01 / length(p), na.rm = TRUE)
  )
}

takes_out_waves <- function(model) {
  !is.null(model$wave) && identical(model$stratum, model$held)
}

# The model whose residuals are scored. The waves are taken out where a test
# needs that. If they leave nothing for the user's own statistic, that is how
# it comes to be refused.
model_of_residuals <- function(model) {
  statistic <- model$statistic
  needed <- function() {
    fixed <- all(fixed_tests(model))
    if (fixed) statistic$key == "own" else follows_waves(model)
  }
  if (!is.null(model$wave) && (statistic$studentised || needed())) {
    model <- revise(model, stratum = model$held)
  }
  model
}
