test_that("a correlation says that it is no test of a difference", {
  before <- c(1, 4, 2, 8, 5)
  after <- before + 10
  expect_match(
    printed(derangement_test(before, after)),
    "`before` and `after` are related, not whether they differ. Moved: `after`"
  )
})

test_that("the print says what met what", {
  test <- function(formula) printed(derangement_test(formula, mtcars))
  expect_match(
    test(cbind(log(mpg), qsec) ~ wt), "p.adjusted log\\(mpg\\) -0.272 -0.89"
  )
  expect_match(test(mpg ~ cbind(wt, hp)), "was tested by itself")
  expect_match(
    test(cbind(mpg, qsec) ~ cbind(wt, hp)),
    " mpg ~ wt .* qsec ~ hp .*same place"
  )
})

test_that("a null that cannot move says what was held fixed", {
  expect_warned(
    derangement_test(extra ~ I(group == 2), sleep, unit = "ID"), "`\\| ID`"
  )
  expect_warned(
    derangement_test(mpg ~ cyl | cyl, mtcars), "within their strata"
  )
  expect_warned(
    derangement_test(cbind(mpg, hp) ~ cyl | cyl, mtcars), "within their strata"
  )
  expect_warned(
    derangement_test(1:5, 5:1, function(x, y) mean(x - y)), "paired"
  )
  # One draw may tie by chance.
  expect_silent(with_seed(1, derangement_test(1:99 == 1, 1:99 == 2, times = 1)))
})
