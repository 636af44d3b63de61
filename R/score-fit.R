# The fit of a model, and its faults. Each term of each outcome is one test. Its
# a and b are the residuals of its column and its outcome, scaled to length 1.
#
# basis, kept, own, live
#              as from fit_basis() and fit_terms()
# spanned      whether the basis holds the tested columns too
# term         if so, the column of `own` for each test
# a, b         a(j) and b(j) give those residuals for test j
# x, y         unless `spanned`, the same as matrices
#
# For each test:
#
# correlation  that of a and b
# lengths      the lengths `x` and `y` that they had in the units of the data
# faults, tolerance
#              as in a scorer
#
# If it is `strict`, a side that leaves nothing to test is refused.
fit_model <- function(model, spanned = !is.null(model$terms), strict = TRUE) {
  (if (spanned) fit_with_terms else fit_of_outcomes)(model, strict)
}

fit_of_outcomes <- function(model, strict) {
  n <- nrow(model$y)
  k <- model$k
  fit <- fit_basis(model$covariates, model$stratum, n, 2L)
  sides <- Map(function(side, least) {
    parts <- residuals_of(model[[side]], fit$basis, model$stratum)
    explained <- is_explained(parts, least)
    if (strict) {
      residual_faults(parts, explained, model, side)
    }
    weight <- ifelse(explained, 0, 1 / parts$size)
    list(
      faults = rep_len(faults_left(parts, explained), k),
      values = parts$left * rep(weight, each = n), noise = parts$noise * weight,
      length = rep_len(unname(parts$size * parts$length), k)
    )
  }, c("x", "y"), c(least_left, least_outcome))
  x <- sides$x$values
  y <- sides$y$values
  c(fit[c("basis", "kept")], list(
    spanned = FALSE, x = x, y = y, a = function(j) x[, min(j, ncol(x))],
    b = function(j) y[, min(j, ncol(y))],
    correlation = .colSums(c(x) * c(y), n, k),
    lengths = lapply(sides, `[[`, "length"),
    faults = ifelse(is.na(sides$x$faults), sides$y$faults, sides$x$faults),
    tolerance = partial_tolerance(n, fit$noise + sides$x$noise + sides$y$noise)
  ))
}

# A term's a, with the columns that it allows for, spans the same space as any
# other term's. So one basis serves them all, and a is a known sum of its
# columns. b is what the whole model leaves of y, and what only the term
# explains.
fit_with_terms <- function(model, strict) {
  fit <- fit_terms(model, strict = strict)
  y <- residuals_of(model$y, fit$basis, model$stratum)
  live <- rep(fit$live, model$k)
  term <- ifelse(live, cumsum(fit$live), NA)
  outcome <- rep(seq_len(model$k), each = length(fit$live))
  alone <- replace(numeric(length(live)), live, crossprod(fit$own, y$along))
  size <- unname(sqrt(y$size[outcome]^2 + alone^2))
  parts <- lapply(y[c("faults", "before", "noise")], `[`, outcome)
  explained <- is_explained(parts, least_outcome, size)
  if (strict && model$k == 1L && all(explained[live])) {
    residual_faults(y, TRUE, model, "y")
  }
  weight <- ifelse(explained, 0, 1 / size)
  a <- function(j) combine_basis(fit$basis, fit$own[, term[j]])
  noise <- fit$noise + parts$noise * weight
  c(fit[c("basis", "kept", "own", "live")], list(
    spanned = TRUE, term = term, a = a,
    b = function(j) (y$left[, outcome[j]] + alone[j] * a(j)) * weight[j],
    correlation = alone * weight,
    lengths = list(x = fit$lengths[term], y = size * unname(y$length)[outcome]),
    faults = unname(ifelse(live, faults_left(parts, explained), "explained")),
    tolerance = partial_tolerance(nrow(model$y), noise) * live
  ))
}

