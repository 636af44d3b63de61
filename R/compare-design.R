# The null of pairing_test() against the draws of a design.

# The mean score of the drawn pairs that are not real ones. For the user's own
# statistic, those pairs are cut into sets of as many as the real pairs, in the
# order of the draws.
mismatched_in_draws <- function(scorer, sheet, cells, statistic) {
  other <- sheet$scored & !cells$is_real
  if (!any(other)) {
    return(rep(NA_real_, scorer$k))
  }
  if (is.null(statistic)) {
    mean <- mean_scores(sheet, cells$count * other)
    return((mean - scorer$offset) / scorer$scale)
  }
  size <- sum(sheet$scored[cells$real])
  sets <- min(sum(as.double(cells$count[other])) %/% size, 2000L)
  values <- matrix(0, scorer$k, sets)
  done <- 0
  left <- NULL
  for (at in in_batches(seq_len(cells$draws), length(cells$real))) {
    drawn <- cells$drawn(at)
    left <- c(left, drawn[other[drawn]])
    ready <- min(length(left) %/% size, sets - done)
    if (ready > 0) {
      values[, done + seq_len(ready)] <- evaluate_draws(
        scorer, matrix(left[seq_len(ready * size)], size), done
      )
      left <- utils::tail(left, -ready * size)
      done <- done + ready
      show_progress(done / sets)
      if (done == sets) {
        return(rowMeans(values))
      }
    }
  }
  # There are too few such pairs for one set, so they are used again.
  rowMeans(evaluate_draws(scorer, cbind(rep_len(left, size)), 0))
}
