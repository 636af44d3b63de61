# The rules of derangement_test(). Each spare candidate adds a row with no bars,
# which takes a column that the real rows leave. Every choice by the real rows
# then arises equally often. `spare` counts those rows.

# `dropped` marks the candidates whose rules will not be needed.
read_test_rules <- function(study, dropped) {
  n <- study$n
  m <- study$m
  strata <- study$strata
  forbid <- study$forbid
  named <- study$named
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
    # The mask became row and column numbers, which no names can contradict.
    named <- if (m == n) named
  }
  if (!all(dropped)) {
    strata <- fill_labels(strata, dropped)
  }
  rules <- new_rules(m, fixed = TRUE)
  rules$about$named <- named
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

# The rules among some items. Unlike rules_among(), this adds no empty list of
# barred pairs, which would send the test to the samplers for `forbid`.
items_among <- function(rules, items) {
  among <- rules_among(rules, items)
  if (is.null(rules$barred)) drop_rule(among, "barred") else among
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
