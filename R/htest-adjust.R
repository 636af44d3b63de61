# Two ways to allow for many outcomes, on the same z-scores. `found` is the
# comparison so far, as in htest-compare.R.

# What turns each outcome into a z-score, as src/score/outcomes.h has it. Also
# the observed `z`, and its `slack`: how far rounding may have moved it.
z_scale <- function(scorer, found, alternative) {
  sign <- if (alternative == "less") -1 else 1
  weight <- sign / replace(found$sd, !found$sd > 0, 1)
  z <- (scorer$observed - found$centre) * weight
  list(
    centre = found$centre, weight = weight, tolerance = scorer$tolerance,
    z = if (alternative == "two.sided") abs(z) else z,
    slack = scorer$tolerance * abs(weight)
  )
}

# The step-down max-T of Westfall and Young (1993). The outcomes go from the
# least extreme to the most.
adjust_by_max_t <- function(scorer, null, found, plan) {
  scale <- z_scale(scorer, found, plan$alternative)
  live <- which(is.na(found$faults))
  chosen <- live[order(scale$z[live])]
  adjusted <- found$p.value
  if (length(chosen) > 0L) {
    scale <- lapply(scale, `[`, chosen)
    # A draw's z-score for one outcome may equal the observed z-score of
    # another. That tie must count, but the two were divided by different
    # standard deviations, and so were rounded differently. The margin adds a
    # little for that to the rounding of the statistic itself.
    margin <- scale$slack + 1e-10 * pmin(1 + abs(scale$z), 1e3)
    reached <- fold_outcomes(scorer, null, "step_down", c(scale, list(
      chosen = chosen, threshold = scale$z - margin,
      two_sided = plan$alternative == "two.sided"
    )))
    adjusted[chosen] <- rev(cummax(rev(share_of_null(reached, null))))
  }
  list(p.adjusted = pmax(adjusted, found$p.value))
}

# The cluster-mass test of Maris and Oostenveld (2007).
adjust_by_clusters <- function(scorer, null, found, plan) {
  scale <- z_scale(scorer, found, plan$alternative)
  two_sided <- plan$alternative == "two.sided"
  threshold <- plan$threshold %||% stats::qnorm(1 - 0.05 / (1 + two_sided))
  scale <- c(scale, list(
    chosen = seq_len(scorer$k), two_sided = two_sided,
    # A z-score that equals the threshold but for rounding is not beyond it.
    threshold = ifelse(
      is.na(found$faults), threshold + scale$slack + 1e-10, Inf
    ),
    shape = scorer$shape$dim %||% scorer$k, touching = plan$touching
  ))
  real <- .Call(C_clusters, given_scorer(cbind(scorer$observed)), scale)
  inside <- real$cluster > 0L
  cluster <- replace(real$cluster, !inside, NA)
  mass <- real$mass[match(seq_len(max(real$cluster)), cluster)]
  slack <- vapply(split(scale$slack, cluster), sum, 0)
  needed <- mass * (1 - 1e-10) - 2 * slack
  reached <- if (any(inside)) {
    fold_outcomes(scorer, null, "largest_masses", scale, function(largest) {
      length(largest) - findInterval(needed, sort(largest), left.open = TRUE)
    })
  }
  adjusted <- ifelse(is.na(found$p.value), NA_real_, 1)
  adjusted[inside] <- share_of_null(reached, null)[cluster[inside]]
  list(
    p.adjusted = adjusted, cluster = cluster, mass = mass[cluster],
    threshold = threshold
  )
}

check_threshold <- function(threshold) {
  if (!is.numeric(threshold) || length(threshold) != 1L ||
    !isTRUE(threshold >= 0 && threshold < Inf)) {
    stop_input(
      "`threshold` must be one z-score of at least 0, not ",
      describe(threshold), "."
    )
  }
  as.double(threshold)
}

# `neighbours`, as the graph of src/score/outcomes.h; NULL if there are none.
read_neighbours <- function(plan, scorer) {
  neighbours <- plan$neighbours
  if (is.null(neighbours)) {
    return(NULL)
  }
  n <- scorer$shape$dim[1L] %||% scorer$k
  names <- (scorer$shape %||% list(names = list(scorer$outcomes)))$names[[1L]]
  names <- first_names(list(if (!is.null(names)) as_keys(names)))
  mask <- as_mask(neighbours, n)
  cells <- if (is.null(mask)) {
    listed_neighbours(neighbours, n, names)
  } else {
    marked_neighbours(mask, n, names)
  }
  cells <- join_cells(cells, reverse_cells(cells))
  list(
    first = c(0L, cumsum(tabulate(cells$from, n))),
    to = cells$to[order(cells$from)]
  )
}

listed_neighbours <- function(neighbours, n, names) {
  check_not_zero_one(neighbours, n, "neighbours")
  table <- read_table(
    neighbours, "neighbours",
    paste("a logical matrix of", n, "by", n, "or a two-column table"), names
  )
  places <- require_places(
    table$columns, function(keys) match_items(keys, n, names, "neighbours"),
    "neighbours",
    paste0("a number from 1 to ", n, if (!is.null(names)) " or a name there"),
    names
  )
  cells_of_places(places, FALSE)
}

marked_neighbours <- function(mask, n, names) {
  if (any(dim(mask) != n) || anyNA(mask)) {
    stop_input(
      "`neighbours` must be ", n, " by ", n, " with no NA, for the first ",
      "dimension of the outcomes, not ", describe(mask), "."
    )
  }
  margin <- function(own) mask_margin(own, n, names, "x", "neighbours")
  cells <- which(mask, arr.ind = TRUE, useNames = FALSE)
  list(
    from = margin(rownames(mask) %||% colnames(mask))[cells[, 1L]],
    to = margin(colnames(mask) %||% rownames(mask))[cells[, 2L]]
  )
}