# How far rounding may move a partial correlation of n values, whose data have
# so many epsilons of `noise`.
partial_tolerance <- function(n, noise) {
  unname(pmin.int(epsilon * (16 * (n + 16) + 4 * noise), 1e-6))
}

# As in src/score/statistic.h.
least_unexplained <- 1e-10

# What is left of y is a result, however small a share of it, unless it is
# rounding.
least_outcome <- 1e-11

# For each column, NA or why its residuals cannot be tested.
faults_left <- function(parts, explained) {
  ifelse(explained & is.na(parts$faults), "explained", parts$faults)
}

# The faults of the columns of one `side`, given its residuals. A side of one
# column must have none.
residual_faults <- function(parts, explained, model, side) {
  faults <- faults_left(parts, explained)
  if (length(faults) == 1L && !is.na(faults)) {
    name <- model$names[[side]]
    if (faults == "missing") {
      check_complete(model[[side]], name, FALSE)
    }
    stop_input(
      if (faults == "constant") {
        c(name, " is constant")
      } else {
        c(
          "The covariates", if (max(model$held) > 1L) " and strata",
          if (takes_out_waves(model)) " and waves",
          " explain all of ", name
        )
      },
      ", so nothing is left to test.",
      if (faults == "explained") {
        titles <- c(names(c(model$covariates, model$terms)), model$factor$title)
        titles <- setdiff(titles, "")
        c(" Leave out one of ", list_words(paste0("`", titles, "`"), "or"), ".")
      }
    )
  }
  faults
}

# One basis of the covariates and then the columns to test, on these `rows`.
# `live` says which of those add anything, and `own` and `lengths` are theirs.
fit_terms <- function(model, rows = NULL, n = nrow(model$y), strict = TRUE) {
  tested <- model$terms %||% list(model$x)
  names(tested) <- names(model$terms) %||% gsub("`", "", model$names[["x"]])
  columns <- c(model$covariates, tested)
  stratum <- model$stratum
  if (!is.null(rows)) {
    columns <- lapply(columns, `[`, rows)
    stratum <- strata_among(stratum, rows)
  }
  is_tested <- seq_along(columns) > length(model$covariates)
  fit <- fit_basis(columns, stratum, n, 2L - is_tested)
  fit$live <- fit$kept[is_tested]
  if (strict && !any(fit$live)) {
    model$names[["x"]] <- list_words(paste0("`", names(tested), "`"))
    parts <- residuals_of(cbind(columns[[length(columns)]]), list(), stratum)
    residual_faults(parts, TRUE, replace(model, "terms", list(NULL)), "x")
  }
  fit$own <- fit$own[, is_tested[fit$kept], drop = FALSE]
  fit$lengths <- fit$lengths[is_tested[fit$kept]]
  fit
}

# `...` say how the statistic is taken. `fit` says which covariates were `kept`.
residual_scorer <- function(model, fit, ..., about = about_model(model),
                            faults = fit$faults, tolerance = fit$tolerance,
                            fixed = fixed_tests(model), approximate = TRUE,
                            gain = model$effect$outcome / model$effect$tested) {
  titles <- names(model$covariates)
  allowed <- unique(titles[fit$kept[seq_along(titles)]])
  if (!is.null(model$factor$covariate)) {
    allowed <- c(allowed, model$factor$title)
  }
  statistic <- model$statistic
  partial <- length(c(titles, allowed, model$terms[1L])) > 0L &&
    statistic$key %in% linear_statistics
  about <- revise(
    about,
    name = paste0(if (partial) "partial ", statistic$name),
    effect = model$effect, gain = gain,
    terms = names(model$terms), waves = takes_out_waves(model),
    allowed = allowed, left_out = setdiff(titles, allowed)
  )
  faults[rep_len(fixed, length(faults))] <- "fixed"
  new_scorer(
    about, ...,
    faults = faults, tolerance = tolerance, approximate = approximate
  )
}
