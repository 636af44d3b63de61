test_that("titles with further words are read by their roles", {
  for (header in c(
    "Receiver.Name,Giver.Name", "Name of recipient,Name of giver",
    "receiver_id,giver_id", "Receiver's e-mail,Sender's e-mail"
  )) {
    past <- csv(header, "b,a")
    expect_identical(receivers(letters[1:3], history = past), forced)
  }
  past <- csv("Name,Santa for", "a,b")
  expect_identical(receivers(letters[1:3], history = past), forced)
})

test_that("a history that runs backwards is named, if the order matters", {
  past <- with_seed(1, draw_pairs(people, 3))
  rota <- function(past) draw_pairs(people, history = past, repeats = "oldest")
  days <- as.Date("2026-01-20") + 7 * past$round
  for (round in list(
    past$round, days, format(days), format(days, "%d/%m/%Y"),
    paste("Woche", past$round + 8)
  )) {
    past$round <- round
    expect_unwarned(rota(past))
    expect_warned(rota(past[9:1, ]), "\"round\" of `history` runs backwards")
    expect_warned(rota(list(past[7:9, ], past[1:3, ])), "backwards")
    expect_unwarned(draw_pairs(people, history = past[9:1, ]))
  }
  names(past)[1L] <- "Runde"
  expect_warned(rota(past[9:1, ]), "\"Runde\"")
  expect_unwarned(rota(rbind(past[1:6, ], past[1:3, ])))
})

test_that("a first row that was read as the header is named", {
  mail <- paste0(c("ada.b", "ben-c", "cy", "di"), "@example.org")
  for (ids in list(mail, 101:104, 3:6, c("A-1", "A-2", "B-1", "B-2"))) {
    forbid <- csv(paste(ids[1:2], ids[3:4], sep = ","))
    expect_warned(draw_assignments(ids, forbid = forbid), "header = FALSE")
  }
  expect_warned(rderangement(6, forbid = csv("3,4", "1,2")), "header = FALSE")
  expect_unwarned(draw_assignments(1:4, forbid = data.frame(cbind(1:2, 3:4))))
  expect_unwarned(draw_assignments(101:104, forbid = data.frame(101, 102)))
})

test_that("rows under merged cells are named, but single people are not", {
  merged <- csv("from,to", "Ada,Ben", ",Cy", ",Di")
  expect_warned(draw_assignments(people, forbid = merged), "rows 2 and 3")
  spouses <- data.frame(name = people, spouse = c("Ben", "Ada", rep("", 4)))
  expect_unwarned(draw_assignments(people, forbid = spouses))
  expect_unwarned(draw_assignments(people, forbid = spouses[2:1]))
})

in_threes <- rep(1:3, each = 3)
across <- rep(1:3, 3)
one_round <- pairs_within(split(pupils, in_threes))
two_rounds <- sort(c(one_round, pairs_within(split(pupils, across))))
read_past_of <- function(table) pairs_read(table, pupils)
warning_on <- function(table) {
  said <- heard(draw_teams(pupils, 3, history = table, repeats = "fewest"))
  said <- said[names(said) == "derange_warning"]
  testthat::expect_length(said, 1L)
  said
}

test_that("an unused column of teams has the line that reads it as a round", {
  for (titles in list(
    c("Team", "New team"), c("Group", "Group (old)"), c("Group", "Week 2"),
    c("team", "table"), c("Team", "Session"), c("Team", "Team")
  )) {
    sheet <- data.frame(pupils, in_threes, across)
    names(sheet) <- c("Name", titles)
    expect_match(warning_on(sheet), "leaves out column")
    lines <- remedies(read_past_of(sheet), sheet)
    expect_match(names(lines)[1L], "is a round")
    expect_pairs(lines[[1L]], two_rounds, pupils)
    expect_pairs(lines[["it was read rightly"]], one_round, pupils)
  }
  sheet <- data.frame(
    Name = pupils, Group = in_threes, Week.1 = in_threes, Week.2 = across
  )
  expect_pairs(remedies(read_past_of(sheet), sheet)[[1L]], two_rounds, pupils)
  listed <- list(member = pupils, team = in_threes, newteam = across)
  expect_pairs(remedies(read_past_of(listed), listed)[[1L]], two_rounds, pupils)
  begun <- data.frame(Name = pupils, wk1 = in_threes, wk2 = NA)
  begun$wk2[c(1, 4)] <- 1
  expect_match(warning_on(begun), "leaves out column \"wk2\"")
})

