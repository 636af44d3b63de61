test_that("a dot loses no column, and takes out no misspelt one", {
  cars <- mtcars[c("mpg", "cyl", "hp", "wt")]
  test <- function(...) derangement_test(..., times = 19)
  expect_input_error(test(mpg ~ . - Wt, cars), "mean \"wt\"")
  expect_input_error(test(mpg ~ . - (hp + Wt), cars), "mean \"wt\"")
  weight <- 1:3
  expect_input_error(test(mpg ~ . - weight, cars), "does not have")
  expect_input_error(test(mpg ~ ., cbind(cars, hp = 1:32)), "named \"hp\"")
  expect_input_error(test(mpg ~ ., setNames(cars, c("mpg", "", 1:2))), "name,")
  expect_input_error(test(cars$mpg ~ .), "not made of terms")
  expect_identical(test(mpg ~ . - wt, cars)$outcome, c("cyl", "hp"))
})

test_that("a dot beside other variables is read as lm() reads it", {
  cars <- mtcars[c("mpg", "cyl", "hp", "wt")]
  terms <- function(...) {
    expect_silent(tests <- derangement_test(..., data = cars, times = 19))
    tests$outcome
  }
  speed <- mtcars$qsec
  expect_identical(terms(mpg ~ . - cyl | cyl), c("hp", "wt"))
  expect_identical(terms(mpg ~ . - hp, covariates = "hp"), c("cyl", "wt"))
  expect_identical(terms(mpg ~ . + speed), c("cyl", "hp", "wt", "speed"))
  for (formula in c(mpg ~ .^2, mpg ~ wt * ., mpg ~ log(hp) + . - hp)) {
    expect_identical(terms(formula), names(coef(lm(formula, cars)))[-1])
  }
})

test_that("a formula may come from update(), or as a string", {
  test <- function(...) derangement_test(..., times = 19)
  same <- quote(test(log(mpg) ~ wt | cyl, mtcars))
  expect_same_null(test(update(mpg ~ wt | cyl, log(.) ~ .), mtcars), eval(same))
  expect_same_null(test("log(mpg) ~ wt | cyl", mtcars), eval(same))
  expect_same_null(test(mtcars, "log(mpg) ~ wt | cyl"), eval(same))
  in_function <- function(weight) {
    derangement_test("log(mpg) ~ weight | cyl", data = mtcars, times = 19)
  }
  expect_same_null(in_function(mtcars$wt), eval(same))
  expect_same_null(
    pairing_test("extra ~ ID | group", sleep, times = 19),
    pairing_test(extra ~ ID | group, sleep, times = 19)
  )
  expect_input_error(test(mpg ~ wt + (1 | cyl), mtcars), "has a `\\|`")
})

test_that("covariates may be a formula", {
  test <- function(...) derangement_test(..., times = 19)
  cars <- transform(mtcars[c("mpg", "wt", "hp", "cyl")], cyl = factor(cyl))
  named <- quote(test(mpg ~ wt, cars, covariates = c("hp", "cyl")))
  expect_same_null(test(mpg ~ wt, cars, covariates = ~ hp + cyl), eval(named))
  expect_same_null(test(mpg ~ ., cars, covariates = ~ hp + cyl), eval(named))
  expect_same_null(
    test(cars$wt, cars$mpg, covariates = ~ cars$hp + cars$cyl), eval(named)
  )
  expect_input_error(test(mpg ~ wt, cars, covariates = mpg ~ hp), "no left")
  expect_input_error(test(mpg ~ wt, cars, covariates = ~HP), "mean \"hp\"")
})

test_that("outcomes that cbind() leaves unnamed are printed as typed", {
  tests <- derangement_test(
    cbind(log(mpg), hp) ~ wt + qsec, mtcars, times = 19
  )
  expect_match(printed(tests), "log.mpg. ~ wt .* log.mpg. ~ qsec .* hp ~ wt")
  expect_identical(tests$outcome[2:3], c("1 ~ qsec", "hp ~ wt"))
})
