test_that("a misspelling in `forbid` is named beside the right spelling", {
  expect_input_error(
    draw_pairs(people, forbid = cbind("Benn", "Cy")), "mean \"Ben\""
  )
})

test_that("a name that differs only in case gets a warning, on either side", {
  near <- function(...) {
    draw_assignments(people, to = c("Kim", "Lee"), history = cbind(...))
  }
  expect_warned(quietly(near("ada", "Kim")), "\"ada\" where `x` has \"Ada\"")
  expect_warned(quietly(near("Ada", "kim")), "\"kim\" where `to` has \"Kim\"")
})
