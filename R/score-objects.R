# The scorers for two tables of objects, which study-objects.R reads.

objects_scorer <- function(study) {
  statistic <- study$statistic
  check_known(statistic, c(linear_statistics, "agreement", "own"), "distances")
  units <- study$units
  model <- linear_model(study)
  if (!model$gaps && statistic$key %in% linear_statistics) {
    return(mantel_scorer(model, units))
  }
  scorer <- if (statistic$key == "pearson") {
    plain_gaps_scorer(model, units)
  } else {
    shared_cells_scorer(model, study)
  }
  # Gaps that move would change even a statistic that the strata fix.
  if (model$gaps && statistic$key != "own" && fixed_tests(model)) {
    scorer <- new_scorer(
      scorer$about, still_kernel(model$n, 1L),
      units = units, tolerance = 0, offset = scorer$observed
    )
  }
  scorer
}

# Ranks and groups are those of the cells that both tables have, which change
# with the rearrangement. So R takes them each time.
shared_cells_scorer <- function(model, study) {
  statistic <- study$statistic
  units <- study$units
  built_in <- statistic$key != "own"
  f <- if (built_in) or_zero(statistic$of, model$groups) else statistic$of
  if (built_in || model$gaps) {
    f <- on_shared_cells(f, c(model$x), model$triangles == 2L)
  }
  own <- own_statistic(f, study[c("x", "y")], move_objects, model$n, units)
  new_scorer(
    if (built_in) about_model(model) else about_own(own),
    own = own, units = units,
    tolerance = if (built_in && !statistic$groups) 1e-12
  )
}

# A built-in statistic that is 0 where it has no value.
or_zero <- function(f, groups) {
  force(list(f, groups))
  function(x, y) {
    sides <- list(x, y)[if (identical(groups$side, "y")) 2:1 else 1:2]
    if (!is.null(groups)) {
      sides[[1L]] <- sides[[1L]] == groups$values[2L]
    }
    value <- if (length(x) > 1L) suppressWarnings(f(sides[[1L]], sides[[2L]]))
    if (isFALSE(is.na(value))) value else 0
  }
}

# f(x, y) on the cells that both tables have, as two vectors.
on_shared_cells <- function(f, cells, directed) {
  force(list(f, cells, directed))
  function(x, y) {
    y <- cells_of_objects(y, directed)
    both <- !is.na(cells) & !is.na(y)
    f(cells[both], y[both])
  }
}

# The correlation of the cells. C sums a triangle of x against a square of y, so
# directed tables take two sums.
mantel_scorer <- function(model, units) {
  directed <- model$triangles == 2L
  sides <- standard_sides(model)
  kernel <- new_kernel(
    "distances", model$n, model$triangles,
    x = sides$x, y = squares_of(sides$y, model$n, directed)
  )
  correlation_scorer(
    model, sides, kernel, if (directed) add_halves, units = units
  )
}

add_halves <- function(sums, kernel) matrix(colSums(sums), 1L)
