# The correlation over all rows, when whole units move. study-units.R has the
# fields of `units`.

# For units that move row by row. The correlation is a sum with one term for
# each unit and the unit whose rows it takes. Long units are scored two by two
# once, so that a rearrangement costs one step for each unit. For short ones C
# sums the rows, and for many short outcomes it does so in panels.
row_by_row_scorer <- function(model, units) {
  sides <- standard_sides(model)
  count <- length(units$movable)
  k <- model$k
  sizes <- tabulate(units$unit)
  tabled <- count <= 48 * mean(sizes) && count^2 <= max(2^22 / k, model$n) &&
    (k == 1L || mean(sizes) >= 16)
  if (!tabled && k >= 16L) {
    return(
      correlation_scorer(model, sides, product_kernel(sides), units = units)
    )
  }
  before <- cumsum(sizes) - sizes
  rows_of <- function(own) units$order[sequence(sizes[own], before[own] + 1L)]
  still <- rows_of(seq_along(sizes)[-units$movable])
  sides$offset <- .colSums(
    c(sides$x[still, ]) * c(sides$y[still, ]), length(still), k
  )
  correlation_scorer(model, sides, if (tabled) {
    new_kernel("scores", count, k, x = scores_of_units(sides, units, k))
  } else {
    rows <- rows_of(units$movable)
    new_kernel(
      "runs", count, k, start = c(0L, cumsum(sizes[units$movable])),
      x = sides$x[rows, , drop = FALSE], y = sides$y[rows, , drop = FALSE]
    )
  })
}

# The sum of products for each two movable units that have the same waves.
scores_of_units <- function(sides, units, k) {
  count <- length(units$movable)
  sizes <- tabulate(units$unit)
  before <- cumsum(sizes) - sizes
  scores <- array(0, c(count, count, k))
  for (alike in split(seq_len(count), units$waves[units$movable])) {
    own <- units$movable[alike]
    # A few thousand waves at a time, so that the data are not copied whole.
    for (first in seq(1L, sizes[own[1L]], by = 4096L)) {
      waves <- first:min(first + 4095L, sizes[own[1L]])
      at <- units$order[outer(waves, before[own], `+`)]
      by_unit <- function(side, j) {
        matrix(side[at, min(j, ncol(side))], ncol = length(alike))
      }
      for (j in seq_len(k)) {
        scores[alike, alike, j] <- scores[alike, alike, j] +
          crossprod(by_unit(sides$x, j), by_unit(sides$y, j))
      }
    }
  }
  scores
}

# For a side that has one value for each unit. Units of different sizes give
# that value different weights, so its mean and spread change with the
# rearrangement. Two more sums for each column allow for that.
shared_value_scorer <- function(model, units) {
  sides <- standard_sides(model)
  k <- model$k
  sizes <- tabulate(units$unit)
  count <- length(sizes)
  roles <- if (units$moves_x) c("x", "y") else c("y", "x")
  if (model$statistic$ranks && any(sizes != sizes[1L])) {
    return(ranks_scorer(model, sides, units, roles))
  }
  value <- matrix(sides[[roles[1L]]][match(1:count, units$unit), ], count, k)
  totals <- matrix(rowsum(sides[[roles[2L]]], units$unit), count, k)
  data <- stats::setNames(nm = roles, list(
    cbind(value, value, value^2),
    cbind(totals, matrix(as.double(sizes), count, 2L * k))
  ))
  # A correlation is divided by the root of each side's spread. A difference is
  # divided by the whole spread of its groups, and not by that of its values.
  power <- if (is.null(model$groups)) 0.5 else model$groups$side == roles[1L]
  kernel <- new_kernel(
    "products", count, 3L * k,
    x = data$x, y = data$y, rows = model$n, power = power
  )
  sides$tolerance <- 8 * sides$tolerance * max(sizes)
  correlation_scorer(model, sides, kernel, finish_weighted)
}

finish_weighted <- function(sums, kernel) {
  k <- kernel$sums / 3L
  part <- function(j) sums[(j - 1L) * k + seq_len(k), ]
  matrix(part(1L) / (part(3L) - part(2L)^2 / kernel$rows)^kernel$power, k)
}

# With units of different sizes, the ranks of a value that is constant in each
# unit change with the rearrangement. So R takes them each time.
ranks_scorer <- function(model, sides, units, roles) {
  fixed <- c(sides[[roles[2L]]])
  k <- model$k
  spearman <- function(x, y) {
    ranks <- column_ranks(if (units$moves_x) x else y) - (nrow(y) + 1) / 2
    moved <- c(ranks) / rep(sqrt(colSums(ranks^2)), each = nrow(ranks))
    colSums(matrix(fixed * moved, ncol = k))
  }
  own <- own_of_rows(spearman, sides[c("x", "y")], model$n, units)
  correlation_scorer(model, sides, own = own, units = units)
}

rows_scorer <- function(model, units) {
  if (is.null(units)) {
    sides <- standard_sides(model, model$stratum)
    correlation_scorer(
      model, sides, product_kernel(sides), mismatched = mismatched_product
    )
  } else if (units$shared) {
    shared_value_scorer(model, units)
  } else {
    row_by_row_scorer(model, units)
  }
}
