# How time and memory grow with size, and the time of the exact laws.

source("bench/timing.R")

# Nanoseconds and bytes of R's peak memory, for each label.
per_label <- function(labels, f) {
  before <- gc(reset = TRUE)["Vcells", 1L]
  f()
  bytes <- 8 * (gc()["Vcells", 5L] - before)
  # After a collection, a call can reuse the memory of the last one.
  times <- replicate(5, {
    gc()
    seconds(f)
  })
  figure(c(1e9 * median(times), bytes) / labels)
}

grow <- function(work, f) {
  print_row(
    work, per_label(1e6, function() f(1e6)), per_label(1e7, function() f(1e7))
  )
}

set.seed(1)
print_header("Work", "ns at 1e6 labels", "Bytes", "ns at 1e7", "Bytes")
grow("Filling, `integer(n)`", integer)
grow("A plain shuffle, `sample.int(n)`", sample.int)
methods <- c("auto", "rejection", "mpp", "mikawa", "sattolo", "sis", "walk")
for (method in methods) {
  grow(paste0("One draw, `\"", method, "\"`"), function(n) {
    rderangement(n, method = method, rng = "xoshiro")
  })
}
grow("One matching", function(n) perfect_matching(n, rng = "xoshiro"))
for (n in c(64, 1000)) {
  grow(paste("A batch at n =", figure(n)), function(labels) {
    rderangement(n, labels / n, rng = "xoshiro")
  })
}
grow("A census at n = 64", function(labels) {
  cycle_census(64, labels / 64, rng = "xoshiro")
})
grow("A test of 100 pairs", function(labels) {
  derangement_test(1:100, sin(1:100), times = labels / 100, rng = "xoshiro")
})

# Draws by name, in strata of five people.
in_strata <- function(draw, ruled = FALSE) {
  function(strata) {
    id <- seq_len(5 * strata)
    first <- 5 * seq_len(strata)
    rules <- list(
      groups = pmax(id, id %/% 5 * 5 + 1), forbid = cbind(first - 1, first - 2),
      keep = unname(cbind(first, first - 3))
    )
    call <- c(list(id, strata = (id - 1) %/% 5), if (ruled) rules)
    function() do.call(draw, call)
  }
}
in_pairs <- function(...) draw_pairs(..., odd = "sit_out")
in_teams <- function(...) draw_teams(..., size = 3)

print_header("Work", "Time", "At ten times the size", "Ratio")
tenfold_row("Pairs in 3,000 strata of five", in_strata(in_pairs), 3000)
tenfold_row("The same with three rules", in_strata(in_pairs, TRUE), 3000)
tenfold_row("Teams in 3,000 strata of five", in_strata(in_teams), 3000)
tenfold_row("The same with three rules", in_strata(in_teams, TRUE), 3000)
tenfold_row("30,001 people in pairs and a trio, in couples", function(n) {
  function() draw_pairs(0:n, groups = 0:n %/% 2, odd = "trio")
}, 30000)
tenfold_row("10,000 people in fives, 10 rounds, 10 labels spread", function(n) {
  function() draw_teams(seq_len(n), 5, 10, spread = seq_len(n) %% 10)
}, 10000)

mask <- matrix(runif(24^2) < 0.3, 24)
print_header("Call", "Time")
for (call in alist(
  dderange_cycles(1:100, 1e4), dderange_cycles(1:100, 1e15),
  dderange_cycles(5e4, 1e5, log = TRUE), subfactorial(1e4, exact = TRUE),
  count_derangements(24, forbid = mask), all_derangements(11)
)) {
  time <- median(replicate(3, seconds(function() eval(call))))
  print_row(paste0("`", deparse1(call), "`"), duration(time))
}
