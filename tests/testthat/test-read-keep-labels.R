together <- function(roster, ..., keep = names(roster)[2L]) {
  drawn <- suppressMessages(draw_teams(roster, ..., keep = keep, times = 30))
  drawn$member <- match(drawn$member, roster[[1L]])
  teams <- teams_by_round(drawn)
  apply(teams, 2L, function(team) match(TRUE, colSums(teams != team) == 0))
}

test_that("those with one label in a column of the roster stay together", {
  set.seed(1)
  subject <- rep(1:7, each = 3)
  for (sample in list(paste0("s", 1:21), 1:21, 21:1, 101:121)) {
    for (labels in list(subject, LETTERS[subject], factor(-subject))) {
      expect_warning(
        found <- together(data.frame(sample, subject = labels), 12), NA
      )
      expect_identical(found, 3L * subject - 2L)
    }
  }
  table <- data.frame(sample = paste0("s", 1:21), subject = LETTERS[subject])
  expect_identical(together(table, 12, keep = table), 3L * subject - 2L)
})

test_that("a blank is no label, and columns of labels and partners combine", {
  set.seed(2)
  roster <- data.frame(
    name = letters[1:8], couple = c("x1", "x1", "", NA, "", "y1", NA, NA),
    buddy = c(NA, NA, NA, NA, NA, NA, "h", NA)
  )
  expect_identical(together(roster, 4), c(1L, 1L, 3:8))
  expect_identical(
    together(roster, 4, keep = c("couple", "buddy")), c(1L, 1L, 3:7, 7L)
  )
  expect_message(
    pairs <- draw_pairs(roster, keep = "couple", times = 20),
    "column \"couple\" as labels", class = "derange_reading"
  )
  expect_true(all(pairs$second[pairs$first == "a"] == "b"))
})

test_that("a column of people is still read as partners", {
  set.seed(3)
  for (leader in list(c(NA, 1, 1, NA, 4, 4), c(1, 1, 1, 4, 4, 4))) {
    for (id in list(1:12, letters[1:12])) {
      roster <- data.frame(id, head = id[leader[1:12]])
      expect_identical(together(roster, 4), c(1L, 1L, 1L, 4L, 4L, 4L, 7:12))
    }
  }
  gone <- data.frame(name = people, with = c("Zed", NA, "Yan", NA, NA, NA))
  expect_warned(suppressMessages(draw_pairs(gone, keep = "with")), "not in `x`")
})

test_that("numbered labels that were read as partners get a remedy", {
  table <- data.frame(sample = 1:6, subject = rep(1:3, each = 2))
  expect_impossible(
    draw_teams(1:6, 2, keep = table), "call it `team` and the other `member`"
  )
  names(table) <- c("member", "team")
  expect_identical(draw_teams(1:6, 2, keep = table)$team, table$team)
})
