# A test is what is moved, how a rearrangement is scored, and how the scores are
# compared. This file has the first. A study holds:
#
# sample   the data, as in study-sides.R
# rules    how the things that move may be rearranged, as in study-rules.R
# units    NULL if each row moves alone; or as in study-units.R
# stratum  the stratum of each row of the sample, as a number from 1

read_study <- function(sample, given, dropping) {
  dropped <- if (dropping) {
    incomplete_pairs(sample) | incomplete_variables(sample) |
      missing_labels(given$strata, sample$m)
  }
  if (!is.null(given$unit)) {
    return(study_of_units(sample, given, dropped))
  }
  if (!is.null(given$wave)) {
    stop_input(
      "`wave` labels the rows within a `unit`, so give `unit` too. To ",
      "rearrange single rows within each wave, give it as `strata`."
    )
  }
  rules <- check_test_rules(sample, given$strata, given$forbid, dropped)
  drop_pairs(list(sample = sample, rules = rules), dropped)
}

drop_pairs <- function(study, dropped) {
  if (!is.null(dropped)) {
    study$sample <- sample_among(study$sample, !dropped)
    study$rules <- test_rules_among(study$rules, !dropped, study$sample)
  }
  if (study$sample$n < 1 || study$sample$m < 2) {
    stop_input(
      "`x` must hold at least 2 ", if (any(dropped)) "complete ",
      if (is.null(study$sample$rows)) "pairs" else "units", ", not ",
      study$sample$n, "."
    )
  }
  study$stratum <- stratum_of(study$rules)
  study
}

# An n by m matrix: is this cell a real pair, or in some rearrangement?
null_cells <- function(study, kind) {
  rules <- study$rules
  if (kind == "derangements") {
    rules <- rules_apart(rules)
  }
  used <- usable_cells(rules)
  if (is.null(study$units)) used else cells_of_rows(study$units, used)
}
