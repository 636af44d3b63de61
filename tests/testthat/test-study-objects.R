network <- matrix(c(
  0, 5, 1, 2, 0, 1, 0, 4, 0, 3, 2, 6, 0, 1, 1, 7, 0, 2, 0, 4, 3, 1, 0, 5, 0
), 5, byrow = TRUE)
apart <- as.matrix(dist(c(1, 2, 4, 7, 11)))

test_that("small cases have their exact values", {
  test <- derangement_test(network, apart, NULL, "greater", move = "both")
  expect_equal(round(test$statistic[[1L]], 7), -0.2800232)
  expect_equal(test$p.value, 105 / 120)
  gaps <- replace(dist(c(1, 2, 4, 7, 11, 16)), c(2, 13), NA)
  other <- dist(c(2, 1, 6, 4, 12, 9))
  for (pair in list(list(gaps, other), list(other, gaps))) {
    test <- derangement_test(
      pair[[1]], pair[[2]], NULL, "greater", na.rm = TRUE
    )
    expect_equal(round(test$statistic[[1L]], 7), 0.5931434)
    expect_equal(test$p.value, 33 / 720)
  }
  expect_input_error(derangement_test(other, gaps), "`y` has missing.*na.rm")
})

test_that("square tables match enumeration, directed or with gaps", {
  set.seed(1)
  for (trial in 1:32) {
    n <- sample(4:5, 1)
    tables <- replicate(2, simplify = FALSE, {
      m <- matrix(sample(40, n^2, TRUE), n)
      m[1L + sample(n - 1, rbinom(1, 1, 0.4))] <- NA
      if (runif(1) < 0.5) m + t(m) else m
    })
    strata <- if (trial %% 4 == 0) c(1, 1, rep(2, n - 2)) else rep(1, n)
    for (statistic in c("pearson", "spearman")) {
      null <- apply(permutations_within(strata), 1L, function(p) {
        off <- diag(n) == 0
        cor(tables[[1]][off], tables[[2]][p, p][off], "complete.obs", statistic)
      })
      expect_enumerated(derangement_test(
        tables[[1]], tables[[2]], statistic, any_side(),
        move = "both", na.rm = TRUE, strata = strata
      ), null)
    }
  }
  mutual <- function(x, y) sum(x * t(y))
  expect_enumerated(
    derangement_test(network, network^2, mutual, move = "both"),
    apply(permutations(5), 1L, function(p) mutual(network, network[p, p]^2))
  )
})

test_that("all of Mantel's kernels agree with R, on any number of threads", {
  set.seed(2)
  for (n in c(29, 37, 40, 390)) {
    x <- dist(rnorm(n))
    y <- dist(rnorm(n))
    run <- function(...) {
      with_seed(3, derangement_test(x, y, ..., times = 70, rng = "xoshiro"))
    }
    test <- run()
    expect_equal(test$null.distribution, run(cor)$null.distribution)
    expect_identical(run(threads = 2), test)
  }
  expect_identical(
    with_seed(4, derangement_test(x, y, times = 9))$null.distribution,
    with_seed(4, derangement_test(
      as.matrix(x), y, times = 9, move = "both"
    ))$null.distribution
  )
})

test_that("Mantel's test agrees with vegan on its lichen pastures", {
  skip_if_not_installed("vegan")
  pastures <- new.env()
  utils::data("varespec", "varechem", package = "vegan", envir = pastures)
  plants <- vegan::vegdist(pastures$varespec)
  soil <- dist(scale(pastures$varechem))
  draws <- with_seed(5, draw_from(new_spec(new_rules(24, fixed = TRUE)), 999))
  for (method in c("pearson", "spearman")) {
    theirs <- vegan::mantel(soil, plants, method, permutations = draws)
    ours <- with_seed(
      5, derangement_test(plants, soil, method, "g", times = 999)
    )
    expect_equal(unname(ours$statistic), theirs$statistic)
    expect_equal(ours$null.distribution, theirs$perm)
    expect_equal(ours$p.value, theirs$signif)
  }
})

test_that("the level holds for directed matrices", {
  skip_if_brief()
  set.seed(6)
  ties <- function() outer(rnorm(12), rnorm(12), `+`) + rnorm(144, sd = 0.3)
  expect_level(replicate(600, {
    derangement_test(ties(), ties(), move = "both", times = 199)$p.value <= 0.05
  }))
})

test_that("square tables that move by rows are named, and so are bad names", {
  expect_warned(derangement_test(apart, apart^2), "`move = \"both\"`")
  expect_warned(derangement_test(network, apart), "`move = \"both\"`")
  expect_silent(derangement_test(network, apart, move = "rows"))
  expect_silent(derangement_test(matrix(sin(1:25), 5), matrix(cos(1:25), 5)))
  both <- function(x, y) derangement_test(x, y, move = "both")
  dimnames(network) <- list(people[1:5], people[1:5])
  expect_silent(both(network, apart))
  expect_input_error(both(network, network[5:1, 5:1]), "\"Ada\".*\"Ed\"")
  expect_input_error(both(network[, 5:1], apart), "columns of `x`")
  expect_input_error(both(network, apart[-1, -1]), "5 and 4")
  expect_input_error(both(network, cbind(1:5, 1:5)), "square")
  expect_input_error(both(network, NULL), "two square")
})

test_that("a vector stands for the distances between its values", {
  test <- function(...) derangement_test(..., move = "both", alternative = "g")
  expect_result(test(rep(c("a", "b", "c"), each = 2), far), 0.5426588, 48 / 720)
  expect_result(test(as.matrix(near), c(2, 1, 6, 4, 12, 9)), 0.515456, 46 / 720)
  expect_identical(test(c(NA, 1:5), far, na.rm = TRUE)$dropped, 1L)
  expect_input_error(test(1:5, far), "have 5 and 6")
  expect_input_error(test(1:6, 6:1), "`between`")
})

test_that("a matrix with one triangle filled names as.dist()", {
  half <- function(x, empty) replace(as.matrix(x), upper.tri(diag(6)), empty)
  test <- function(...) derangement_test(..., move = "both")
  both <- "`as.dist\\(x\\)` and `as.dist\\(y\\)`"
  expect_warned(zeros <- test(half(near, 0), half(far, 0)), both)
  expect_equal(round(zeros$statistic[[1L]], 2), 0.8)
  expect_warned(test(half(near, NA), half(far, NA), na.rm = TRUE), both)
  expect_input_error(test(half(near, NA), half(far, NA)), both)
  expect_input_error(
    test(half(near, NA), t(half(far, NA)), na.rm = TRUE),
    "0 cells in common.*`as.dist\\(t\\(y\\)\\)`"
  )
  expect_silent(test(replace(matrix(0, 6, 6), 2:3, 1), far))
})
