# A scorer gives the statistic of any rearrangement, for each of its outcomes:
#
# name       what to call the statistic
# n, m       the number of pairs, and of candidates for the second place in one
# k          the number of outcomes
# outcomes   their names, or NULL
# shape      NULL, or the grid that they lie on, as from shape_of()
# faults     for each outcome, NA or why it cannot be tested
# observed   its value for the real pairs
# tolerance  values within this of `observed` are ties
# units      NULL, or how a draw moves the rows, as in htest-units.R
# groups     NULL, or the groups of a difference, as from two_groups()
# shown      NULL, or what to print in place of the outcomes' names
#
# A built-in statistic is shown as `offset + scale * value`. Its value is a sum
# over `x` and `y`, of a `kind` in src/score/statistic.h. A few take more `sums`
# than they have outcomes, and name the way to `finish` them.
# htest-statistic.R makes the scorers of the user's own functions.

epsilon <- .Machine$double.eps

# Dividing by a power of two is exact, and keeps sums clear of overflow.
magnitude_of <- function(size) {
  2^pmin(pmax(floor(log2(size + (size == 0))), -1022), 1023)
}

# The values of the draws in the columns of a matrix, with a row for each
# outcome.
score_given <- function(scorer, draws, threads = 1) {
  rows <- draws_of_rows(scorer$units, draws)
  finish_sums(scorer, .Call(C_score_given, rows, scorer, threads))
}

finish_sums <- function(scorer, sums) {
  switch(scorer$finish %||% "none",
    none = sums,
    directed = matrix(colSums(sums), 1L),
    shared = finish_shared(sums),
    weighted = finish_weighted(scorer, sums),
    partial = finish_partial(scorer, sums),
    present = finish_present(scorer, sums)
  )
}

# A scorer for values that are known already, with a column for each draw.
given_scorer <- function(values) {
  list(kind = "given", n = 0L, k = nrow(values), x = values)
}

stop_not_finite <- function(x, bad, arg, droppable = TRUE) {
  place <- if (NCOL(x) > 1L) arrayInd(bad, dim(x)) else bad
  stop_input(
    "`", arg, "` is ", x[bad], " at [", toString(place), "]. Remove the pairs ",
    "with missing or infinite data",
    if (droppable && is.na(x[bad])) ", or use `na.rm = TRUE`",
    "."
  )
}

# Centres the columns of `x`, and gives them length 1. `stratum` may be a single
# 1. A column that is `alone` must be fit to test. Returns:
#
# within   the part within strata, which is all that a rearrangement can change
# size     its length
# length   the length of the centred column, in the units of the data
# between  the part between strata, with a row for each
# noise    the rounding that the data came with, in units of epsilon
# faults   for each column, NA or why it cannot be tested
standardise <- function(x, stratum, arg, alone) {
  n <- nrow(x)
  by_column <- function(values) {
    if (ncol(x) == 1L) values else rep.int(values, rep.int(n, ncol(x)))
  }
  typical <- colMeans(abs(x))
  faults <- rep(NA_character_, ncol(x))
  # Only a column whose ends agree can be constant.
  alike <- which(x[1L, ] == x[n, ])
  first <- rep(x[1L, alike], each = n)
  faults[alike[colSums(x[, alike, drop = FALSE] != first) %in% 0]] <- "constant"
  if (!all(is.finite(typical))) {
    faults[colSums(!is.finite(x)) > 0] <- "missing"
  }
  if (alone && faults %in% "missing") {
    stop_not_finite(x, which(!is.finite(x))[1L], arg)
  }
  if (alone && !is.na(faults)) {
    stop_input("`", arg, "` is constant, so it has no correlation.")
  }
  if (!all(is.na(faults))) {
    x[, !is.na(faults)] <- seq_len(n)
    typical[!is.na(faults)] <- n
  }
  magnitude <- magnitude_of(typical)
  x <- x / by_column(magnitude)
  sizes <- if (length(stratum) == 1L) n else tabulate(stratum)
  means <- 0
  # The second pass takes out the rounding of the first.
  for (pass in 1:2) {
    if (length(sizes) == 1L) {
      found <- rbind(colMeans(x))
      x <- x - by_column(c(found))
    } else {
      found <- rowsum(x, stratum) / sizes
      x <- x - found[stratum, , drop = FALSE]
    }
    means <- means + found
  }
  between <- means - rep(colSums(means * sizes) / n, each = nrow(means))
  between <- between * sqrt(sizes) * (length(sizes) > 1L)
  squares <- colSums(x^2)
  norm <- sqrt(squares + colSums(between^2))
  list(
    within = x / by_column(norm), size = sqrt(squares) / norm,
    length = norm * magnitude,
    between = between / rep(norm, each = nrow(between)),
    noise = sqrt(squares + colSums(means^2 * sizes)) / norm, faults = faults
  )
}

