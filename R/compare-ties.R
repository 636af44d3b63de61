# Which values of the user's statistic differ from the observed one only by
# rounding? The values alone cannot say: 1e-17 may be a rounded 0, or a true
# product. So where a value is in doubt, the statistic is tried on data that are
# moved in their last bits, and what that changes is taken for rounding.

# A tolerance for each outcome. `values` has a row for each.
tie_tolerances <- function(scorer, values) {
  delayedAssign("measured", measure_rounding(scorer))
  vapply(seq_len(scorer$k), function(k) {
    tie_tolerance(values[k, ], scorer$observed[k], measured[k])
  }, numeric(1))
}

# `measured` is evaluated only if it is needed.
tie_tolerance <- function(values, observed, measured) {
  if (!is.finite(observed)) {
    return(0)
  }
  values <- c(observed, values[is.finite(values)])
  gaps <- abs(values - observed)
  certain <- 16 * epsilon * abs(observed)
  if (!any(gaps > certain & gaps <= 2e-10 * max(gaps, abs(observed)))) {
    return(certain)
  }
  # A statistic with steps, such as a count, may change by a whole step under a
  # nudge. That is no rounding, so the tolerance has an upper limit.
  typical <- function(x) stats::quantile(abs(x), 0.9, names = FALSE, type = 1)
  widest <- 1e-10 * typical(values - stats::median(values)) +
    64 * epsilon * max(typical(values), abs(observed))
  guess <- if (isTRUE(measured > 0)) measured else guess_rounding(abs(values))
  min(certain + guess, widest)
}

# Nudging the data does not change a statistic of ranks, text or look-ups, so
# its rounding is guessed. `sizes` are the absolute values, the observed one
# first. Values that lie far below all others are taken for a rounded 0.
guess_rounding <- function(sizes) {
  steps <- sort(unique(sizes[sizes >= sizes[1L] & sizes > 0]))
  zero <- steps[c(steps[-1L] > 1e10 * steps[-length(steps)], FALSE)][1L]
  if (is.na(zero)) 1024 * epsilon * sizes[1L] else 2 * zero
}

# Moves each number in its last bits. Equal numbers stay equal, and a whole
# number still serves as an index.
nudge <- function(x, trial) {
  if (!is.numeric(x)) {
    return(x)
  }
  shares <- (log(abs(bare(x)) + (bare(x) == 0)) * 1000 * pi * trial) %% 1
  x * (1 + 16 * epsilon * replace(shares, is.na(shares), 0))
}

# Twice the most that a few nudges change each outcome. The user's statistic may
# object to them, and may draw random numbers: neither leaves a trace.
measure_rounding <- function(scorer) {
  seed <- globalenv()$.Random.seed
  on.exit(restore_seed(seed))
  changes <- lapply(1:6, function(trial) {
    tryCatch(suppressWarnings({
      own <- scorer$own
      own$data <- rapply(own$data, nudge, how = "replace", trial = trial)
      value <- as.double(own$move(own, own$real))
      abs(value[seq_len(scorer$k)] - scorer$observed)
    }), error = function(error) numeric(scorer$k))
  })
  2 * do.call(pmax, changes)
}
