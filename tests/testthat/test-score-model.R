test_that("variables are ranked, and their products and contrasts are not", {
  observed <- function(formula) {
    derangement_test(formula, mtcars, "spearman", times = 9)$observed
  }
  right <- c(-0.470153, -0.539840, 0.028282)
  expect_equal(observed(mpg ~ wt * hp), right, tolerance = 1e-5)
  expect_equal(observed(mpg ~ wt * log(hp)), right, tolerance = 1e-5)

  fit <- summary(lm(rank(mpg) ~ rank(wt) + ordered(carb), mtcars))
  t <- unname(coef(fit)[-1L, "t value"])
  expect_equal(observed(mpg ~ wt + ordered(carb)), t / sqrt(t^2 + fit$df[2L]))
})

test_that("ties in a variable stay ties in its polynomial", {
  ranks <- ranked(list(poly(mtcars$carb, 2)))[[1L]]
  expect_equal(ranks[, 1L], rank(mtcars$carb))
  expect_length(unique(ranks[, 2L]), 6L)
})

test_that("a missing outcome is called by its name", {
  cars <- transform(mtcars, mpg = replace(mpg, 2, NA))
  expect_input_error(derangement_test(mpg ~ wt, cars), "`mpg` is NA")
})
