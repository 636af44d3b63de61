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
  stratum <- stratum_of(rules)
  after <- rising_order(study$links, stratum)
  above <- integer(rules$n)
  for (i in rev(which(after != seq_len(rules$n)))) {
    above[after[i]] <- above[after[i]] + above[i] + 1L
  }
  count <- round(exp(sum(lfactorial(tabulate(stratum))) - sum(log1p(above))))
  listed <- count <= listing_limit(plan)
  check_listed(listed, plan)
  if (!listed) {
    return(list(
      spec = new_spec(rules), stream = open_stream(plan$stream),
      count = plan$times, listed = FALSE, holds_observed = FALSE
    ))
  }
  check_held(rules$n * count)
  list(
    draws = .Call(C_list_relabellings, stratum, after, above, count),
    stream = plan$stream, count = count, listed = TRUE, holds_observed = TRUE
  )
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
  opens <- !duplicated(keys[sorted])
  replace(sorted, sorted, ifelse(opens, sorted, previous))
}
