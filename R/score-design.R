# The null of pairing_test() that the user brings: other draws of the call that
# made the real pairs. The real result and those draws are exchangeable under
# any rules, so the rank of its statistic gives a valid p-value. The scores do
# not move: each distinct pair is scored once, and a draw is a list of pairs.

# The sheet of what is scored:
#
# name     what to call the mean score
# data     a matrix with a row of values for each person, or each cell's score
# from, to for values, the rows of each cell's two people
# scored   whether each cell counts: `subset` chooses both, and it has a score
# scores   a matrix of the cells' scores, with a column for each outcome
# dropped  how many of the chosen people had missing data
score_design <- function(cells, study) {
  cohort <- study$cohort
  ends <- cells_in_cohort(cells, study)
  rows <- places_of_people(study$people, cohort$n, cohort$names)
  left_out <- rows %in% which(!study$chosen)
  chosen <- !left_out[cells$from] & !left_out[cells$to]
  sheet <- c(ends, list(
    name = if (is.null(cohort$values)) "mean score" else "mean distance",
    data = cohort$values %||% scores_of_cells(
      cohort, ends, study$real$directed
    )
  ))
  scores <- cbind(cell_scores(sheet$data, sheet, seq_along(chosen)))
  lost <- if (is.null(cohort$values)) {
    is.na(sheet$data)
  } else {
    incomplete(cohort$values)[ends$from] | incomplete(cohort$values)[ends$to]
  }
  scored <- chosen & !(study$dropping & lost)
  if (!any(scored[cells$real])) {
    stop_no_pair(study$chosen, any(chosen & !scored))
  }
  bad <- which(scored & !is.finite(scores[, 1L]))[1L]
  if (ncol(scores) == 1L && !is.na(bad)) {
    stop_input(
      "The score of ", quote_values(study$people[cells$from[bad]]), " with ",
      quote_values(study$people[cells$to[bad]]), " is ", scores[bad], ". ",
      "Mend the data", if (lost[bad]) ", or use `na.rm = TRUE`", "."
    )
  }
  within <- function(kept) unique(c(cells$from[kept], cells$to[kept]))
  # What is left out is not to be taken for missing data.
  if (ncol(scores) == 1L) {
    sheet$data[is.na(sheet$data)] <- 0
  }
  c(sheet, list(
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

# The scores of some cells, from the `data` of a sheet that has these `ends`.
cell_scores <- function(data, ends, cells) {
  if (!is.matrix(data)) {
    return(data[cells])
  }
  cohort_scores(data, list(from = ends$from[cells], to = ends$to[cells]))
}

# Where some pairs do not count, draws differ in how many do. Their mean is then
# taken as the user's own statistic is.
design_scorer <- function(sheet, cells, statistic) {
  if (is.null(statistic) && all(sheet$scored)) {
    return(cell_sum_scorer(sheet, cells$real))
  }
  if_none <- colMeans(sheet$scores[sheet$scored, , drop = FALSE])
  f <- on_cells(statistic, sheet[c("from", "to", "scored")], if_none)
  m <- length(sheet$scored)
  own <- own_of_rows(f, list(sheet$data, seq_len(m)), m, real = cells$real)
  name <- if (is.null(statistic)) sheet$name else "statistic"
  new_scorer(about_own(own, name = name), own = own)
}

# This function goes to workers, so it holds no more than it needs.
on_cells <- function(statistic, ends, if_none) {
  force(list(statistic, ends, if_none))
  mean_of <- function(x) if (NROW(x) > 0L) colMeans(as.matrix(x)) else if_none
  function(data, cells) {
    (statistic %||% mean_of)(cell_scores(data, ends, cells[ends$scored[cells]]))
  }
}

# The sum of a draw's scores is that of their products with 1. Each outcome is
# shifted and scaled, for the reason given at shift_rows().
cell_sum_scorer <- function(sheet, real) {
  scores <- sheet$scores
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
  sizes <- if (is.matrix(sheet$data)) {
    people <- c(sheet$from[real], sheet$to[real])
    colMeans(abs(sheet$data[people, , drop = FALSE]))
  } else {
    abs(part("offset"))
  }
  cancelled <- pmin(apply(y, 2L, max), -apply(y, 2L, min))
  ones <- rep(1, pairs)
  kernel <- new_kernel("products", pairs, ncol(y), x = ones, y = y, m = nrow(y))
  new_scorer(
    about_scorer(sheet$name, colnames(scores)), kernel, as_summed,
    real = real, faults = missing_if(bad),
    offset = part("offset"), scale = part("scale") / pairs,
    relative = epsilon * (2 * pairs + 16),
    tolerance = unname(epsilon * pairs * (
      4 * replace(sizes, bad, 0) / part("scale") + 4 * (pairs + 8) * cancelled
    ))
  )
}

# A scorer that finishes its sums is not taken in panels, which need m = n.
as_summed <- function(sums, kernel) sums
