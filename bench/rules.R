# One exact draw under rules, set-up included, beside the obvious retry loop in
# R; and the same draw at ten times the size.

source("bench/timing.R")

# Percentages of the letters in English text, from the commonest.
english <- c(
  12.7, 9.1, 8.2, 7.5, 7, 6.7, 6.3, 6.1, 6, 4.3, 4, 2.8, 2.8, 2.4, 2.4, 2.2, 2,
  2, 1.9, 1.5, 1, 0.8, 0.15, 0.15, 0.1, 0.07
)
classes <- c(30, 20, 12, 10, 8, 7, 5, 4, 3, 1)

random_pairs <- function(n, each) {
  cbind(rep(seq_len(n), each), sample.int(n, n * each, replace = TRUE))
}

# Each input is a function of the scale: 1, or 10.
inputs <- list(
  list("295 letters, by value", function(s) {
    list(295 * s, groups = sample(26, 295 * s, TRUE, english))
  }),
  list("1e6 people in couples", function(s) {
    list(1e6 * s, groups = rep(seq_len(5e5 * s), 2))
  }),
  list("1e6 items in 1e5 strata", function(s) {
    list(1e6 * s, strata = rep(seq_len(1e5 * s), 10))
  }),
  list("5,000 people in 200 teams", function(s) {
    list(5000 * s, groups = rep(seq_len(200 * s), 25))
  }),
  list("1e5 labels in 10 unequal classes", function(s) {
    list(1e5 * s, groups = rep(1:10, 1000 * s * classes))
  }),
  list("450 of 1,000 alike", function(s) {
    list(1000 * s, groups = pmax(seq_len(1000 * s), 450 * s))
  }),
  list("500 of 1,000 alike", function(s) {
    list(1000 * s, groups = pmax(seq_len(1000 * s), 500 * s))
  }),
  list("n = 1,000, 5 barred each", function(s) {
    list(1000 * s, forbid = random_pairs(1000 * s, 5))
  }),
  list("n = 100, half the cells barred", function(s) {
    list(100 * s, forbid = matrix(runif((100 * s)^2) < 0.5, 100 * s))
  }),
  list("n = 1e5, 1e5 barred pairs", function(s) {
    list(1e5 * s, forbid = random_pairs(1e5 * s, 1))
  }),
  list("n = 1,000, `cycles = 400`", function(s) {
    list(1000 * s, cycles = 400 * s)
  }),
  list("n = 1,000, `min_cycle = 300`", function(s) {
    list(1000 * s, min_cycle = 300 * s)
  }),
  list("Pairing 200, 10 earlier partners", function(s) {
    earlier <- perfect_matching(200 * s, 10)
    list(200 * s, forbid = cbind(rep(seq_len(200 * s), each = 10), c(earlier)))
  })
)

# Shuffles until the rules are met, or gives up after five seconds.
retry_loop <- function(n, paired, groups = seq_len(n), strata = NULL,
                       forbid = NULL, cycles = NULL, min_cycle = 2) {
  if (is.logical(forbid)) {
    forbid <- which(forbid, arr.ind = TRUE)
  }
  began <- Sys.time()
  while (Sys.time() < began + 5) {
    p <- sample.int(n)
    if (paired) {
      p[p] <- p[seq_len(n) + c(1L, -1L)]
    }
    fits <- all(groups[p] != groups) && all(strata[p] == strata) &&
      !any(p[forbid[, 1L]] == forbid[, 2L]) &&
      (is.null(cycles) || count_cycles(p) == cycles) &&
      (min_cycle == 2 || min(cycle_type(p)) >= min_cycle)
    if (fits) {
      return(as.double(Sys.time() - began, units = "secs"))
    }
  }
  Inf
}

# The median seconds of a few draws, and R's peak memory in MB for one.
measure <- function(draw, arguments, times) {
  once <- function() do.call(draw, arguments)
  before <- gc(reset = TRUE)["Vcells", 2L]
  once()
  memory <- gc()["Vcells", 6L] - before
  c(median(replicate(times, seconds(once))), memory)
}

set.seed(1)
print_header(
  "Input", "Time", "Retry loop in R", "MB",
  "Time at 10 times the size", "MB"
)
for (input in inputs) {
  paired <- startsWith(input[[1L]], "Pairing")
  draw <- if (paired) perfect_matching else rderangement
  arguments <- input[[2L]](1)
  small <- measure(draw, arguments, 7)
  large <- measure(draw, input[[2L]](10), 3)
  naive <- function() do.call(retry_loop, c(arguments, paired = paired))
  loop <- naive()
  loop <- if (loop > 5) Inf else median(c(loop, replicate(4, naive())))
  print_row(
    input[[1L]], duration(small[1L]),
    if (loop > 5) "over 5 s" else duration(loop),
    figure(small[2L]), duration(large[1L]), figure(large[2L])
  )
}
