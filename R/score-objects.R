# The scorers for two tables of objects, which study-objects.R reads.

objects_scorer <- function(study) {
  statistic <- study$statistic
  check_known(statistic, c(linear_statistics, "agreement", "own"), "distances")
  units <- study$units
  model <- linear_model(study)
  if (statistic$key %in% (if (model$gaps) "pearson" else linear_statistics)) {
    return(mantel_scorer(model, units))
  }
  # Ranks and groups are those of the cells that both tables have, which change
  # with the rearrangement. So R takes them each time.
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
#
# With missing cells, the correlation is among those that both have. That needs
# five more sums: of x, y, their squares, and the number of cells.
mantel_scorer <- function(model, units) {
  directed <- model$triangles == 2L
  kernel <- function(x, y) {
    joined <- function(parts) {
      if (length(parts) == 1L) parts[[1L]] else unlist(parts, use.names = FALSE)
    }
    new_kernel(
      "distances", model$n, length(x) * model$triangles,
      x = joined(x), y = joined(lapply(y, squares_of, model$n, directed))
    )
  }
  if (!model$gaps) {
    sides <- standard_sides(model)
    return(correlation_scorer(
      model, sides, kernel(sides["x"], sides["y"]),
      if (directed) add_halves, units = units
    ))
  }
  sides <- Map(function(cells, arg) {
    present <- !is.na(cells)
    known <- standardise(cbind(cells[present]), 1L, arg, TRUE)
    z <- replace(numeric(length(cells)), present, known$within)
    list(z = z, squared = z^2, present = present + 0, noise = known$noise)
  }, model[c("x", "y")], c("x", "y"))
  x <- sides$x[c("z", "z", "present", "squared", "present", "present")]
  y <- sides$y[c("z", "present", "z", "present", "squared", "present")]
  noise <- nrow(model$y) + 4 * (sides$x$noise + sides$y$noise)
  new_scorer(
    about_model(model), kernel(x, y), finish_shared,
    units = units, tolerance = 64 * epsilon * unname(noise)
  )
}

# A rearrangement that leaves no correlation counts as 0.
finish_shared <- function(sums, kernel) {
  if (nrow(sums) == 12L) {
    sums <- rowsum(sums, rep(1:6, each = 2L))
  }
  cells <- pmax(sums[6L, ], 1)
  spread_x <- sums[4L, ] - sums[2L, ]^2 / cells
  spread_y <- sums[5L, ] - sums[3L, ]^2 / cells
  varied <- spread_x > 1e-10 * sums[4L, ] & spread_y > 1e-10 * sums[5L, ]
  product <- sums[1L, ] - sums[2L, ] * sums[3L, ] / cells
  matrix(ifelse(varied, product / sqrt(abs(spread_x * spread_y)), 0), 1L)
}

add_halves <- function(sums, kernel) matrix(colSums(sums), 1L)
