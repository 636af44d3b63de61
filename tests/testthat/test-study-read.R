test_that("two dist objects get Mantel's test", {
  x <- dist(c(1, 2, 4, 8, 16))
  y <- dist(c(2, 1, 5, 9, 12))
  test <- derangement_test(x, y, alternative = "greater")
  expect_equal(round(test$statistic[[1L]], 7), 0.8450902)
  expect_equal(test$p.value, 2 / 120)
  of <- function(rows) {
    sort(apply(rows, 1L, function(p) cor(x, as.dist(as.matrix(y)[p, p]))))
  }
  expect_equal(sort(test$null.distribution), of(permutations(5)))
  expect_equal(test$estimate[[2]], mean(of(brute_force(5))))
  own <- derangement_test(x, y, cor, "greater")
  expect_equal(own$null.distribution, test$null.distribution)
  expect_input_error(derangement_test(x, c(y)), "as.dist")
  expect_input_error(derangement_test(c(x), y, cor), "as.dist")
  expect_input_error(derangement_test(x), "pairing_test")
})

test_that("Mantel's test holds its level, and agrees with vegan", {
  skip_if_brief()
  set.seed(1)
  points <- function() dist(matrix(rnorm(60), 30))
  p <- replicate(400, derangement_test(points(), points(), times = 99)$p.value)
  expect_lte(sum(p <= 0.05), qbinom(0.9999, 400, 0.05))
  skip_if_not_installed("vegan")
  x <- points()
  y <- points()
  draws <- with_seed(2, draw_from(new_spec(rules_of(30, fixed = TRUE)), 999))
  theirs <- vegan::mantel(y, x, permutations = draws)
  ours <- with_seed(2, derangement_test(x, y, NULL, "greater", times = 999))
  expect_equal(ours$null.distribution, theirs$perm)
  expect_equal(ours$p.value, theirs$signif)
})

test_that("a series is tested as its values are", {
  skip_if_not_installed("zoo")
  x <- c(1, 3, 2, 5, 4, 6)
  gap <- function(x, y) mean(abs(x - as.vector(y)))
  expect_identical(
    derangement_test(x, zoo::zoo(1:6), gap)$null.distribution,
    derangement_test(x, 1:6, gap)$null.distribution
  )
})

test_that("names in another order get a warning", {
  x <- stats::setNames(c(1, 3, 2, 5, 4, 6), people)
  scores <- outer(x, rev(x))
  expect_warned(derangement_test(scores), "diagonal was taken")
  expect_warned(derangement_test(x, rev(x)), "positions were used")
  expect_warned(derangement_test(dist(x), dist(rev(x))), "positions were used")
  expect_warned(derangement_test(x, x, strata = rev(x > 3)), "`strata`")
  both <- cbind(a = x, b = sqrt(x))
  expect_warned(derangement_test(both, both[, 2:1]), "columns of `y`")
  expect_silent(derangement_test(x[-1], x[-6]))
})

test_that("scores may come in a data frame", {
  scores <- outer(c(1, 3, 2, 5), 1:4)
  expect_identical(
    derangement_test(as.data.frame(scores))$null.distribution,
    derangement_test(scores)$null.distribution
  )
})

test_that("a statistic may take the matrix of scores, or arrays", {
  set.seed(3)
  scores <- matrix(rnorm(25), 5) + diag(5)
  found <- function(m) mean(max.col(m, "first") == seq_len(nrow(m)))
  expect_equal(
    sort(derangement_test(scores, statistic = found)$null.distribution),
    sort(apply(permutations(5), 1L, function(p) found(scores[, p])))
  )
  x <- array(rnorm(30), c(5, 3, 2))
  y <- array(rnorm(30), c(5, 3, 2))
  expect_equal(
    derangement_test(x, y, function(x, y) sum(x * y) / 5)$null.distribution,
    derangement_test(tcrossprod(matrix(x, 5), matrix(y, 5)))$null.distribution
  )
})

test_that("a missing label in any column of strata drops its pair", {
  x <- c(1, 3, 2, 5, 4, 6, 9, 7, 8)
  strata <- data.frame(a = rep(1:2, c(4, 5)), b = c(rep("u", 8), NA))
  test <- derangement_test(x, sqrt(1:9), strata = strata, na.rm = TRUE)
  expect_identical(test$dropped, 1L)
  expect_identical(
    test$null.distribution,
    derangement_test(x[-9], sqrt(1:8), strata = strata[-9, ])$null.distribution
  )
  expect_input_error(derangement_test(x, 1:9, strata = strata), "row 9")
})

test_that("incomplete pairs are dropped with their rules, and counted", {
  set.seed(4)
  x <- c(rnorm(7), NA, 1, 2)
  y <- c(rnorm(8), NA, 3)
  site <- c(rep(1:2, 4), 3, NA)
  mask <- outer(x, y, `-`) > 2.5 & !diag(10)
  kept <- 1:7
  parts <- c("p.value", "estimate", "null.distribution")
  scores <- outer(x, y)
  product <- function(x, y) mean(x * y)
  for (data in list(
    list(x, y), list(x, y, product), list(x, y, score = product), list(scores),
    list(dist(x), dist(y))
  )) {
    cut <- lapply(data, function(d) {
      if (is.function(d)) d else if (is.matrix(d)) d[
        kept, kept
      ] else take_some(d, kept)
    })
    run <- function(data, ...) do.call(derangement_test, c(data, list(...)))
    test <- run(data, strata = site, forbid = mask, na.rm = TRUE)
    expect_equal(
      test[parts],
      run(cut, strata = site[kept], forbid = mask[kept, kept])[parts]
    )
    expect_identical(test$dropped, 3L)
    expect_match(test$data.name, "3 incomplete pairs dropped")
    expect_input_error(run(data), "na.rm")
  }
  expect_input_error(derangement_test(c(1, NA), 1:2, na.rm = TRUE), "complete")
})

test_that("a table that would outgrow memory is refused by name", {
  x <- sin(1:20000)
  refused <- function(words, ...) {
    expect_error(derangement_test(...), words, class = "derange_error_limit")
  }
  refused("^`score` needs", x, x, score = `*`)
  refused("^`between` needs", x, x, between = matrix(1:40000, ncol = 2))
  refused("^`x` needs", x, dist(1:5), move = "both")
  refused("^`forbid` with", x, x, forbid = cbind(1, 2), subset = -3)
})
