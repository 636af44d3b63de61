test_that("the real pairs take a uniform place in the walk's chain", {
  set.seed(1)
  # A step of 15 swaps leaves about 271 of 300 real pairs, and two leave 245.
  scores <- diag(300)
  restarts <- replicate(100, {
    kept <- 300 * derangement_test(
      scores, forbid = cbind(1, 2), method = "walk", mix = 15, times = 4
    )$null.distribution
    c(which(kept[-1L] > 258), 4L)[1L]
  })
  # At either end of the chain, the walk runs one way only.
  expect_fit(tabulate(restarts, 4), c(1, 1, 1, 2))
})

test_that("`times` has a limit, unless the null is small enough to list", {
  expect_error(
    derangement_test(1:30, 30:1, times = 1e9), "`times`.*100,000,000",
    class = "derange_error_limit"
  )
  expect_identical(derangement_test(1:4, 1:4, times = 1e9)$p.value, 2 / 24)
})
