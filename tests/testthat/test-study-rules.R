# Every way for n rows to take different ones of m columns.
choices <- function(n, m) unique(permutations(m)[, seq_len(n), drop = FALSE])

test_that("spare candidates have their exact null", {
  test <- derangement_test(rbind(c(0, 1, 4), c(2, 0, 8)), alternative = "less")
  expect_equal(test$p.value, 1 / 6)
  expect_equal(test$estimate, c(observed = 0, mismatched = 3))

  set.seed(1)
  scores <- matrix(rnorm(28), 4)
  for (rules in list(
    list(), list(strata = c(1, 1, 1, 2, 2, 2, 1)),
    list(forbid = matrix(runif(28) < 0.3, 4) & !diag(1, 4, 7))
  )) {
    strata <- rules$strata %||% rep(1, 7)
    barred <- outer(strata[1:4], strata, `!=`) | rules$forbid %||% FALSE
    all <- choices(4, 7)
    all <- all[apply(all, 1L, function(p) !any(barred[cbind(1:4, p)])), ]
    means <- apply(all, 1L, function(p) mean(scores[cbind(1:4, p)]))
    apart <- rowSums(all == col(all)) == 0
    for (statistic in list(NULL, function(m) mean(diag(m)))) {
      run <- function(...) {
        do.call(derangement_test, c(list(scores, NULL, statistic, ...), rules))
      }
      expect_equal(sort(run()$null.distribution), sort(means))
      expect_equal(run()$estimate[[2]], mean(means[apart]))
      naive <- run(null = "derangements")$null.distribution
      expect_equal(sort(naive), sort(means[apart]))
      drawn <- run(exact = FALSE)$null.distribution
      expect_fit(
        table(factor(round(drawn, 9), round(means, 9))), rep(1, length(means))
      )
    }
  }
  expect_input_error(derangement_test(scores, strata = 1:4), "7 candidates")
  expect_input_error(derangement_test(scores, null = "shifts"), "spare")
  expect_input_error(derangement_test(t(scores)), "more columns")
  expect_equal(
    derangement_test(rbind(c(9, 1:3)), NULL, NULL, "g")$p.value, 1 / 4
  )
})

test_that("shifts are those of the order given, and need no seed", {
  set.seed(2)
  seed <- .Random.seed
  for (statistic in list(NULL, cor)) {
    test <- derangement_test(
      1:5, c(1, 3, 2, 5, 4), statistic, "greater", null = "shifts", times = 2
    )
    expect_equal(test$null.distribution, c(-0.2, -0.2, -0.7, 0.3))
    expect_equal(test$p.value, 1 / 5)
    expect_equal(test$estimate[[2]], -0.2)
  }
  expect_identical(.Random.seed, seed)
  expect_input_error(derangement_test(1:4, 1:4, null = "s", strata = 1:4 > 2))
})

test_that("a stratum of one pair is named", {
  site <- c("north", "south", "south", "south")
  expect_warned(derangement_test(1:4, 1:4, strata = site), "\"north\"")
  expect_warned(derangement_test(1:4, 1:4, cor, strata = site), "\"north\"")
})

# Each value is seen only because it fell in its own window.
truncated <- function(n, width, slope = 0) {
  opens <- runif(n, 0, 1 - width)
  value <- opens + width * runif(n)^exp(-slope * (opens - 0.5))
  outside <- outer(opens, value, function(o, v) v < o | v > o + width)
  list(x = opens, y = value, forbid = outside)
}

test_that("the walk's chain is uniform over the permitted permutations", {
  set.seed(3)
  ahead <- outer(1:6, 1:6, function(i, j) (j - i) %% 3)
  for (mask in list(abs(outer(1:6, 1:6, `-`)) > 2, ahead == 2)) {
    rules <- rules_of(6, forbid = mask, fixed = TRUE)
    all <- permutations(6)
    all <- all[apply(all, 1L, function(p) !any(mask[cbind(1:6, p)])), ]
    expect_law(t(null_of_walk(rules, list(times = 8000), 2000)$draws), all)
  }
})

test_that("the walk holds its level however little it mixes", {
  skip_if_brief()
  set.seed(4)
  for (mix in list(1, 10, NULL)) {
    p <- replicate(500, {
      data <- truncated(20, 0.4)
      suppressWarnings(derangement_test(
        data$x, data$y, NULL, "greater",
        forbid = data$forbid, method = "walk", mix = mix, times = 99
      )$p.value)
    })
    expect_lte(sum(p <= 0.05), qbinom(0.9999, 500, 0.05))
    expect_lte(sum(p <= 0.25), qbinom(0.9999, 500, 0.25))
  }
  expect_gte(sum(p <= 0.25), qbinom(0.0001, 500, 0.25))
})

test_that("past the exact sampler, the test walks and says so", {
  skip_if_brief()
  data <- with_seed(5, truncated(400, 0.1))
  test <- derangement_test(data$x, data$y, forbid = data$forbid, times = 199)
  expect_match(test$method, "exchangeable walk")
  expect_length(test$null.distribution, 199)
})

test_that("the walk is refused where it makes no sense", {
  walk <- function(...) derangement_test(1:5, 1:5, method = "walk", ...)
  expect_input_error(walk(), "`forbid`")
  expect_input_error(walk(forbid = cbind(1, 2), exact = TRUE), "exact")
  expect_input_error(walk(forbid = cbind(1, 2), null = "derangements"))
  expect_input_error(walk(forbid = cbind(1, 2), mix = 0), "`mix`")
  expect_input_error(derangement_test(1:5, 1:5, mix = 9), "ignore")
})
