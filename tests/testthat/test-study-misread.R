through_csv <- function(x, ...) {
  utils::read.csv(text = utils::capture.output(utils::write.csv(x)), ...)
}

test_that("a column of row numbers among scores is named", {
  scores <- with_seed(1, matrix(rnorm(25), 5) + 3 * diag(5))
  expect_warned(derangement_test(through_csv(scores)), "\"X\".*row numbers")
  from_zero <- cbind(Zeile = 0:4, as.data.frame(scores))
  expect_warned(derangement_test(from_zero), "\"Zeile\"")
  dimnames(scores) <- rep(list(c(107, 103, 111, 140, 102)), 2)
  expect_warned(derangement_test(through_csv(scores)), "\"X\"")

  expect_silent(derangement_test(through_csv(scores, row.names = 1)))
  expect_silent(derangement_test(unname(through_csv(scores))))
  expect_silent(derangement_test(as.data.frame(scores[1:4, ])))
  expect_silent(derangement_test(outer(1:4, 1:6)))
})

test_that("ids in different orders are named", {
  set.seed(2)
  x <- data.frame(a = rnorm(6), Kennung = 101:106)
  y <- data.frame(a = rnorm(6), Kennung = 101:106)
  mixed <- y[c(2, 1, 3:6), ]
  rownames(mixed) <- NULL
  expect_warned(derangement_test(x, mixed), "\"Kennung\".*another order")
  expect_warned(derangement_test(as.matrix(x), as.matrix(mixed)), "\"Kennung\"")
  by_a <- function(x, y) cor(x$a, y$a)
  expect_warned(derangement_test(
    data.frame(who = people, a = x$a), data.frame(name = rev(people), a = y$a),
    by_a
  ), "\"who\"")

  expect_silent(derangement_test(x, y))
  expect_silent(derangement_test(x, unname(mixed)))
  ranks <- function() data.frame(a = sample(6), b = sample(6))
  expect_silent(derangement_test(ranks(), ranks()))
  ratings <- data.frame(a = c(1, 2, 2, 3, 1, 3), b = rnorm(6))
  expect_silent(derangement_test(ratings, data.frame(lapply(ratings, rev))))
})

test_that("tables of objects that are taken for something else are named", {
  dyads <- dyads_of(x = near, y = far)
  expect_warned(
    derangement_test(y ~ x, dyads, unit = c("a", "b")),
    "between = c\\(\"a\", \"b\"\\)"
  )
  nested <- data.frame(x = sin(1:9), y = 1:9, a = 1:3, b = rep(1:3, each = 3))
  expect_silent(derangement_test(y ~ x, nested, unit = c("a", "b")))
  expect_warned(derangement_test(1:6, as.matrix(far)), "`y` looks like a table")
  expect_silent(derangement_test(1:6, as.matrix(far), move = "rows"))
  labelled <- function(x, at) structure(x, Labels = letters[at])
  expect_warned(
    derangement_test(labelled(near, 1:6), labelled(far, 2:7)), "place 1"
  )
  expect_silent(derangement_test(labelled(near, 1:6), far))
})

test_that("groups of dplyr and survival times are named", {
  times <- structure(cbind(time = 1:6, status = 0:1), class = "Surv")
  expect_warned(derangement_test(sin(1:6), times), "censoring.*`statistic`")
  skip_if_not_installed("dplyr")
  cars <- dplyr::group_by(mtcars, cyl)
  expect_warned(derangement_test(mpg ~ wt, cars), "`cyl`.*`strata`")
  expect_silent(derangement_test(mpg ~ wt | cyl, cars))
})
