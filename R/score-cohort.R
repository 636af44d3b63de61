# The scorers of pairing_test(), for a cohort as in study-cohort.R.

# The real pairs fall in blocks, one for each two strata that they join. Only
# the cells of those blocks can enter a statistic. Returns:
#
# first, second  the two strata of each block
# of_pair        the block of each real pair
# pairs, cells   how many real pairs, and how many cells, each block has
cohort_blocks <- function(links, stratum) {
  ends <- list(
    from = pmin(stratum[links$from], stratum[links$to]),
    to = pmax(stratum[links$from], stratum[links$to])
  )
  ids <- cell_ids(ends, length(stratum))
  opens <- !duplicated(ids)
  first <- ends$from[opens]
  second <- ends$to[opens]
  sizes <- as.double(tabulate(stratum))
  of_pair <- match(ids, ids[opens])
  list(
    first = first, second = second, of_pair = of_pair,
    pairs = tabulate(of_pair),
    cells = ifelse(
      first == second, choose(sizes[first], 2), sizes[first] * sizes[second]
    )
  )
}

cohort_scorer <- function(study, statistic, dropping) {
  cohort <- study$cohort
  links <- study$links
  stratum <- stratum_of(study$rules)
  blocks <- cohort_blocks(links, stratum)
  if (!is.null(statistic)) {
    check_function(statistic, "statistic", "the scores of the pairs")
  }
  scorer <- if (is.null(cohort$values)) {
    triangle_scorer(cohort, stratum, blocks, is.null(statistic), dropping)
  } else {
    gap_scorer(cohort, stratum, blocks)
  }
  real <- seq_len(cohort$n)
  if (study$rules$paired) {
    real[c(links$from, links$to)] <- c(links$to, links$from)
  }
  shared <- list(
    pairs = if (!study$rules$paired) links[c("from", "to")], real = real,
    blocks = blocks
  )
  size <- list(n = cohort$n, m = cohort$n)
  if (is.null(statistic)) {
    return(observe(c(scorer, shared, size), real = real))
  }
  data <- list(cohort$values %||% scorer$triangle)
  shared[c("triangle", "block_cells")] <- list(
    scorer$triangle, scorer$block_cells
  )
  function_scorer(statistic, "cohort", data, size, more = shared)
}

# The pairs of a draw: a matching, or a relabelling of the real pairs.
rearranged_pairs <- function(scorer, p) {
  if (is.null(scorer$pairs)) {
    from <- which(seq_along(p) < p)
    return(list(from = from, to = p[from]))
  }
  list(from = p[scorer$pairs$from], to = p[scorer$pairs$to])
}

# The scores of some pairs. `x` is a matrix of values or a triangle. Several
# columns of values give as many of scores. Missing scores are left out.
cohort_scores <- function(scorer, x, pairs) {
  if (is.matrix(x)) {
    gaps <- abs(x[pairs$from, , drop = FALSE] - x[pairs$to, , drop = FALSE])
    return(if (ncol(x) == 1L) c(gaps) else gaps)
  }
  scores <- .subset(x, triangle_cells(scorer$n, pairs$from, pairs$to))
  scores[!is.na(scores)]
}

# A scorer of a cohort also has each block's mean cell, as `block_means`, with a
# row for each block and in the units of the result.
gap_scorer <- function(cohort, stratum, blocks) {
  values <- cohort$values
  bad <- colSums(!is.finite(values)) > 0
  if (identical(unname(bad), TRUE)) {
    stop_not_finite(values, which(!is.finite(values))[1L], cohort$arg)
  }
  values[, bad] <- 0
  magnitude <- unname(magnitude_of(apply(abs(values), 2L, max)))
  values <- values / rep(magnitude, each = cohort$n)
  pairs <- sum(blocks$pairs)
  members <- split(seq_len(cohort$n), stratum)
  means <- vapply(seq_len(ncol(values)), function(k) {
    total <- function(rows) sum_of_gaps(values[rows, k])
    within <- vapply(members, total, 0)
    sums <- within[blocks$first]
    for (b in which(blocks$first != blocks$second)) {
      both <- c(blocks$first[b], blocks$second[b])
      sums[b] <- total(unlist(members[both])) - sum(within[both])
    }
    unname(magnitude[k] * (sums / blocks$cells))
  }, blocks$cells)
  list(
    name = "mean distance", kind = "pair gaps", k = ncol(values), x = values,
    outcomes = colnames(values), faults = ifelse(bad, "missing", NA_character_),
    offset = 0, scale = magnitude / pairs,
    block_means = matrix(means, ncol = ncol(values)),
    tolerance = 4 * epsilon * max(tabulate(stratum), pairs) *
      unname(colMeans(abs(values))),
    relative = epsilon * (cohort$n + pairs + 16)
  )
}

