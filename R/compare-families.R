# The null of pairing_test() for any set of pairs: every relabelling of people
# within strata.
#
# Many relabellings give the same families, and each set of families arises as
# often as any other. A full list therefore needs only one for each set: the one
# in which like members of a family have rising labels, and so do the first
# members of like families. Those conditions form a forest, and the hook formula
# counts the ways to meet them (Knuth 1973).

null_of_relabellings <- function(study, plan) {
  rules <- study$rules
  if (rules$paired) {
    return(null_of_rules(rules, plan))
  }
  stratum <- stratum_of(rules)
  after <- rising_order(study$links, stratum)
  above <- integer(rules$n)
  for (i in rev(which(after != seq_len(rules$n)))) {
    above[after[i]] <- above[after[i]] + above[i] + 1L
  }
  count <- round(exp(sum(lfactorial(tabulate(stratum))) - sum(log1p(above))))
  if (!is_listed(count, plan)) {
    return(new_null(plan$times, open_stream(plan$stream), new_spec(rules)))
  }
  check_held(rules$n * count)
  draws <- .Call(C_list_relabellings, stratum, after, above, count)
  new_null(count, plan$stream, draws = draws, listed = TRUE)
}

# For each person, the earlier one whose label theirs must be above; or their
# own number.
rising_order <- function(links, stratum) {
  n <- length(stratum)
  # Without families, only those who are in no pair are known to be alike.
  paired <- tabulate(c(links$from, links$to), n) > 0L
  family <- ifelse(paired, links$family %||% seq_len(n), 0L)
  after <- previous_alike(paste(family, stratum))
  if (!is.null(links$family)) {
    # A family's kind is the strata of its members, and it is led by the first
    # member in the first of those.
    members <- which(paired)[order(family[paired], stratum[paired])]
    leaders <- members[!duplicated(family[members])]
    kinds <- vapply(split(stratum[members], family[members]), toString, "")
    kinds <- kinds[order(leaders)]
    leaders <- sort(leaders)
    after[leaders] <- leaders[previous_alike(kinds)]
  }
  after
}

# For each key, the place of the last equal one before it; or its own place.
previous_alike <- function(keys) {
  sorted <- order(match(keys, keys))
  previous <- c(1L, sorted[-length(sorted)])
  replace(sorted, sorted, ifelse(duplicated(keys[sorted]), previous, sorted))
}
