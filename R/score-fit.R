# What the scorers with covariates share: the fit of a model, and its faults.

# `...` say how the statistic is taken. `fit` is that of the covariates.
residual_scorer <- function(model, fit, ..., about = about_model(model)) {
  titles <- names(model$covariates)
  allowed <- unique(titles[fit$kept[seq_along(titles)]])
  name <- model$statistic$name
  about <- revise(
    about,
    name = if (model$statistic$key == "own") name else paste("partial", name),
    allowed = allowed, left_out = setdiff(titles, allowed)
  )
  new_scorer(about, ..., approximate = TRUE)
}

# How far rounding may move a partial correlation of n values, whose data have
# so many epsilons of `noise`.
partial_tolerance <- function(n, noise) {
  unname(pmin(epsilon * (16 * (n + 16) + 4 * noise), 1e-6))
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
          "The covariates", if (max(model$stratum) > 1L) " and strata",
          " explain all of ", name
        )
      },
      ", so nothing is left to test.",
      if (faults == "explained") {
        titles <- unique(names(c(model$covariates, model$terms)))
        c(" Leave out one of ", list_words(paste0("`", titles, "`"), "or"), ".")
      }
    )
  }
  faults
}

# One basis of the covariates and then the columns to test, on these `rows`.
fit_terms <- function(model, rows = NULL, n = nrow(model$y)) {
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
  if (!any(fit$live)) {
    model$names[["x"]] <- list_words(paste0("`", names(tested), "`"))
    parts <- residuals_of(cbind(columns[[length(columns)]]), list(), stratum)
    residual_faults(parts, TRUE, replace(model, "terms", list(NULL)), "x")
  }
  fit$own <- fit$own[, is_tested[fit$kept], drop = FALSE]
  fit
}