# The sum of the distances between all two of these numbers.
sum_of_gaps <- function(x) {
  below <- as.double(seq_along(x)[-1L] - 1L)
  sum(diff(sort(x)) * below * (length(x) - below))
}

# The triangle is not copied, since it may be most of the memory. So C shifts
# and scales each cell as it goes, for the reason given at shift_rows().
triangle_scorer <- function(cohort, stratum, blocks, averaged, dropping) {
  triangle <- cohort$triangle %||%
    triangle_of(cohort$square, stratum, blocks, averaged)
  if (!is.double(triangle)) {
    triangle <- as.double(triangle)
  }
  found <- .Call(
    C_summarise_blocks, triangle, stratum, blocks$first, blocks$second
  )
  gaps <- found[5:6, found[5L, ] > 0, drop = FALSE]
  bad <- .subset(triangle, triangle_cells(cohort$n, gaps[1L, ], gaps[2L, ]))
  k <- which(!dropping | is.infinite(bad) | all(found[2L, ] == 0))[1L]
  if (!is.na(k) && length(bad) > 0L) {
    stop_input(
      "`x` is ", bad[k], " at [", toString(gaps[, k]), "]. Remove the people ",
      "with missing or infinite scores",
      if (is.na(bad[k]) && !dropping) ", or use `na.rm = TRUE`", "."
    )
  }
  magnitude <- magnitude_of(max(-found[3L, ], found[4L, ]))
  low <- min(found[3L, ]) / magnitude
  high <- max(found[4L, ]) / magnitude
  shift <- max(low, 0) + min(high, 0)
  pairs <- sum(blocks$pairs)
  cancelled <- min(high - shift, shift - low)
  scorer <- list(
    name = "mean score", kind = "pair cells", k = 1L, faults = NA, x = triangle,
    triangle = triangle, factor = 1 / magnitude, shift = shift,
    offset = shift * magnitude,
    scale = magnitude / pairs, block_means = cbind(found[1L, ]),
    block_cells = found[2L, ], relative = epsilon * (2 * pairs + 16),
    tolerance = 2 * epsilon * pairs *
      (abs(shift) + (2 * pairs + 16) * cancelled)
  )
  if (length(bad) > 0L) {
    present <- !is.na(triangle)
    scorer[c("x", "factor", "shift", "sums", "finish")] <- list(
      c(ifelse(present, triangle / magnitude - shift, 0), present), 1, 0, 2L,
      "present"
    )
  }
  scorer
}

# With missing scores, the second sum counts the pairs that have one. A draw in
# which none has gets the mean of all scores.
finish_present <- function(scorer, sums) {
  mean <- stats::weighted.mean(scorer$block_means, scorer$block_cells)
  pairs <- sum(scorer$blocks$pairs)
  matrix(ifelse(
    sums[2L, ] > 0, pairs * sums[1L, ] / sums[2L, ],
    (mean - scorer$offset) / scorer$scale
  ), 1L)
}

# The upper triangle of a matrix that is symmetric within the blocks, or if
# `averaged` the mean of both.
triangle_of <- function(square, stratum, blocks, averaged) {
  lower <- lower.tri(square)
  below <- square[lower]
  above <- t(square)[lower]
  joined <- matrix(FALSE, max(stratum), max(stratum))
  joined[cbind(blocks$first, blocks$second)] <- TRUE
  joined[cbind(blocks$second, blocks$first)] <- TRUE
  used <- joined[stratum, stratum][lower]
  finite <- used & is.finite(below) & is.finite(above)
  half <- c(below[finite], above[finite], if (!any(finite)) 0) / 2
  allowed <- 1e-8 * diff(range(half)) + 4 * epsilon * max(abs(half))
  wrong <- finite & abs(below / 2 - above / 2) > allowed
  wrong <- which(wrong | (used & is.finite(below) != is.finite(above)))[1L]
  if (!is.na(wrong)) {
    cell <- arrayInd(which(lower)[wrong], dim(square))
    stop_input(
      "`x` must be symmetric, but [", toString(cell), "] is ", below[wrong],
      " and [", toString(rev(cell)), "] is ", above[wrong], ". For pairs with ",
      "roles, use `derangement_test()`."
    )
  }
  if (averaged) ifelse(below == above, above, below / 2 + above / 2) else above
}
