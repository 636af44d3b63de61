printed <- function(...) {
  gsub(" +", " ", paste(capture.output(pairing_test(...)), collapse = " "))
}

test_that("the print says what was tested, and what was moved", {
  expect_match(
    printed(extra ~ ID | group, sleep, "less", times = 9),
    paste(
      "the 10 real pairs are more alike in their values than by chance.",
      "Moved: .* relabelling 20 people within 2 strata"
    )
  )
  scores <- dist(1:6)
  expect_match(printed(scores, 6:1), "higher or lower mean score.*6 people[.]")
  expect_match(printed(scores, 6:1, "g", statistic = max), "higher by your")
  expect_match(
    printed(cbind(extra, extra^2) ~ ID, sleep, times = 9), "or less alike"
  )
  real <- data.frame(round = rep(1:2, each = 6), from = 1:6)
  other <- cbind(real, to = (real$from + real$round + 1L) %% 6L + 1L, draw = 1)
  real$to <- (real$from + real$round - 1L) %% 6L + 1L
  expect_match(
    printed(scores, real, "less", draws = other),
    "12 real pairs have a lower.*gives to whom, among 6 people in 2 rounds"
  )
})

test_that("singles are named in what is assumed, unless strata hold them", {
  kin <- data.frame(y = sin(1:12), family = c(1:4, 1:8))
  kin$size <- rep(c(2, 2, 1), each = 4)
  expect_match(printed(y ~ family, kin), "size of each person's")
  expect_match(printed(y ~ family | size, kin), "place. *$")
})
