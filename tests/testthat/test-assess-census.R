test_that("a census tallies the very draws that the sampler makes", {
  for (method in derangement_methods) {
    for (rng in c("R", "xoshiro")) {
      census <- with_seed(1, cycle_census(40, 500, method, rng = rng))
      draws <- with_seed(1, rderangement(40, 500, method, rng = rng))
      expect_equal(census$count, tabulate(count_cycles(draws), 20))
    }
  }
  expect_named(census, c("cycles", "count", "observed", "expected"))
  expect_equal(census$observed, census$count / 500)
  expect_equal(census$expected, dderange_cycles(1:20, 40))
})

test_that("threads and workers do not change a census or a mixing time", {
  studies <- function(...) {
    with_seed(2, list(
      cycle_census(64, 20001, "walk", mix = 50, rng = "xoshiro", ...),
      mixing_time(32, 1001, rng = "xoshiro", ...),
      mixing_time(32, 333, "chisq", type = "matching", rng = "xoshiro", ...)
    ))
  }
  alone <- studies()
  expect_identical(studies(threads = 2), alone)
  with_cluster(function(cl) {
    expect_identical(studies(cl = cl), alone)
    expect_input_error(cycle_census(9, 9, cl = cl), "xoshiro")
    expect_input_error(mixing_time(9, cl = cl), "xoshiro")
  })
  expect_input_error(cycle_census(9, 9, rng = "xoshiro", cl = 2), "makeCluster")
})

test_that("a census prints and plots, and so do its parts", {
  census <- with_seed(3, cycle_census(10, 1000, "walk", mix = 30))
  expect_snapshot(census)
  expect_output(print(census[1:2]), "cycles count")
  pdf(NULL)
  on.exit(dev.off())
  expect_identical(plot(census, main = "A title"), census)
})

test_that("a long run shows its progress", {
  shown <- function(delay) {
    task <- function(count, stream) count
    bar_lines(fold_chunks(10, 3, list(), task, combine = sum), delay)
  }
  expect_match(shown(0), "100%")
  expect_length(shown(NULL), 0)
})

test_that("a part of a census knows how many draws there were", {
  census <- with_seed(1, cycle_census(64, 1e5))
  expect_output(print(head(census, 3)), "of 100,000 draws")
  expect_output(print(census[4:6, ]), "of 100,000 draws")
  expect_output(print(tail(census, 2)), "cycles count")
})
