# The partial correlation of each column but the intercept, from lm().
partial_of_lm <- function(formula, data = mtcars) {
  fit <- lm(formula, data)
  t <- coef(summary(fit))[-1, "t value"]
  t / sqrt(t^2 + fit$df.residual)
}

observed_terms <- function(formula, ..., data = mtcars) {
  tests <- derangement_test(formula, data, times = 19, ...)
  setNames(tests$observed, tests$outcome)
}

test_that("each column of a polynomial is tested allowing for the others", {
  raw <- mpg ~ poly(hp, 2, raw = TRUE)
  expect_equal(
    unname(observed_terms(raw)), c(-0.750462, 0.621721), tolerance = 1e-6
  )
  expect_equal(observed_terms(raw), partial_of_lm(raw))
  expect_equal(
    observed_terms(raw, covariates = "wt"),
    partial_of_lm(update(raw, ~ . + wt))[1:2]
  )
  expect_equal(
    observed_terms(raw, subset = mtcars$am == 0),
    partial_of_lm(raw, mtcars[mtcars$am == 0, ])
  )
  both <- observed_terms(cbind(mpg, qsec) ~ poly(hp, 2))
  expect_equal(unname(both), unname(c(
    partial_of_lm(mpg ~ poly(hp, 2)), partial_of_lm(qsec ~ poly(hp, 2))
  )))
  expect_identical(names(both)[3], "qsec ~ poly(hp, 2)1")
})

test_that("so is each column of a spline", {
  for (formula in c(mpg ~ splines::ns(hp, 3), mpg ~ splines::bs(hp, 4))) {
    expect_equal(observed_terms(formula), partial_of_lm(formula))
  }
})

test_that("a factor with covariates has a row for each level but the first", {
  expected <- c("factor(cyl)6" = -0.501862, "factor(cyl)8" = -0.570350)
  expect_equal(
    observed_terms(mpg ~ factor(cyl), covariates = "wt"), expected,
    tolerance = 1e-6
  )
  two <- derangement_test(
    mpg ~ factor(cyl), mtcars, covariates = "wt", subset = cyl > 4, times = 19
  )
  expect_s3_class(two, "htest")
})

test_that("a plain matrix, or one column, makes no model matrix", {
  expect_equal(
    observed_terms(mpg ~ cbind(hp, wt)),
    cor(mtcars$mpg, mtcars[c("hp", "wt")])[1, ]
  )
  for (formula in c(mpg ~ poly(hp, 1), mpg ~ scale(hp))) {
    test <- derangement_test(formula, mtcars, times = 19)
    expect_equal(unname(test$statistic), cor(mtcars$mpg, mtcars$hp))
  }
})

test_that("a function of the user's gets a polynomial whole", {
  fit <- function(x, y) summary(lm(y ~ x))$r.squared
  test <- derangement_test(mpg ~ poly(hp, 2), mtcars, fit, times = 9)
  expect_equal(unname(test$statistic), fit(poly(mtcars$hp, 2), mtcars$mpg))
})
