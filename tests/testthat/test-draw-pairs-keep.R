rounds_seen <- function(...) table(table_keys(draw_pairs(..., times = 2000)))

test_that("the rest of a round is uniform, given the kept pairs", {
  set.seed(1)
  kept <- cbind(2, 1)
  expect_fit(rounds_seen(1:6, keep = kept), rep(1, 3))
  expect_fit(rounds_seen(1:5, keep = kept, odd = "sit_out"), rep(1, 3))
  # One of the three joins the kept pair, or they are the trio.
  expect_fit(rounds_seen(1:5, keep = kept, odd = "trio"), rep(1, 4))
  rules <- rules_of(5, paired = TRUE)
  rules$keep <- cbind(1L, 2L, NA)
  trios <- replicate(200, toString(draw_listed_trio(rules, run_exactly)[2, ]))
  expect_fit(table(trios), rep(1, 4))
})

test_that("a late joiner leaves the announced pairs as they were", {
  set.seed(2)
  announced <- draw_pairs(people[1:5], odd = "sit_out")
  joined <- draw_pairs(people, keep = announced, history = announced)
  expect_identical(nrow(merge(joined, announced)), 2L)
  three <- draw_pairs(people[1:5], keep = announced, odd = "trio")
  expect_identical(three$third[!is.na(three$third)] %in% people, TRUE)
  expect_identical(draw_pairs(people[1:5], keep = three, odd = "trio"), three)
  expect_impossible(draw_pairs(people, keep = three, odd = "trio"), "trio")
})

test_that("later rounds follow a kept one without a repeat", {
  set.seed(3)
  for (call in list(
    list(1:10, 9), list(1:7, 7, odd = "sit_out"),
    list(1:8, 3, groups = rep(1:4, 2)), list(1:9, 2, odd = "trio")
  )) {
    result <- do.call(draw_pairs, c(call, list(keep = cbind(1, 2))))
    met <- as_round(cbind(as.matrix(result[-1]), NA)[, 1:3])
    expect_false(anyDuplicated(cbind(met$from, met$to)) > 0)
    expect_identical(result$round[result$first == 1 & result$second %in% 2], 1L)
    expect_equal(sum(!is.na(result[-1])), length(call[[1]]) * call[[2]])
  }
  gifts <- draw_assignments(1:6, 3, keep = cbind(1:2, 2:3))
  expect_identical(gifts$to[1:2], 2:3)
  expect_false(anyDuplicated(gifts[-1]) > 0)
})

test_that("whoever sits out again because of `keep` is named", {
  last <- data.frame(first = c("a", "c"), second = c("b", NA))
  three <- function(...) draw_pairs(c("a", "b", "c"), odd = "sit_out", ...)
  expect_warned(
    three(keep = cbind("a", "b"), history = last), "\"c\" must sit out again"
  )
  expect_silent(three(keep = cbind("a", "c"), history = last))
})

test_that("a first round that leads to a dead end is drawn again", {
  skip_if_brief()
  set.seed(4)
  forbid <- cbind(c(4, 2, 3, 1), c(5, 4, 5, 3))
  draw <- function(...) {
    draw_pairs(1:6, 3, keep = cbind(2, 3), forbid = forbid, ...)
  }
  for (trial in 1:6) {
    drawn <- draw(times = if (trial > 3) 1)
    pairs <- rbind(cbind(drawn$first, drawn$second), t(apply(forbid, 1L, sort)))
    expect_identical(c(nrow(unique(pairs)), drawn$second[2L]), c(13L, 3L))
  }
  # If these two pairs are kept, the dead end is the only first round.
  expect_limit(
    draw_pairs(1:6, 3, keep = cbind(2:1, c(3, 4)), forbid = forbid),
    "no 3 rounds whose first holds `keep`"
  )
})
