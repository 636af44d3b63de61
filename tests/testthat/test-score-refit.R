test_that("with missing cells, each rearrangement has its own fit", {
  set.seed(1)
  for (directed in c(FALSE, TRUE)) {
    for (stratum in list(rep(1, 5), c(1, 2, 1, 2, 1, 2, 2))) {
      tables <- random_tables(3, length(stratum), directed)
      for (k in 1:3) {
        tables[[k]][k + 1, 1] <- NA
        tables[[k]][1, k + 1] <- if (directed) 0 else NA
      }
      names(tables) <- c("x", "y", "z")
      test <- function(...) {
        derangement_test(
          ..., data = tables, move = "both", strata = stratum, na.rm = TRUE
        )
      }
      own <- test(y ~ x, covariates = "z")
      expect_enumerated(
        own, refitted_tables(tables$x, tables$y, tables["z"], stratum)
      )
    }
  }
  expect_identical(
    test(y ~ x + z)$p.value,
    c(own$p.value, test(y ~ z, covariates = "x")$p.value)
  )
})

test_that("a statistic gets the residuals, in the units and form of the data", {
  slope <- function(x, y) sum(x * y) / sum(x^2)
  fit <- coef(lm(mpg ~ wt + hp + factor(am), mtcars))
  test <- function(...) derangement_test(..., statistic = slope, times = 9)
  expect_equal(
    test(mpg ~ wt | am, mtcars, covariates = "hp")$statistic[[1L]], fit[["wt"]]
  )
  terms <- test(mpg ~ wt + hp | am, mtcars)
  expect_equal(stats::setNames(terms$observed, terms$outcome), fit[2:3])
  z <- dist(sin(1:6))
  for (form in c(identity, as.matrix)) {
    same_form <- function(x, y) {
      stopifnot(identical(class(y), class(form(far))))
      cor(as.dist(x), as.dist(y))
    }
    test <- function(...) {
      derangement_test(
        form(near), form(far), ..., covariates = z, move = "both", times = 19
      )
    }
    expect_same_null(test(same_form), test())
  }
})
