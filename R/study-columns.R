# The numeric columns that covariates and terms make.

columns_of <- function(x, names) {
  stats::setNames(lapply(seq_len(ncol(x)), function(j) bare(x[, j])), names)
}

# Variables from row_variable() as a list of numeric columns, each under the
# name of its variable. A factor has one for each level but its first.
covariate_columns <- function(variables) {
  columns <- map_variables(variables, function(x, name) {
    if (!is.factor(x)) {
      return(columns_of(cbind(x + 0), NULL))
    }
    code <- match(x, unique(x))
    check_room(max(code) - 1L, length(code) - 2L, length(code), name)
    check_columns(max(code), length(code), name)
    lapply(seq_len(max(code, 2L))[-1L], function(level) 0 + (code == level))
  })
  stats::setNames(
    unlist(columns, FALSE, FALSE) %||% list(),
    rep(names(columns), lengths(columns))
  )
}

# The columns of the model matrix, as lm() makes and names them, but for the
# intercept. Their `variable` is the one that each is made of alone, or NA.
model_columns <- function(variables, formula) {
  values <- map_variables(variables, function(x, name) {
    levels <- if (is.factor(x)) nlevels(droplevels(x)) else 2L
    check_room(levels - 1L, NROW(x) - 2L, NROW(x), name)
    if (levels < 2L) numeric(length(x)) else x
  })
  widths <- vapply(values, function(x) {
    if (is.factor(x)) length(unique(x)) else NCOL(x)
  }, 0)
  used <- attr(formula, "factors") > 0
  count <- sum(exp(colSums(used * log(widths))))
  check_columns(count, NROW(values[[1L]]), "The formula")
  attr(formula, "predvars") <- as.call(c(quote(list), unname(values)))
  frame <- stats::model.frame(
    formula, na.action = NULL, drop.unused.levels = TRUE
  )
  columns <- stats::model.matrix(formula, frame)
  alone <- names(values)[max.col(t(used), "first")]
  alone[colSums(used) > 1L] <- NA
  structure(
    columns_of(columns, colnames(columns))[-1L],
    variable = alone[attr(columns, "assign")]
  )
}

# A fit of `n` values has `room` for so many columns, and `name` is the last of
# `count`.
check_room <- function(count, room, n, name) {
  if (count > room) {
    stop_input(
      "There are more covariates and terms than ", count_of(n, "value"),
      " can carry: with ", name, ", no degree of freedom is left. Leave some ",
      "out. Each level of a factor counts as one, and so does each stratum. ",
      "For square tables of objects, use `move = \"both\"`."
    )
  }
}

# A fit holds its columns about four times over, so this limit is 4 GB.
largest_fit <- 2^27

check_columns <- function(count, n, name) {
  if (count * as.double(n) > largest_fit) {
    stop_limit(
      name, " would make ", format_count(round(count)), " columns of ",
      count_of(n, "row"), ", past the limit of ", format_count(largest_fit),
      " numbers. A factor of many levels needs no columns as the strata, or ",
      "as the one such factor in `covariates`."
    )
  }
}
