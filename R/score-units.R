# The correlation over all rows, when whole units move. study-units.R has the
# fields of `units`.

# For units that move row by row. The correlation is a sum with one term for
# each unit and the unit whose rows it takes. So each two units can be scored
# once, and a rearrangement then costs one term for each unit, not for each row.
# That pays unless the units are many or, with several outcomes, short.
row_by_row_scorer <- function(scorer, units) {
  count <- length(units$movable)
  k <- scorer$k
  sizes <- tabulate(units$unit)
  if (count^2 > max(2^18 / k, scorer$n) || (k > 1L && mean(sizes) < 16)) {
    return(observe(scorer, units))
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
          matrix(column(scorer$x, at, j), ncol = length(alike)),
          matrix(column(scorer$y, at, j), ncol = length(alike))
        )
      }
    }
  }
  stay <- seq_along(sizes)[-units$movable]
  still <- units$order[sequence(sizes[stay], before[stay] + 1L)]
  scorer$offset <- scorer$offset + vapply(seq_len(k), function(j) {
    sum(column(scorer$x, still, j) * column(scorer$y, still, j))
  }, 0)
  scorer[c("kind", "n", "m", "x", "y", "of_units")] <- list(
    "scores", count, count, scores, NULL, TRUE
  )
  observe(scorer)
}

# For a side that has one value for each unit. Units of different sizes give
# that value different weights, so its mean and spread change with the
# rearrangement. Two more sums for each column allow for that.
shared_value_scorer <- function(x, y, units, statistic, groups) {
  k <- max(ncol(x), ncol(y))
  sizes <- tabulate(units$unit)
  if (statistic == "spearman" && any(sizes != sizes[1L])) {
    return(ranks_scorer(x, y, units))
  }
  scorer <- correlation_scorer(x, y, 1L, statistic)
  sides <- if (units$moves_x) c("x", "y") else c("y", "x")
  value <- scorer[[sides[1L]]][match(seq_along(sizes), units$unit), ]
  value <- matrix(value, length(sizes), k)
  totals <- matrix(rowsum(scorer[[sides[2L]]], units$unit), length(sizes), k)
  scorer[sides] <- list(
    cbind(value, value, value^2),
    cbind(totals, matrix(as.double(sizes), length(sizes), 2L * k))
  )
  scorer[c("n", "m", "sums")] <- list(length(sizes), length(sizes), 3L * k)
  scorer$tolerance <- 8 * scorer$tolerance * max(sizes)
  scorer$finish <- "weighted"
  scorer$rows <- nrow(x)
  # A correlation is divided by the root of each side's spread. A difference is
  # divided by the whole spread of its groups, and not by that of its values.
  scorer$power <- if (is.null(groups)) 0.5 else 0 + (groups$side == sides[1L])
  observe(scorer)
}

finish_weighted <- function(scorer, sums) {
  part <- function(j) sums[(j - 1L) * scorer$k + seq_len(scorer$k), ]
  spread <- part(3L) - part(2L)^2 / scorer$rows
  matrix(part(1L) / spread^scorer$power, scorer$k)
}

# The ranks of such a value change too, so R takes them each time.
ranks_scorer <- function(x, y, units) {
  known <- correlation_scorer(x, y, 1L, "spearman")
  unit_length <- function(ranks) {
    ranks <- column_ranks(ranks) - (nrow(ranks) + 1) / 2
    c(ranks) / rep(sqrt(colSums(ranks^2)), each = nrow(ranks))
  }
  fixed <- c(known[[if (units$moves_x) "y" else "x"]])
  spearman <- function(x, y) {
    moved <- unit_length(if (units$moves_x) x else y)
    colSums(matrix(fixed * moved, ncol = known$k))
  }
  scorer <- function_scorer(
    spearman, "pairs", list(known$x, known$y), known, units
  )
  fields <- c("name", "outcomes", "faults", "tolerance")
  replace(scorer, fields, known[fields])
}
