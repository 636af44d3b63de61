# Slow and obvious twins of what the package does.

# All permutations of n, one in each row, in lexicographic order.
permutations <- function(n) {
  if (n <= 1) {
    return(matrix(seq_len(n), 1L))
  }
  smaller <- permutations(n - 1)
  do.call(rbind, lapply(seq_len(n), function(first) {
    cbind(first, smaller + (smaller >= first), deparse.level = 0)
  }))
}

slow_lengths <- function(p) {
  period <- vapply(seq_along(p), function(i) {
    steps <- 1L
    j <- p[i]
    while (j != i) {
      j <- p[j]
      steps <- steps + 1L
    }
    steps
  }, integer(1))
  lengths <- sort(unique(period), decreasing = TRUE)
  rep(lengths, tabulate(period)[lengths] / lengths)
}

# Every draw that meets the rules. `forbid` is a logical matrix.
brute_force <- function(n, groups = NULL, strata = NULL, forbid = NULL,
                        cycles = NULL, min_cycle = 2, paired = FALSE) {
  groups <- groups %||% seq_len(n)
  strata <- strata %||% rep(1, n)
  barred <- outer(groups, groups, `==`) | outer(strata, strata, `!=`) |
    forbid %||% FALSE
  all <- permutations(n)
  hits <- matrix(barred[cbind(c(col(all)), c(all))], nrow(all))
  all <- all[rowSums(hits) == 0, , drop = FALSE]
  fits <- function(p) {
    counts <- vapply(split(seq_len(n), strata), function(items) {
      length(slow_lengths(match(p[items], items)))
    }, integer(1))
    min(slow_lengths(p)) >= min_cycle && all(counts == cycles) &&
      (!paired || all(p[p] == seq_len(n)))
  }
  if (paired || !is.null(cycles) || min_cycle > 2) {
    all <- all[vapply(asplit(all, 1L), fits, logical(1)), , drop = FALSE]
  }
  all
}

# The exact law after `steps` attempts of a walk from row `start` of `states`.
# Returns one row for each number of attempts, from 1.
walk_laws <- function(states, move, start, steps) {
  n <- ncol(states)
  pairs <- expand.grid(i = seq_len(n), j = seq_len(n))
  keys <- row_keys(states)
  targets <- mapply(function(i, j) {
    match(row_keys(t(apply(states, 1L, move, i, j))), keys)
  }, pairs$i, pairs$j)
  law <- as.double(keys == row_keys(t(start)))
  t(vapply(seq_len(steps), function(step) {
    # Each attempt is as likely as its reverse.
    law <<- rowMeans(matrix(law[targets], length(law)))
  }, law))
}

transpose_move <- function(p, i, j) {
  if (p[i] != j && p[j] != i) replace(p, c(i, j), p[c(j, i)]) else p
}

re_pair_move <- function(p, i, j) {
  if (i == j) p else replace(p, c(i, j, p[i], p[j]), c(j, i, p[j], p[i]))
}

# The probability that Algorithm S takes the path to p.
sis_path_probability <- function(p) {
  choices <- vapply(seq_along(p), function(i) {
    sum(p[i:length(p)] != i)
  }, integer(1))
  1 / prod(choices)
}
