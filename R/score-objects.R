# The scorers for two tables of objects, which study-objects.R reads.

objects_scorer <- function(sample, units, dropping) {
  statistic <- sample$statistic
  directed <- is_directed(sample$x) || is_directed(sample$y)
  cells <- lapply(sample[c("x", "y")], cells_of_objects, directed)
  gaps <- check_cells_present(
    stats::setNames(cells, c("`x`", "`y`")), sample, dropping
  )
  if (is.function(statistic) && !gaps) {
    data <- sample[c("x", "y")]
    return(function_scorer(statistic, "objects", data, sample, units))
  }
  if (is.function(statistic)) {
    return(shared_cells_scorer(statistic, cells$x, directed, sample, units))
  }
  groups <- if (statistic == "difference") two_groups(cells, sample$levels)
  if (statistic == "pearson" || (statistic != "agreement" && !gaps)) {
    scorer <- mantel_scorer(cells, sample$n, directed, statistic)
    scorer <- observe(scorer, units)
    return(if (is.null(groups)) scorer else as_difference(scorer, groups))
  }
  # Ranks and groups are those of the cells that both tables have, which change
  # with the rearrangement. So R takes them each time.
  own <- switch(statistic,
    agreement = agreement,
    spearman = function(x, y) stats::cor(x, y, method = "spearman"),
    difference = function(x, y) {
      second <- (if (groups$side == "x") x else y) == groups$values[2L]
      values <- if (groups$side == "x") y else x
      mean(values[second]) - mean(values[!second])
    }
  )
  or_zero <- function(x, y) {
    value <- suppressWarnings(if (length(x) > 1L) own(x, y) else 0)
    if (is.na(value)) 0 else value
  }
  scorer <- shared_cells_scorer(or_zero, cells$x, directed, sample, units)
  scorer$name <- statistic_names[[statistic]]
  scorer$groups <- groups
  scorer$tolerance <- if (is.null(groups)) 1e-12
  scorer
}

# statistic(x, y) on the cells that both tables have, as two vectors.
shared_cells_scorer <- function(statistic, cells, directed, sample, units) {
  on_shared_cells <- function(x, y) {
    y <- cells_of_objects(y, directed)
    both <- !is.na(cells) & !is.na(y)
    statistic(cells[both], y[both])
  }
  data <- sample[c("x", "y")]
  function_scorer(on_shared_cells, "objects", data, sample, units)
}

# The correlation of the cells. C sums a triangle of x against a square of y, so
# directed tables take two sums.
#
# With missing cells, the correlation is among those that both have. That needs
# five more sums: of x, y, their squares, and the number of cells.
mantel_scorer <- function(cells, n, directed, statistic) {
  if (anyNA(cells, recursive = TRUE)) {
    sides <- Map(function(cells, arg) {
      present <- !is.na(cells)
      known <- standardise(cbind(cells[present]), 1L, arg, TRUE)
      z <- replace(numeric(length(cells)), present, known$within)
      list(z = z, squared = z^2, present = present + 0, noise = known$noise)
    }, cells, c("x", "y"))
    x <- sides$x[c("z", "z", "present", "squared", "present", "present")]
    y <- sides$y[c("z", "present", "z", "present", "squared", "present")]
    noise <- length(cells$x) + 4 * (sides$x$noise + sides$y$noise)
    scorer <- list(
      name = statistic_names[["pearson"]], k = 1L, faults = NA, offset = 0,
      scale = 1, tolerance = 64 * epsilon * unname(noise), finish = "shared"
    )
  } else {
    scorer <- correlation_scorer(cbind(cells$x), cbind(cells$y), 1L, statistic)
    x <- scorer["x"]
    y <- scorer["y"]
    scorer$finish <- if (directed) "directed"
  }
  joined <- function(parts) {
    if (length(parts) == 1L) parts[[1L]] else unlist(parts, use.names = FALSE)
  }
  scorer[c("kind", "n", "m", "sums", "x", "y")] <- list(
    "distances", n, n, length(x) * (1L + directed), joined(x),
    joined(lapply(y, squares_of, n, directed))
  )
  scorer
}

# The cells of n objects as a square matrix, and then its transpose if they are
# `directed`.
squares_of <- function(cells, n, directed) {
  if (!directed) {
    return(.Call(C_square, cells, cells, n))
  }
  halves <- matrix(cells, ncol = 2L)
  square <- .Call(C_square, halves[, 1L], halves[, 2L], n)
  c(square, t(square))
}

# A rearrangement that leaves no correlation counts as 0.
finish_shared <- function(sums) {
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
