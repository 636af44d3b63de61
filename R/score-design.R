# The null of pairing_test() that the user brings: other draws of the call that
# made the real pairs. The real result and those draws are exchangeable under
# any rules, so the rank of its statistic gives a valid p-value. The scores do
# not move: each distinct pair is scored once, and a draw is a list of pairs.

# What is scored:
#
# name     what to call the mean score
# data     a matrix with a row of values for each person, or each cell's score
# from, to for values, the rows of each cell's two people
# scored   whether each cell counts: `subset` chooses both, and it has a score
# scores   a matrix of the cells' scores, with a column for each outcome
# dropped  how many of the chosen people had missing data
score_design <- function(cells, sample, dropping) {
  cohort <- sample$cohort
  ends <- cells_in_cohort(cells, sample)
  rows <- places_of_people(sample$people, cohort$n, cohort$names)
  left_out <- rows %in% which(!sample$chosen)
  chosen <- !left_out[cells$from] & !left_out[cells$to]
  study <- c(ends, list(
    name = if (is.null(cohort$values)) "mean score" else "mean distance",
    data = cohort$values %||% scores_of_cells(
      cohort, ends, sample$real$directed
    )
  ))
  scores <- cbind(cell_scores(study$data, study, seq_along(chosen)))
  lost <- if (is.null(cohort$values)) {
    is.na(study$data)
  } else {
    incomplete(cohort$values)[ends$from] | incomplete(cohort$values)[ends$to]
  }
  scored <- chosen & !(dropping & lost)
  if (!any(scored[cells$real])) {
    stop_no_pair(sample$chosen, any(chosen & !scored))
  }
  bad <- which(scored & !is.finite(scores[, 1L]))[1L]
  if (ncol(scores) == 1L && !is.na(bad)) {
    stop_input(
      "The score of ", quote_values(sample$people[cells$from[bad]]), " with ",
      quote_values(sample$people[cells$to[bad]]), " is ", scores[bad], ". ",
      "Mend the data", if (lost[bad]) ", or use `na.rm = TRUE`", "."
    )
  }
  within <- function(kept) unique(c(cells$from[kept], cells$to[kept]))
  # What is left out is not to be taken for missing data.
  if (ncol(scores) == 1L) {
    study$data[is.na(study$data)] <- 0
  }
  c(study, list(
    scored = scored, scores = scores,
    dropped = length(within(chosen)) - length(within(scored))
  ))
}

scores_of_cells <- function(cohort, ends, directed) {
  if (directed && !is.null(cohort$square)) {
    return(cohort$square[cbind(ends$from, ends$to)])
  }
  triangle <- cohort$triangle %||% triangle_of(
    cohort$square, 2L - seq_len(cohort$n) %in% unlist(ends),
    list(first = 1L, second = 1L), TRUE
  )
  as.double(.subset(triangle, triangle_cells(cohort$n, ends$from, ends$to)))
}

# The scores of some cells, from the `data` of a study that has these `ends`.
cell_scores <- function(data, ends, cells) {
  if (!is.matrix(data)) {
    return(data[cells])
  }
  cohort_scores(NULL, data, list(from = ends$from[cells], to = ends$to[cells]))
}

# Where some pairs do not count, draws differ in how many do. Their mean is then
# taken as the user's own statistic is.
design_scorer <- function(study, cells, statistic) {
  if (is.null(statistic) && all(study$scored)) {
    return(cell_sum_scorer(study, cells$real))
  }
  all <- study$scores[study$scored, , drop = FALSE]
  scorer <- function_scorer(
    on_cells(
      statistic %||% mean_of_some(colMeans(all)),
      study[c("from", "to", "scored")]
    ),
    "pairs", list(study$data, seq_along(study$scored)),
    list(n = length(cells$real), m = length(study$scored)),
    more = list(real = cells$real)
  )
  replace(scorer, "name", if (is.null(statistic)) study$name else scorer$name)
}

# These two functions go to workers, so they hold no more than they need.
on_cells <- function(statistic, ends) {
  force(statistic)
  force(ends)
  function(data, cells) {
    statistic(cell_scores(data, ends, cells[ends$scored[cells]]))
  }
}

mean_of_some <- function(if_none) {
  force(if_none)
  function(scores) {
    if (length(scores) == 0L) if_none else colMeans(as.matrix(scores))
  }
}

# The sum of a draw's scores is that of their products with 1. Each outcome is
# shifted and scaled, for the reason given at shift_rows().
cell_sum_scorer <- function(study, real) {
  scores <- study$scores
  pairs <- length(real)
  bad <- colSums(!is.finite(scores)) > 0
  scores[, bad] <- 0
  sheets <- lapply(seq_len(ncol(scores)), function(k) {
    shift_rows(t(scores[, k]), matrix(TRUE, 1L, nrow(scores)))
  })
  part <- function(name) vapply(sheets, `[[`, sheets[[1L]][[name]], name)
  # The kernel needs at least as many candidates as pairs.
  rows <- rep_len(seq_len(nrow(scores)), max(nrow(scores), pairs))
  y <- matrix(part("x"), nrow(scores))[rows, , drop = FALSE]
  # A distance has the rounding of its two values.
  sizes <- if (is.matrix(study$data)) {
    people <- c(study$from[real], study$to[real])
    colMeans(abs(study$data[people, , drop = FALSE]))
  } else {
    abs(part("offset"))
  }
  cancelled <- pmin(apply(y, 2L, max), -apply(y, 2L, min))
  observe(real = real, list(
    name = study$name, kind = "products", n = pairs, m = nrow(y), k = ncol(y),
    sums = ncol(y), finish = "none", x = rep(1, pairs), y = y,
    outcomes = colnames(scores), faults = ifelse(bad, "missing", NA_character_),
    offset = part("offset"), scale = part("scale") / pairs,
    relative = epsilon * (2 * pairs + 16),
    tolerance = unname(epsilon * pairs * (
      4 * replace(sizes, bad, 0) / part("scale") + 4 * (pairs + 8) * cancelled
    ))
  ))
}
