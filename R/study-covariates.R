# Reads `covariates`, and a formula with several terms. Both are lists of
# variables by name. In a study of objects, each variable is a table of them.

# `covariates` of the call whose environment is `args`, before any subset.
read_covariates <- function(args, data, square) {
  given <- argument(args, "covariates", names(data))
  if (inherits(given, "formula")) {
    given <- covariates_of_formula(given, data)
  } else if (is.character(given) && !is.null(data) &&
    (all(given %in% names(data)) || length(given) != NROW(data[[1L]]))) {
    if (!all(given %in% names(data))) {
      roster_columns(list(table = data), given, "covariates", "data")
    }
    given <- as.list(data)[unique(given)]
  } else if (!is.list(given) || inherits(given, "POSIXlt") ||
    (square && is_square_table(given))) {
    typed <- typed_argument(args, "covariates")
    given <- if (!is.null(given)) stats::setNames(
      list(given), if (is.name(typed)) deparse1(typed) else "covariates"
    )
  }
  given <- without_missing_codes(as.list(given))
  if (length(given) == 0L) {
    return(NULL)
  }
  titles <- names(given) %||% character(length(given))
  unnamed <- is.na(titles) | !nzchar(titles)
  titles[unnamed] <- paste0("covariates[[", which(unnamed), "]]")
  stats::setNames(given, titles)
}

covariates_of_formula <- function(formula, data) {
  terms <- if (length(formula) == 2L) terms_of(formula[[2L]])
  if (is.null(terms) || max(attr(terms, "order")) > 1L) {
    stop_input(
      "As a formula, `covariates` must be a sum with no left side, such as ",
      "`~ age + sex`. For an interaction, add `I(a * b)` of numbers, or ",
      "`interaction(a, b)` of labels."
    )
  }
  values_of(terms, data, environment(formula))
}

is_square_table <- function(x) {
  length(dim(x)) == 2L && nrow(x) == ncol(x) && !is.null(as_numbers(x))
}

# Applies f(variable, name), where the name is in backticks.
map_variables <- function(variables, f, ...) {
  if (length(variables) > 0L) {
    Map(f, variables, paste0("`", names(variables), "`"), MoreArgs = list(...))
  }
}

# The study with its terms and covariates checked, and in the form of its sides.
with_covariates <- function(study) {
  if (!is_partial(study)) {
    return(study)
  }
  if (study$form == "scores") {
    refuse_covariates(
      "scores",
      "Take the covariates out of the data before you score them, or give ",
      "`x`, `y` and a `statistic`, which then gets their residuals."
    )
  }
  if (!is.null(study$forbid)) {
    refuse_covariates(
      "`forbid`", "Leave one of them out, or use `strata` in place of one."
    )
  }
  read <- if (study$form == "rows") row_variable else object_variable
  sets <- c("terms", "covariates")
  study[sets] <- Map(function(variables, role) {
    map_variables(variables, read, study$n, study$dropping, role)
  }, study[sets], c("The term ", "The covariate "))
  if (study$form == "rows") {
    return(study)
  }
  tables <- c(study$terms %||% study["x"], study["y"], study$covariates)
  check_object_names(stats::setNames(tables, paste0("`", names(tables), "`")))
  revise(study, halves = if (is.null(study$between)) half_filled(tables))
}

refuse_covariates <- function(what, ...) {
  stop_input(
    "Covariates, or several terms, cannot be combined with ", what, ". ", ...
  )
}

# A variable with a value for each of n rows: a factor, a logical vector, or a
# vector or matrix of doubles.
row_variable <- function(x, name, n, dropping, role = "The variable ") {
  column <- as_column(x)
  value <- if (is.factor(column) && !any(is_blank(as_keys(levels(column))))) {
    column
  } else if (is.factor(column) || is.character(column)) {
    as_labels(column, gsub("`", "", name))
  } else if (is.logical(column)) {
    bare(column)
  } else {
    as_numbers(column %||% x)
  }
  if (is.null(value) || NROW(value) != n || length(dim(value)) > 2L ||
    NCOL(value) == 0L) {
    stop_input(
      role, name, " must have a number or a label for each of the ",
      count_of(n, "row"), ", not ", describe(x), "."
    )
  }
  check_complete(unclass(value), paste0(role, name), dropping)
  value
}

object_variable <- function(x, name, n, dropping, role) {
  table <- object_table(x, name)
  if (count_paired(table, name) != n) {
    stop_input(
      role, name, " must be over the same ", count_of(n, "object"),
      " as `y`, not ", count_paired(table, name), "."
    )
  }
  table
}
