# The one description of every linear form: an outcome, a tested column, and the
# columns that are allowed for. It has a row for each pair, or for each cell of
# the tables of objects:
#
# y           a matrix of outcomes
# x           without terms, a matrix of the columns to test
# terms       NULL, or a list of the columns to test, each allowing for the rest
# covariates  a list of columns that are only allowed for
# factor      NULL, or a factor of many levels, as from largest_factor()
# stratum     each row's stratum, as a number from 1; or a single 1
# wave        NULL, or each row's wave, if units move row by row
# held        labels like `stratum`, for the rows among which a value can move
# k           the number of outcomes, for each term
# n           the number of rows or objects that a draw moves
# triangles   how many the cells come from: 0 for rows, and 2 if directed
# gaps        whether any cell is missing
# groups      NULL, or the groups of a difference, as from two_groups()
# effect      NULL, or the size of what is tested, as from effect_of()
# statistic, names
#             those of the study
linear_model <- function(study) {
  statistic <- study$statistic
  parts <- if (study$form == "rows") row_parts(study) else cell_parts(study)
  stratum <- strata_among(parts$stratum, TRUE)
  units <- if (study$form == "rows" && isFALSE(study$units$shared)) study$units
  model <- list(
    y = parts$y, x = parts$x, terms = parts$terms,
    covariates = parts$covariates, factor = parts$factor, stratum = stratum,
    wave = units$wave,
    held = if (is.null(units)) stratum else held_by_waves(units, study$stratum),
    k = max(ncol(parts$x), ncol(parts$y)), n = study$n,
    triangles = parts$triangles, gaps = parts$gaps,
    groups = parts$groups %||%
      if (statistic$groups) two_groups(parts[c("x", "y")], study$levels),
    effect = NULL, statistic = statistic, names = study$names
  )
  revise(model, effect = if (statistic$effect) effect_of(model, study))
}

# A row meets only the rows of its own wave, in the units of its stratum that
# have the same waves.
held_by_waves <- function(units, stratum) {
  first <- match(seq_along(units$waves), units$unit)
  kind <- strata_among(pair_codes(stratum[first], units$waves), TRUE)
  sizes <- tabulate(units$unit)[!duplicated(kind)]
  (cumsum(sizes) - sizes)[kind][units$unit] + units$place
}

# Ranks are those of the variables. The columns that a formula makes of them,
# such as products and contrasts, are not ranked again.
row_parts <- function(study) {
  x <- if (is.null(study$terms)) numeric_columns(study$x, "x")
  y <- numeric_columns(study$y, "y")
  if (!is.null(x)) {
    check_same_outcomes(x, y)
  }
  prepared <- if (study$statistic$ranks) ranked else identity
  terms <- if (is.null(x)) model_columns(prepared(study$terms), study$formula)
  factor <- largest_factor(study, attr(terms, "variable"))
  dense <- setdiff(seq_along(study$covariates), factor$covariate)
  list(
    y = prepared(y), x = prepared(x), terms = terms, factor = factor,
    covariates = covariate_columns(prepared(study$covariates[dense])),
    stratum = if (max(study$stratum) > 1L) study$stratum else 1L,
    triangles = 0L, gaps = FALSE
  )
}

# The side whose two values make the groups of a difference. Labels come before
# numbers, and `x` before `y`. Returns:
#
# side    "x" or "y"
# values  its two values, in order
# names   what to call them
two_groups <- function(sides, levels) {
  for (side in union(names(levels), c("x", "y"))) {
    values <- if (NCOL(sides[[side]]) == 1L) sort(unique(c(sides[[side]])))
    if (length(values) == 2L) {
      names <- quote_values(levels[[side]][values] %||% values)
      return(list(side = side, values = values, names = names))
    }
    if (!is.null(levels[[side]])) {
      check_two_labels(levels[[side]][values], paste0("`", side, "`"))
    }
  }
  stop_input(
    "`statistic = \"difference\"` needs a side with just two values, which ",
    "make the groups. For two measurements of each pair, stack them in one ",
    "column and write `value ~ time | id`."
  )
}

# The ranks of each column of numbers, in a list of variables or in one. The
# columns of poly() differ in their last digits where their variable has ties.
ranked <- function(values) {
  if (is.list(values)) {
    lapply(values, function(x) {
      made <- NCOL(x) > 1L && isTRUE(all(abs(colSums(x^2) - 1) < 1e-9))
      ranked(if (made) round(x, 11) else x)
    })
  } else if (is.matrix(values)) {
    column_ranks(values)
  } else if (is.numeric(values)) {
    rank(values, na.last = "keep")
  } else {
    values
  }
}
