# The steps by which the arguments of derangement_test() become a study.

# `args` is the environment of the call.
read_study <- function(args) {
  study <- study_of_arguments(args)
  if (!is.null(args$draws)) {
    study <- with_arms(study, args)
  }
  if (study$form == "rows" && !is.function(args$statistic)) {
    check_both_distances(study)
  }
  warn_series_as_scores(study, args$adjust, args$statistic)
  study <- with_statistic(study, args$statistic)
  if (!is.null(study$between)) {
    study <- with_dyads(study)
  }
  study <- with_covariates(with_sides(study))
  dropped <- if (study$dropping) {
    incomplete_pairs(study) | missing_labels(study$strata, study$m)
  }
  if (!is.null(study$unit)) {
    return(with_units(study, dropped))
  }
  if (!is.null(study$wave)) {
    stop_input(
      "`wave` labels the rows within a `unit`, so give `unit` too. To ",
      "rearrange single rows within each wave, give it as `strata`."
    )
  }
  study <- revise(study, rules = read_test_rules(study, dropped))
  study <- with_networks(drop_pairs(study, dropped))
  if (is.null(args$draws)) study else with_treatments(study, args$draws)
}

# Checks that the two sides fit the form, and counts their pairs.
with_sides <- function(study) {
  scored <- !is.null(study$score)
  if (identical(study$move, "both") || !is.null(study$between)) {
    return(with_object_tables(study))
  }
  if (scored) {
    check_function(study$score, "score", "one element of x and one of y")
  }
  if (is.null(study$y) && scored) {
    stop_input("`score` needs `y`: it scores one of `x` with one of `y`.")
  }
  if (is.null(study$y)) with_given_scores(study) else with_pairs(study, scored)
}

with_pairs <- function(study, scored) {
  x <- study$x
  y <- study$y
  n <- count_paired(x, "x")
  m <- count_paired(y, "y")
  if (n != m) {
    check_both_distances(study)
  }
  if (m < n || (m > n && !scored)) {
    stop_input(
      list_words(study$names), " must hold the same number of pairs, not ",
      n, " and ", m, ".",
      if (m > n) " For spare candidates, give `score` or a matrix of scores."
    )
  }
  warn_id_columns(x, y)
  if (is.null(study$move) && !scored) {
    warn_square_tables(x, y)
  }
  # check_same_order() speaks of the same labels in another order.
  named <- list("`x`" = element_names(x), "`y`" = element_names(y))
  if (is_dist(x) && is_dist(y) && !is_reordered(named[[2L]], named[[1L]])) {
    check_object_names(list("`x`" = x, "`y`" = y), warn)
  }
  revise(study, n = n, m = m, named = named)
}

# Distances are not exchangeable one by one, only by their objects.
check_both_distances <- function(study) {
  if (is_dist(study$x) != is_dist(study$y)) {
    others <- c(study[c("x", "y")], study$terms)
    stop_input(
      "Only one of ", list_words(study$names), " is a `dist`. For Mantel's ",
      "test, make the other one too, with `dist()` or `as.dist()`, or use ",
      "`move = \"both\"`.",
      if (any(vapply(others, is_labels, NA))) {
        c(
          " To ask how much of the distances the groups explain (PERMANOVA), ",
          "use `vegan::adonis2()`."
        )
      }
    )
  }
}
