test_that("each pair that can occur is scored once", {
  set.seed(1)
  x <- matrix(rnorm(20 * 50), 20, dimnames = list(letters[1:20], NULL))
  y <- x + rnorm(1000, sd = 3)
  calls <- 0
  counted <- function(a, b) {
    calls <<- calls + 1
    cor(a, b)
  }
  test <- with_seed(2, derangement_test(x, y, score = counted))
  expect_identical(calls, 400)
  expect_equal(test$scores, cor(t(x), t(y)))
  expect_equal(
    test$p.value, with_seed(2, derangement_test(test$scores))$p.value
  )

  calls <- 0
  site <- rep(1:4, 5)
  test <- derangement_test(
    x, y, score = counted, forbid = outer(site, site, `<`)
  )
  expect_identical(calls, 100)
  expect_identical(unname(is.na(test$scores)), outer(site, site, `!=`))
})

test_that("a score gets elements, rows or slices, and may give k numbers", {
  cube <- array(sin(1:24), c(4, 3, 2))
  expected <- tcrossprod(matrix(cube, 4))
  for (x in list(
    cube, matrix(cube, 4), as.data.frame(matrix(cube, 4)),
    asplit(cube, 1L)
  )) {
    test <- derangement_test(x, x, score = function(a, b) sum(a * b))
    expect_equal(test$scores, expected)
  }
  by_channel <- function(a, b) c(left = 1, right = 1) * colSums(a * b)
  tests <- derangement_test(cube, cube, score = by_channel)
  expect_identical(tests$outcome, c("left", "right"))
  expect_equal(attr(tests, "scores")[, , "right"], tcrossprod(cube[, , 2]))
  largest <- function(m) max(diag(m))
  test <- derangement_test(1:4, 4:1, largest, score = `*`)
  expect_identical(test$statistic[[1]], 6)
})

test_that("a bad score names its pair", {
  with_score <- function(score) derangement_test(1:3, 1:3, score = score)
  expect_input_error(with_score(function(a, b) stop("oh")), "element 1.*: oh")
  expect_input_error(
    with_score(function(a, b) 1:a), "1 number.*element 2 of `x`"
  )
  expect_input_error(with_score(function(a, b) "a"), "must return a number")
  expect_input_error(with_score(function(a, b) if (a < b) NA else 1), "NA at")
  expect_input_error(with_score("cor"), "function")
  expect_input_error(derangement_test(diag(3), score = cor), "needs `y`")
})

test_that("scoring shows its progress, and is the same on a cluster", {
  skip_if_brief()
  run <- function(...) {
    with_seed(1, derangement_test(1:9, 9:1, score = `^`, ...))
  }
  shown <- bar_lines(test <- run())
  expect_match(shown[1L], "100%")
  with_cluster(function(cl) {
    expect_identical(run(cl = cl), test)
    expect_identical(run(cl = cl, rng = "xoshiro"), run(rng = "xoshiro"))
  })
})
