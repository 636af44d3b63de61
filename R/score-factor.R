# A factor of many levels is taken out by the means of its groups. That costs
# one step for each row, where a column for each level costs that many.

most_dense_levels <- 16L

# The covariate or term with the most levels, if it has more than that, and more
# than there are strata. `variable` says which one each column of the terms is
# made of alone. The user's own statistic gets a plain fit. Returns NULL, or:
#
# code       each row's level, as a number from 1
# title      its name
# covariate  its place among the covariates, if it is one
# columns    otherwise its places among the columns of the terms
largest_factor <- function(study, variable) {
  covariates <- study$covariates
  all <- c(covariates, study$terms[names(study$terms) %in% variable])
  levels <- vapply(all, function(x) length(unique(x[is.factor(x)])), 0L)
  if (study$statistic$key == "own" ||
    !any(levels > max(most_dense_levels, study$stratum))) {
    return(NULL)
  }
  at <- which.max(levels)
  title <- names(all)[at]
  check_room(levels[at] - 1L, study$n - 2L, study$n, paste0("`", title, "`"))
  list(
    code = strata_among(as.integer(all[[at]]), TRUE), title = title,
    covariate = if (at <= length(covariates)) at,
    columns = if (at > length(covariates)) which(variable == title)
  )
}

# The same model, with the levels of its factor in place of the strata. Those
# then become covariates without a name, unless each level lies in one of them.
by_levels <- function(model) {
  code <- model$factor$code
  stratum <- model$stratum
  if (is.null(code)) {
    return(model)
  }
  nested <- max(stratum) == 1L || all(stratum == stratum[match(code, code)])
  strata <- if (!nested) covariate_columns(list(strata = factor(stratum)))
  revise(
    model,
    stratum = code, covariates = c(model$covariates, unname(strata)),
    terms = model$terms[setdiff(seq_along(model$terms), model$factor$columns)]
  )
}

# A factor among the terms keeps its columns, since each is to be tested.
by_covariate <- function(model) {
  if (is.null(model$factor$covariate)) model else by_levels(model)
}
