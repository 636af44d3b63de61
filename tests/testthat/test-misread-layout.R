team <- rep(1:2, each = 3)

test_that("a title above a table gets the setting that skips it", {
  for (lines in list(
    c("Teams,,", "round,team,member", paste(1, team, people, sep = ",")),
    c("Teams,", "Name,Team", paste(people, team, sep = ",")),
    c("Teams,May", "Name,Team", paste(people, team, sep = ",")),
    c("Teams", "Name,Team", paste(people, team, sep = ",")),
    c("Class 4A,", "May,", ",", "Pupil,Colour", paste(people, team, sep = ",")),
    c("Teams,,", "Member 1,Member 2,Member 3", "Ada,Ben,Cy", "Di,Ed,Flo")
  )) {
    for (arg in c("history", "forbid")) {
      said <- heard(pairs_read(csv(lines), arg = arg))
      expect_match(said, "look like column names.*`skip = [0-9]`")
      skip <- as.integer(sub(".*skip = ([0-9]).*", "\\1", said))
      expect_pairs(utils::read.csv(text = lines, skip = skip))
    }
  }
  headless <- utils::read.csv(text = c("from,to", "Ada,Ben"), header = FALSE)
  expect_input_error(draw_pairs(people, forbid = headless), "`header = TRUE`")
})

test_that("labels and leavers in a first row are no header", {
  rows <- c("Team 1,Zed,Yan", "Team 2,Ada,Ben")
  for (table in list(
    utils::read.csv(text = rows, header = FALSE),
    csv("Name,Team,Role", "Zed,Team 1,Leader", "Ada,Team 1,", "Cy,Team 1,"),
    csv("Members,,", "Zed,Yan,Wu", "Ada,Ben,")
  )) {
    said <- heard(draw_pairs(people, history = table))
    expect_false(any(grepl("look like column names", said)))
  }
})

test_that("ditto marks are named, in a warning or in the error", {
  for (mark in c("\"", "''", "ditto", "\u3003")) {
    label <- replace(team, duplicated(team), mark)
    sheet <- data.frame(Team = label, Name = people, Note = mark)
    expect_warned(pairs_read(sheet), "\"Team\" .* ditto marks in rows 2, 3, 5")
    expect_pairs(transform(sheet, Team = team))
    expect_input_error(
      draw_pairs(people, forbid = data.frame(from = c("Ada", mark), to = "Cy")),
      "\"from\" of `forbid` has ditto marks in row 2"
    )
    expect_warned(count_matchings(people, groups = label), "ditto marks")
  }
})