test_that("in a long table, such a column has a line for each label", {
  long <- data.frame(
    Week = rep(1:2, each = 9), Name = pupils, Team = in_threes, Table = across
  )
  lines <- remedies(read_past_of(long), long)
  expect_pairs(lines[["\"Team\" labels the teams"]], one_round, pupils)
  expect_pairs(
    lines[["\"Table\" labels the teams"]], setdiff(two_rounds, one_round),
    pupils
  )
})

test_that("a column that only describes teams or people gets no warning", {
  sheet <- data.frame(Name = pupils, Team = in_threes)
  for (column in list(
    list(Team.name = letters[in_threes]), list(Room = c(1, 1, 2)[in_threes]),
    list(Age.group = across), list(Team.role = across), list(Year = across),
    list(Group.mark = c(60, 60, 70)[in_threes]), list(Session = 1),
    list(Week.2 = NA)
  )) {
    expect_pairs(cbind(sheet, column), one_round, pupils)
  }
  gifts <- data.frame(Name = pupils, Santa = pupils[c(2:9, 1)], Team = across)
  expect_unwarned(draw_assignments(pupils, history = gifts))
})

test_that("teams that were read as pairs have the line for teams", {
  leaders <- pupils[c(1, 4, 7)]
  members <- vapply(split(pupils, in_threes), toString, "")
  for (sheet in list(
    data.frame(Team = 1:3, Members = members, Contact = leaders),
    data.frame(Name = pupils, Team = in_threes, Leader = leaders[in_threes])
  )) {
    expect_match(warning_on(sheet), "as a pair in each row.*column \"Team\"")
    lines <- remedies(read_past_of(sheet), sheet)
    expect_pairs(lines[[1L]], one_round, pupils)
    expect_length(expect_silent(read_past_of(lines[[2L]])), 6L)
  }
})

test_that("a round in which no name is known gets a warning", {
  for (other in list(
    sub("(.*) (.*)", "\\2, \\1", pupils), paste0(seq_along(pupils), "@x.org"),
    rep(NA, 9)
  )) {
    long <- data.frame(
      round = rep(1:2, each = 9), team = c(in_threes, across),
      member = c(pupils, other)
    )
    expect_match(warning_on(long), "no name that is in `x` in round 2 of 2")
    gifts <- data.frame(
      year = long$round, from = long$member, to = long$member[c(9:1, 18:10)]
    )
    expect_match(warning_on(gifts), "in round 2 of 2")
    expect_match(warning_on(split(long, long$round)), "excludes nothing|empty")
  }
  years <- data.frame(Name = pupils, X2024 = rev(pupils), X2025 = pupils[1L])
  years$X2025[-1L] <- NA
  expect_unwarned(draw_assignments(pupils, history = years))
  chats <- data.frame(
    date = 1:3, first = c("Zed", pupils[1:2]), second = c("Yan", pupils[3:4])
  )
  expect_unwarned(draw_teams(pupils, 3, history = chats))
})

test_that("a blank round, or a table with no members, gets a warning", {
  past <- data.frame(
    round = rep(1:2, each = 9), team = c(in_threes, across), member = pupils
  )
  for (row in c(1, 5, 10)) {
    blank <- transform(past, round = replace(round, row, NA))
    expect_match(warning_on(blank), paste("\"round\" .* blank in row", row))
  }
  for (blank in list(NA, "")) {
    expect_match(warning_on(transform(past, member = blank)), "holds no pair")
  }
  expect_pairs(rbind(past, NA), two_rounds, pupils)
})

test_that("an empty column of a round warns, unless it is yet to come", {
  for (blank in list(NA, "")) {
    sheet <- data.frame(Name = pupils, wk1 = in_threes, wk2 = across, wk3 = 1)
    sheet$wk3 <- blank
    expect_unwarned(draw_teams(pupils, 3, history = sheet))
    for (k in 1:2) {
      names(sheet)[-1L] <- paste0("wk", c(setdiff(1:3, k), k))
      expect_match(
        warning_on(sheet[c("Name", paste0("wk", 1:3))]),
        paste0("\"wk", k, "\" .* is empty")
      )
    }
  }
})

test_that("merged cells are named as a cause", {
  label <- replace(letters[in_threes], duplicated(in_threes), "")
  expect_match(warning_on(data.frame(Team = label, pupils)), "merged cells")
  expect_input_error(
    read_past_of(data.frame(Colour = label, pupils)), "merged cells"
  )
  expect_input_error(
    draw_teams(data.frame(pupils, label), 3, strata = "label"), "merged cells"
  )
})
