# The mismatched mean of pairing_test().

# The mean score of pairs that are not real, block by block. For the user's own
# statistic it comes from draws.
mismatched_in_cohort <- function(scorer, study, plan) {
  rules <- study$rules
  links <- study$links
  blocks <- scorer$blocks
  if (rules$paired && !is.null(scorer$statistic)) {
    return(mismatched_mean(scorer, rules, bar(rules, links), plan))
  }
  if (rules$paired && !can_mismatch(rules)) {
    return(rep(NA_real_, scorer$k))
  }
  x <- study$cohort$values %||% scorer$triangle
  real <- cbind(if (is.matrix(x)) {
    cohort_scores(scorer, x, links)
  } else {
    .subset(x, triangle_cells(rules$n, links$from, links$to))
  })
  cells <- scorer$block_cells %||% blocks$cells
  known <- is.matrix(x) | !is.na(real[, 1L])
  others <- cells - tabulate(blocks$of_pair[known], length(cells))
  if (any(others == 0)) {
    # Two people alone are a single pair, which the p-value of 1 shows.
    if (rules$n > 2L) {
      warn(
        "The mismatched mean is NA, because within some strata every two ",
        "people are a real pair. The p-value is not affected."
      )
    }
    return(rep(NA_real_, scorer$k))
  }
  if (!is.null(scorer$statistic)) {
    return(mean_over_strangers(scorer, study, min(plan$times, 2000)))
  }
  own <- rowsum(real / others[blocks$of_pair], blocks$of_pair, na.rm = TRUE)
  means <- scorer$block_means * (cells / others) - own
  mean <- colSums(means * (blocks$pairs / sum(blocks$pairs)))
  unname((mean - scorer$offset) / scorer$scale)
}

# The mean statistic when each real pair gives way to a random pair of its block
# that is not real, and has a score.
mean_over_strangers <- function(scorer, study, times) {
  stratum <- stratum_of(study$rules)
  n <- length(stratum)
  sizes <- tabulate(stratum)
  members <- order(stratum)
  links <- study$links
  real <- c(cell_ids(links, n), cell_ids(reverse_cells(links), n))
  x <- scorer$data[[1L]]
  anybody_like <- function(people) {
    own <- stratum[people]
    members[cumsum(sizes)[own] - floor(stats::runif(length(own)) * sizes[own])]
  }
  values <- vapply(seq_len(times), function(draw) {
    pairs <- links[c("from", "to")]
    open <- seq_along(pairs$from)
    while (length(open) > 0L) {
      drawn <- lapply(pairs, function(people) anybody_like(people[open]))
      pairs$from[open] <- drawn$from
      pairs$to[open] <- drawn$to
      again <- drawn$from == drawn$to | cell_ids(drawn, n) %in% real
      if (!is.matrix(x)) {
        cells <- triangle_cells(n, drawn$from, drawn$to)[!again]
        again[!again] <- is.na(.subset(x, cells))
      }
      open <- open[again]
    }
    show_progress(draw / times)
    value <- blaming("statistic", function() "mismatched pairs", {
      scorer$statistic(cohort_scores(scorer, x, pairs))
    })
    check_value(value, "statistic", "mismatched pairs", scorer$k)
    as.double(value)
  }, numeric(scorer$k))
  rowMeans(matrix(values, scorer$k))
}

# The mean score of the drawn pairs that are not real ones. For the user's own
# statistic, those pairs are cut into sets of as many as the real pairs.
mismatched_in_draws <- function(scorer, study, cells, statistic) {
  other <- study$scored & !cells$is_real
  if (!any(other)) {
    return(rep(NA_real_, scorer$k))
  }
  if (is.null(statistic)) {
    share <- cells$count[other] / sum(as.double(cells$count[other]))
    mean <- colSums(study$scores[other, , drop = FALSE] * share)
    return(unname((mean - scorer$offset) / scorer$scale))
  }
  drawn <- cells$drawn[other[cells$drawn]]
  size <- sum(study$scored[cells$real])
  sets <- min(max(length(drawn) %/% size, 1L), 2000L)
  sets <- matrix(rep_len(drawn, size * sets), size)
  rowMeans(evaluate_draws(scorer, sets, 0))
}
