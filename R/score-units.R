# The correlation over all rows, when whole units move. study-units.R has the
# fields of `units`.

# For units that move row by row. The correlation is a sum with one term for
# each unit and the unit whose rows it takes. So each two units can be scored
# once, and a rearrangement then costs one term for each unit, not for each row.
# That pays unless the units are many or, with several outcomes, short.
row_by_row_scorer <- function(model, units) {
  sides <- standard_sides(model)
  count <- length(units$movable)
  k <- model$k
  sizes <- tabulate(units$unit)
  if (count^2 > max(2^18 / k, model$n) || (k > 1L && mean(sizes) < 16)) {
    return(
      correlation_scorer(model, sides, product_kernel(sides), units = units)
    )
  }
  column <- function(side, rows, j) side[rows, min(j, ncol(side))]
  before <- cumsum(sizes) - sizes
  scores <- array(0, c(count, count, k))
  for (alike in split(seq_len(count), units$waves[units$movable])) {
    own <- units$movable[alike]
    # A few thousand waves at a time, so that the data are not copied whole.
    for (first in seq(1L, sizes[own[1L]], by = 4096L)) {
      waves <- first:min(first + 4095L, sizes[own[1L]])
      at <- units$order[outer(waves, before[own], `+`)]
      for (j in seq_len(k)) {
        scores[alike, alike, j] <- scores[alike, alike, j] + crossprod(
          matrix(column(sides$x, at, j), ncol = length(alike)),
          matrix(column(sides$y, at, j), ncol = length(alike))
        )
      }
    }
  }
  stay <- seq_along(sizes)[-units$movable]
  still <- units$order[sequence(sizes[stay], before[stay] + 1L)]
  sides$offset <- vapply(seq_len(k), function(j) {
    sum(column(sides$x, still, j) * column(sides$y, still, j))
  }, 0)
  correlation_scorer(model, sides, new_kernel("scores", count, k, x = scores))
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

# The ranks of such a value change too, so R takes them each time.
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
