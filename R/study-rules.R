# The rules of derangement_test(). Each spare candidate adds a row with no bars,
# which takes a column that the real rows leave. Every choice by the real rows
# then arises equally often. `spare` counts those rows.

# `dropped` marks the candidates whose rules will not be needed.
check_test_rules <- function(sample, strata, forbid, dropped) {
  n <- sample$n
  m <- sample$m
  if (!is.null(strata) && m > n && NROW(strata) != m) {
    stop_input(
      "`strata` must have a label for each of the ", m, " candidates, the ",
      "spare ones too, not ", NROW(strata), "."
    )
  }
  mask <- as_mask(forbid, m)
  if (identical(dim(mask), as.integer(c(n, m)))) {
    mask[dropped[seq_len(n)], ] <- FALSE
    mask[, dropped] <- FALSE
    forbid <- if (m > n) which(mask, arr.ind = TRUE, useNames = FALSE) else mask
    # As numbers, these are positions beyond doubt.
    sample$named <- if (m == n) sample$named
  }
  if (!all(dropped)) {
    strata <- fill_labels(strata, dropped)
  }
  rules <- new_rules(m, fixed = TRUE)
  rules$about$named <- sample$named
  rules <- read_rules(rules, list(strata = strata, forbid = forbid))
  if (any(rules$barred$from > n)) {
    stop_input(
      "`forbid` may name rows 1 to ", n, " only: the others are spare."
    )
  }
  if (length(rules$people) != m) {
    rules["people"] <- list(NULL)
  }
  c(rules, list(spare = m - n))
}

# For each of m candidates, whether any column of `strata` is missing.
missing_labels <- function(strata, m) {
  if (is.data.frame(strata)) {
    return(Reduce(`|`, lapply(strata, missing_labels, m), logical(m)))
  }
  column <- as_column(strata)
  if (length(column) == m) is_blank(as_keys(column, "strata")) else logical(m)
}

# Gives those who are `dropped` the stratum of somebody who is not, so that
# their missing labels are no error.
fill_labels <- function(strata, dropped) {
  if (!any(dropped)) {
    return(strata)
  }
  if (is.data.frame(strata)) {
    strata <- as.data.frame(strata)
    strata[] <- lapply(strata, fill_labels, dropped)
    return(strata)
  }
  if (length(as_column(strata)) != length(dropped)) {
    return(strata)
  }
  keys <- as_keys(as_column(strata), "strata")
  keys[dropped] <- keys[!dropped][1L]
  stats::setNames(keys, element_names(strata))
}

# As rules_among(), but rules that bar nothing stay so.
items_among <- function(rules, items) {
  among <- rules_among(rules, items)
  if (is.null(rules$barred)) drop_rule(among, "barred") else among
}

test_rules_among <- function(rules, kept, sample) {
  if (all(kept)) {
    return(rules)
  }
  replace(items_among(rules, which(kept)), "spare", sample$m - sample$n)
}

# The same rules, with nobody keeping their real partner.
rules_apart <- function(rules) {
  if (rules$spare == 0) {
    return(replace(rules, "fixed", FALSE))
  }
  pairs <- seq_len(rules$n - rules$spare)
  bar(rules, list(from = pairs, to = pairs))
}

# An n by m matrix: is this cell a real pair, or in some rearrangement?
usable_cells <- function(rules) {
  pairs <- seq_len(rules$n - rules$spare)
  parts <- if (is.null(rules$barred)) {
    cbind(stratum_of(rules), stratum_of(rules))
  } else {
    .Call(C_parts, new_spec(rules))
  }
  used <- outer(parts[pairs, 1L], parts[, 2L], `==`)
  used[cbind(rules$barred$from, rules$barred$to)] <- FALSE
  replace(used, cbind(pairs, pairs), TRUE)
}
