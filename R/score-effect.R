# The effect: the coefficient of the tested column in lm(), allowing for the
# covariates, the other terms, the strata and the waves. For two groups it is
# the difference in means. Returns:
#
# values   the effect of each test, or NA
# tested, outcome
#          the lengths of their residuals, in the units of the data
# doubts   what the data suggest against the test, as from doubts_about()
effect_of <- function(model, study) {
  plain <- without_waves(complete_rows(outcome_as_y(model)))
  fit <- fit_model(by_covariate(plain), strict = FALSE)
  tested <- fit$lengths$x / group_gap(model)
  list(
    values = ifelse(is.na(fit$faults), fit$correlation * fit$lengths$y, NA) /
      tested,
    tested = tested, outcome = fit$lengths$y,
    doubts = if (study$form == "rows") doubts_about(fit, model, study)
  )
}

group_gap <- function(model) diff(model$groups$values %||% 0:1)

# If `y` makes the groups of a difference, the outcome is `x`.
outcome_as_y <- function(model) {
  swapped <- identical(model$groups$side, "y")
  if (swapped) revise(model, x = model$y, y = model$x) else model
}

# The model with f(columns) in place of each of its sets of columns.
map_columns <- function(model, f) {
  each <- function(columns) lapply(columns, function(x) c(f(one_column(x))))
  revise(
    model,
    y = f(model$y), x = if (!is.null(model$x)) f(model$x),
    terms = if (!is.null(model$terms)) each(model$terms),
    covariates = each(model$covariates)
  )
}

complete_rows <- function(model) {
  if (!model$gaps) {
    return(model)
  }
  rows <- stats::complete.cases(model$y, model$x, model$terms, model$covariates)
  model <- map_columns(model, function(x) x[rows, , drop = FALSE])
  revise(model, stratum = strata_among(model$stratum, rows))
}

# Waves alone take the place of the strata. Beside strata or a large factor, the
# means of each are taken out in turn until none is left, since a column for
# each level could outgrow memory.
without_waves <- function(model) {
  if (is.null(model$wave)) {
    return(model)
  }
  groupings <- Filter(function(code) max(code, 1L) > 1L, list(
    strata_among(model$wave, TRUE), model$stratum,
    if (!is.null(model$factor$covariate)) model$factor$code
  ))
  if (length(groupings) < 2L) {
    return(revise(model, stratum = c(groupings, 1L)[[1L]], factor = NULL))
  }
  model <- map_columns(model, function(x) without_groups(x, groupings))
  revise(model, stratum = 1L, factor = NULL)
}

without_groups <- function(x, groupings) {
  parts <- standardise(x, 1L, NULL, FALSE)
  x <- parts$within
  for (pass in 1:1000) {
    change <- 0
    for (code in groupings) {
      means <- rowsum(x, code) / tabulate(code)
      x <- x - means[code, , drop = FALSE]
      change <- max(change, colSums(means^2 * tabulate(code)))
    }
    if (change < 1e-26) {
      break
    }
  }
  left <- is.na(parts$faults) & colSums(x^2) > least_left^2
  x * rep(parts$length * left, each = nrow(x))
}
