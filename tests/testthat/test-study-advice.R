# The line of R that starts with `start`, in what `expr` says.
advised <- function(expr, start) {
  said <- tryCatch(expr, derange_error = identity, derange_warning = identity)
  code <- strsplit(conditionMessage(said), "`", fixed = TRUE)[[1]]
  str2lang(code[startsWith(code, start)])
}

# How often p is at most 0.05 must not be beyond what that level explains.
expect_level_held <- function(p) {
  expect_gt(pbinom(sum(p <= 0.05) - 1, length(p), 0.05, FALSE), 1e-4)
}

test_that("those who ask for a paired test get its line", {
  a <- sleep$extra[11:20]
  b <- sleep$extra[1:10]
  line <- advised(derangement_test(a, b, paired = TRUE), "derangement_test(")
  for (call in expression(
    derangement_test(I(a - b) ~ 1), derangement_test(Pair(a, b) ~ 1),
    derangement_test(Pair(a, b)), derangement_test(a - b),
    derangement_test(a - b, mu = 0)
  )) {
    expect_identical(advised(eval(call), "derangement_test("), line)
  }
  expect_result(eval(line), 1.58, 4 / 1024)
  expect_result(eval(line, list(a = a - b, b = 0 * a)), 1.58, 4 / 1024)

  # Over all the signs that differences may have, the level is exact.
  signs <- as.matrix(expand.grid(rep(list(c(-1, 1)), 6)))
  p <- apply(signs, 1, function(sign) {
    eval(line, list(a = b[1:6] + sign * sqrt(2:7), b = b[1:6]))$p.value
  })
  expect_identical(mean(p <= 0.05), 2 / 64)
})

test_that("distances against groups name adonis2()", {
  gaps <- dist(iris[1:4])
  expect_input_error(derangement_test(gaps ~ Species, iris), "vegan::adonis2")
  expect_input_error(derangement_test(gaps, iris$Species), "vegan::adonis2")
  expect_input_error(
    derangement_test(gaps ~ Sepal.Width + Species, iris), "vegan::adonis2"
  )
  expect_input_error(derangement_test(gaps, iris[[1]]), "\"both\"`.$")
})

test_that("a term with a gap is named, and so are sides of two lengths", {
  cars <- transform(mtcars, hp = replace(hp, 3, NA))
  expect_input_error(derangement_test(mpg ~ hp + wt, cars), "term `hp` is NA")
  age <- 1:3
  expect_input_error(derangement_test(mpg ~ age, cars), "`age` and `mpg` must")
})

test_that("pairs seen in several conditions are told to give `wave`", {
  # The pairs differ, the conditions act on both, and rows are in any order.
  simulate <- function(effect) {
    data <- expand.grid(pair = 1:12, condition = 1:3)[sample(36), ]
    noise <- function() rnorm(12)[data$pair] + data$condition + rnorm(36) / 2
    transform(transform(data, a = noise()), b = noise() + effect * a)
  }
  set.seed(1)
  data <- simulate(0)
  wrong <- quote(derangement_test(b ~ a | condition, data, unit = "pair"))
  expect_input_error(eval(wrong), "leave out `\\| condition`.*only if its")
  wave <- advised(eval(wrong), "wave = ")[[3]]
  p_of <- function(effect) {
    derangement_test(
      b ~ a, simulate(effect), unit = "pair", wave = wave, times = 99
    )$p.value
  }
  expect_lte(p_of(5), 0.05)
  skip_if_brief()
  expect_level_held(replicate(200, p_of(0)))
})

test_that("subjects by times alone get the line for a test against zero", {
  simulate <- function() t(replicate(15, cumsum(rnorm(100)) / 5 + rnorm(100)))
  set.seed(1)
  x <- simulate()
  line <- advised(derangement_test(x, adjust = "cluster"), "derangement_test(")
  expect_identical(advised(derangement_test(t(x)), "derangement_test("), line)
  expect_silent(derangement_test(x, times = 9))
  line$times <- 99

  x <- x + 5 * (col(x) %in% 41:60)
  tests <- eval(line)
  expect_equal(tests$observed, colMeans(x))
  expect_true(all(tests$p.adjusted[41:60] <= 0.05))
  expect_equal(eval(line, list(x = as.data.frame(x)))$observed, colMeans(x))
  skip_if_brief()
  expect_level_held(replicate(100, {
    min(eval(line, list(x = simulate()))$p.adjusted, 1, na.rm = TRUE)
  }))
})

test_that("so do subjects by channels by times", {
  simulate <- function(channels = 12) {
    array(rnorm(10 * channels * 8) + rnorm(10), c(10, channels, 8))
  }
  by_cluster <- function(x) derangement_test(x, adjust = "cluster", times = 9)
  set.seed(1)
  x <- simulate()
  line <- advised(by_cluster(x), "derangement_test(")
  expect_identical(advised(by_cluster(simulate(4)), "derangement_test("), line)
  expect_silent(by_cluster(simulate(10)))
  names <- list(letters[1:10], letters[1:12], NULL)
  expect_silent(by_cluster(array(x, dim(x), names)))
  line$times <- 99

  x[, 3:6, 2:5] <- x[, 3:6, 2:5] + 5
  tests <- eval(line)
  expect_equal(tests$observed, c(colMeans(x)))
  expect_true(all(matrix(tests$p.adjusted, 12)[3:6, 2:5] <= 0.05))
  skip_if_brief()
  expect_level_held(replicate(100, {
    min(eval(line, list(x = simulate()))$p.adjusted, 1, na.rm = TRUE)
  }))
})

test_that("trials that share templates get the mean of the true mismatches", {
  set.seed(1)
  template <- rep(1:3, 3)
  y <- matrix(rnorm(150), 3)[template, ]
  x <- y + rnorm(450)
  test <- function(x, y, score = cor, ...) {
    derangement_test(x, y, score = score, times = 99, ...)
  }
  apart <- mean(cor(t(x), t(y))[outer(template, template, "!=")])
  for (score in c(cor, function(a, b) c(cor(a, b), cov(a, b)))) {
    expect_warned(result <- test(x, y, score), "elements of `y` repeat")
    expect_equal(eval(advised(test(x, y, score), "mean(")), apart)
  }
  expect_warned(test(y, x), "repeat")
  twins <- outer(template, template, "==") & diag(9) == 0
  expect_warned(test(x, y, forbid = twins), "too small")
  expect_warned(
    test(x, as.data.frame(y), function(a, b) cor(a, unlist(b))), "repeat"
  )
  # Within each stratum, every trial has its own template.
  expect_silent(test(x, y, strata = rep(1:3, each = 3)))
  expect_silent(test(x[, 1], template, `*`))

  skip_if_brief()
  expect_level_held(replicate(200, {
    suppressWarnings(test(matrix(rnorm(450), 9), y))$p.value
  }))
})