column_ranks <- function(x) {
  x[] <- vapply(seq_len(ncol(x)), function(k) {
    as.double(rank(x[, k], na.last = "keep"))
  }, numeric(nrow(x)))
  x
}

# `x` and `y` are numeric matrices with as many columns, or one has just one.
correlation_scorer <- function(x, y, stratum, statistic) {
  k <- max(ncol(x), ncol(y))
  prepare <- if (statistic == "spearman") column_ranks else identity
  a <- standardise(prepare(x), stratum, "x", ncol(x) == 1L)
  b <- standardise(prepare(y), stratum, "y", ncol(y) == 1L)
  n <- nrow(x)
  list(
    name = statistic_names[[statistic]], kind = "products", n = n, m = n, k = k,
    lengths = list(x = a$length, y = b$length),
    outcomes = (if (ncol(x) == k) colnames(x)) %||%
      (if (ncol(y) == k) colnames(y)),
    faults = ifelse(is.na(rep_len(a$faults, k)), b$faults, a$faults),
    x = a$within, y = b$within, scale = 1,
    offset = colSums(matrix(c(a$between) * c(b$between), ncol = k)),
    tolerance = epsilon * unname((n + 16) * a$size * b$size +
      4 * (a$noise * b$size + b$noise * a$size))
  )
}

# `scores` is an n by m by k array. Only the cells marked in `used` can enter a
# statistic, so no other may affect the result.
matrix_scorer <- function(scores, used) {
  size <- dim(scores)
  sheets <- lapply(seq_len(size[3L]), function(k) {
    sheet <- replace(matrix(as.double(scores[, , k]), size[1L]), !used, 0)
    bad <- which(!is.finite(sheet))[1L]
    if (!is.na(bad) && size[3L] == 1L) {
      stop_not_finite(sheet, bad, "x")
    }
    c(shift_rows(if (is.na(bad)) sheet else 0 * used, used), bad = !is.na(bad))
  })
  part <- function(name) unlist(lapply(sheets, `[[`, name))
  list(
    name = "mean score", kind = "scores", n = size[1L], m = size[2L],
    k = size[3L], outcomes = dimnames(scores)[[3L]],
    faults = ifelse(part("bad"), "missing", NA_character_),
    x = array(part("x"), size), offset = part("offset"), scale = part("scale"),
    tolerance = part("tolerance"), relative = epsilon * (size[1L] + 16)
  )
}

# Every sum takes one cell from each row, so subtracting a constant from a row
# changes all sums alike. Each row is shifted towards 0 until one cell gets
# there, which makes no cell larger. The rounding of a sum is then bounded by
# the size of the sum, and by how much its positive and negative terms can
# cancel.
shift_rows <- function(sheet, used) {
  n <- nrow(sheet)
  magnitude <- magnitude_of(max(abs(sheet)))
  sheet <- sheet / magnitude
  highest <- function(cells) {
    cells[!used] <- -Inf
    cells[cbind(seq_len(n), max.col(cells, "first"))]
  }
  high <- highest(sheet)
  low <- -highest(-sheet)
  shift <- pmax(low, 0) + pmin(high, 0)
  cancelled <- min(sum(high - shift), sum(shift - low))
  list(
    x = (sheet - shift) * used, offset = mean(shift) * magnitude,
    scale = magnitude / n,
    tolerance = epsilon * (2 * sum(abs(shift)) + 2 * (n + 16) * cancelled)
  )
}

# Adds the value for the real pairs, which are those of the draw `real`.
observe <- function(scorer, units = NULL, real = NULL) {
  scorer$units <- units
  real <- real %||% seq_along(units$movable %||% seq_len(scorer$m))
  scorer$observed <- drop(score_given(scorer, cbind(real)))
  scorer$tolerance <- scorer$tolerance +
    (scorer$relative %||% 0) * abs(scorer$observed)
  scorer
}
