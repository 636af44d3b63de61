said <- function(expr) {
  messages <- character()
  withCallingHandlers(quietly(expr), derange_message = function(caught) {
    messages <<- c(messages, conditionMessage(caught))
    invokeRestart("muffleMessage")
  })
  testthat::expect_length(messages, 1L)
  messages
}

family <- data.frame(name = people, home = c(1, 1, 2, 2, 3, 4))

test_that("`verbose` says what was understood, and changes no draw", {
  forbid <- cbind(c("Ada", "Ada", "Ed", "Ed"), c("Cy", "Ben", "Flo", "Flo"))
  past <- cbind(c("Ben", "Zed", "Ada"), c("Di", "Ada", "Cy"))
  draw <- function(...) {
    with_seed(1, draw_assignments(
      family, groups = "home", forbid = forbid, history = past, ...
    ))
  }
  text <- said(result <- draw(verbose = TRUE))
  expect_identical(result, quietly(draw()))
  for (part in c(
    "6 people, from column \"name\"", "excludes 4 pairs.*nothing: 3 and 4",
    "`forbid` excludes 2 more pairs[^\n]*: 2 and 4",
    "`history` excludes 1 more pair[^\n]*: 2 and 3[^\n]*\"Zed\"",
    "Sampler: \"retry\"", "is exactly uniform"
  )) {
    expect_match(text, part)
  }
})

test_that("`verbose` calls only uniform results uniform", {
  uniform <- function(draw, ...) {
    !grepl("not exactly", said(draw(people, ..., verbose = TRUE)))
  }
  expect_true(uniform(draw_pairs, keep = cbind("Ada", "Ben")))
  expect_true(uniform(draw_pairs, 2, method = "uniform"))
  expect_true(uniform(draw_assignments, to = c("A", "B")))
  expect_false(uniform(draw_pairs, 2))
  expect_false(uniform(draw_pairs, method = "walk"))
  expect_false(uniform(draw_assignments, method = "sis"))
  expect_false(uniform(draw_assignments, method = "sattolo"))
  expect_false(uniform(draw_assignments, 2, to = c("A", "B", "C")))
  expect_match(
    said(draw_pairs(people, strata = rep(1:2, c(2, 4)), verbose = TRUE)),
    "`strata` has 2 labels, and excludes 8 pairs"
  )
  expect_input_error(draw_pairs(people, verbose = 1), "`verbose`")
})

test_that("`verbose` says which shape was read, and from which columns", {
  team <- rep(1:2, each = 3)
  read_as <- function(table) {
    said(draw_pairs(people, history = table, verbose = TRUE))
  }
  expect_match(
    read_as(data.frame(week = 1, group = team, name = people)),
    "as a member in each row, in column \"name\".*\"week\" and \"group\""
  )
  expect_match(read_as(split(people, team)), "read as a list of teams")
  expect_match(
    read_as(data.frame(n = 1, members = "Ada, Ben")),
    "a team in each row, in column \"members\""
  )
  family$buddy <- c("Cy", rep("", 5))
  for (draw in c(draw_assignments, function(...) draw_teams(size = 3, ...))) {
    expect_match(
      said(draw(family, keep = "buddy", verbose = TRUE)),
      "`keep` was read as a pair .* column \"name\" to column \"buddy\""
    )
  }
})
