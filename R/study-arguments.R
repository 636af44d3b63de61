# The data arguments of derangement_test(), from a formula or one by one, with
# only the rows that `subset` chooses:
#
# x, y       the two sides; `y` is NULL for a matrix of scores
# labels     what to call them
# columns    NULL, or what to call each column of a `y` that cbind() made
# move       as given
# forbid     as given, or renumbered for the subset
# strata, unit, wave, between
#            each NULL, a vector or a data frame
# covariates, terms, model
#            as in study-covariates.R

# `args` is the environment of the call.
read_given <- function(args) {
  label_args <- c("strata", "unit", "wave", "between")
  formula <- read_formula(
    args$x, args$y, args$data, TRUE,
    taken = named_columns(args, c(label_args, "covariates"))
  ) %||% list(
    right = args$x, left = args$y, labels = c(
      side_label(args, "x"), if (!is.null(args$y)) side_label(args, "y")
    )
  )
  move <- args$move
  if (!is.null(move)) {
    check_choice(move, "move", c("rows", "both"))
  }
  objects <- is_dist(formula$left) ||
    (identical(move, "both") && is.null(typed_argument(args, "between")))
  take <- if (objects || is.null(formula$left)) take_both_ways else take_some
  row_names <- element_names(formula$right)
  formula <- subset_sides(formula, args, take)
  given <- sapply(
    label_args, test_labels, args = args, formula = formula, simplify = FALSE
  )
  warn_grouped(list(formula$data, args$x, args$y), given)
  covariates <- read_covariates(args, formula$data, objects)
  terms <- if (length(formula$variables) > 1L) {
    without_missing_codes(formula$variables)
  }
  c(given, list(
    x = without_missing_codes(terms[[1L]] %||% formula$right),
    y = without_missing_codes(formula$left), labels = formula$labels,
    columns = cbind_names(formula$sides$left), move = move, terms = terms,
    model = if (!is.null(terms)) formula$terms,
    covariates = map_variables(covariates, function(x, name) {
      rows_among(x, formula$rows, formula$n, gsub("`", "", name), take)
    }),
    forbid = if (is.null(given$unit %||% given$between)) {
      forbid_among(args$forbid, formula, row_names)
    } else {
      args$forbid
    }
  ))
}

# The size comes first, since do.call() can put all the data in what was typed.
side_label <- function(args, arg) {
  if (length(args[[arg]]) > 2^31 - 1) count_elements(args[[arg]], arg)
  data_label(typed_argument(args, arg))
}

# The text in these arguments. One that cannot be evaluated gets its error when
# it is read.
named_columns <- function(args, names) {
  unlist(lapply(names, function(arg) {
    value <- tryCatch(args[[arg]], error = function(error) NULL)
    if (is.character(value)) value
  }))
}

# As subset_formula(). A matrix of scores is the only side.
subset_sides <- function(formula, args, take) {
  if (!is.null(formula$left)) {
    return(subset_formula(formula, args, take))
  }
  scores <- list(left = formula$right, labels = c("x", "x"))
  scores <- subset_formula(scores, args, take)
  list(
    right = scores$left, labels = formula$labels, rows = scores$rows,
    n = scores[["n"]]
  )
}

# Tables of objects and matrices of scores lose the same columns as rows.
take_both_ways <- function(table, rows) {
  if (length(dim(table)) < 2L || is_dist(table) || ncol(table) < nrow(table)) {
    return(take_some(table, rows))
  }
  spare <- seq_len(ncol(table))[-seq_len(nrow(table))]
  take_along(take_along(table, once_each(rows)), c(rows, spare), 2L)
}

# `forbid` speaks of all rows, which have these `names`. Returns it as a mask
# over the chosen ones.
forbid_among <- function(forbid, formula, names) {
  rows <- formula$rows
  if (is.null(forbid) || is.null(rows)) {
    return(forbid)
  }
  rules <- new_rules(formula$n, fixed = TRUE)
  rules$about$named <- list("`x`" = names)
  barred <- read_rules(rules, list(forbid = forbid))$barred
  mask <- matrix(FALSE, formula$n, formula$n)
  mask[cbind(barred$from, barred$to)] <- TRUE
  mask[rows, rows]
}

# cbind() names a column only after a plain variable, and not after log(y).
cbind_names <- function(side) {
  if (is_call_to(side, "cbind")) vapply(as.list(side)[-1L], deparse1, "")
}
