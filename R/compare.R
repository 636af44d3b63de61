# Sets the observed statistics against a null. For each outcome, a comparison
# holds its `p.value` and the null's `mean`, on the scorer's scale. One outcome
# also keeps the null's `values`. Several get their `centre`, `sd`, `faults` and
# `p.adjusted`. `unmoved` says that no rearrangement changed any statistic.

compare_with_null <- function(scorer, null, plan) {
  twice <- plan$adjust %in% c("maxT", "cluster")
  if (is_tallied(scorer, null)) {
    null <- if (twice) repeatable(null) else null
    tallies <- with_stage(1, 1 + twice, tally_built_in(scorer, null))
  } else {
    null$values <- null_values(null, scorer)
    scorer$tolerance <- scorer$tolerance %||%
      tie_tolerances(scorer, null$values)
    tallies <- tally_values(scorer, null$values)
  }
  p <- switch(plan$alternative,
    greater = share_of_null(tallies$above, null),
    less = share_of_null(tallies$below, null),
    two.sided = 2 * share_of_null(pmin(tallies$above, tallies$below), null)
  )
  tied <- pmin(tallies$above, tallies$below) == null$count
  testable <- is.na(scorer$faults) & !is.na(p)
  result <- list(
    p.value = pmin(p, 1), mean = tallies$mean,
    # A few draws may all tie by chance.
    unmoved = any(testable) && all(tied[testable]) &&
      (null$listed || null$count >= 19)
  )
  if (scorer$k == 1L) {
    return(c(result, list(values = drop(null$values))))
  }

  faults <- ifelse(is.na(p) & is.na(scorer$faults), "missing", scorer$faults)
  result$p.value[!is.na(faults)] <- NA
  result <- c(
    result, null_scale(tallies, !null$holds_observed),
    list(faults = replace(faults, testable & tied, "constant"))
  )
  c(result, with_stage(2, 2, switch(plan$adjust,
    maxT = adjust_by_max_t(scorer, null, result, plan),
    cluster = adjust_by_clusters(scorer, null, result, plan),
    list(p.adjusted = stats::p.adjust(result$p.value, plan$adjust))
  )))
}

# Returns the `null`, and what was `found` against it.
run_test <- function(scorer, rules, kind, plan, walk) {
  plan$touching <- read_neighbours(plan, scorer)
  drawn_apart <- kind == "shifts" ||
    (kind == "derangements" && !has_exact_mean(scorer, rules))
  share <- if (drawn_apart || has_exact_mean(scorer, rules)) 1 else 0.5
  against <- function(null) {
    found <- with_progress(compare_with_null(scorer, null, plan), to = share)
    list(null = null, found = found)
  }
  by_walk <- function() against(null_of_walk(rules, plan, walk$mix))
  test <- if (is.null(walk)) {
    against(switch(kind,
      permutations = null_of_rules(rules, plan),
      derangements = null_of_rules(rules_apart(rules), plan, FALSE),
      rotations = null_of_rotations(rules$n, plan),
      shifts = null_of_shifts(rules$n, plan)
    ))
  } else if (walk$asked) {
    by_walk()
  } else {
    unless_refused(against(null_of_rules(rules, plan)), "limit") %||% by_walk()
  }
  test$found$mismatched <- if (drawn_apart) {
    test$found$mean
  } else {
    with_progress(from = share, mismatched_mean(
      scorer, rules, rules_apart(rules), plan,
      if (isTRUE(test$null$walked)) walk
    ))
  }
  test
}
