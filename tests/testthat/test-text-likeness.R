test_that("the search finds just the names that are one edit apart", {
  set.seed(2)
  words <- unique(replicate(400, {
    paste(sample(c("a", "b", "c"), sample(3:6, 1), TRUE), collapse = "")
  }))
  found <- one_edit_apart(words[1:60], words[-(1:60)])
  swapped <- function(a, b) {
    at <- which(utf8ToInt(a)[1:6] != utf8ToInt(b)[1:6])
    nchar(a) == nchar(b) && identical(diff(at), 1L) &&
      all(utf8ToInt(a)[at] == utf8ToInt(b)[rev(at)])
  }
  near <- utils::adist(words[1:60], words[-(1:60)]) == 1 |
    outer(words[1:60], words[-(1:60)], Vectorize(swapped))
  expect_setequal(found$key + 60 * (found$person - 1), which(near))
})

test_that("names that differ in a short word or a digit are not alike", {
  for (pair in list(
    c("p13", "p12"), c("Team A", "Team B"), c("Al", "El"), c("Zed", "Ed"),
    c("\u738b\u5c0f\u660e", "\u738b\u5927\u660e")
  )) {
    expect_null(did_you_mean(pair[1L], pair[2L]))
  }
  expect_match(did_you_mean("J\u00f6rgn", "J\u00f6rg"), "Did you mean")
})

test_that("among many leavers, a slip or a note on a name comes first", {
  gone <- paste("Leaver", 1:20)
  for (name in c("Ann Lee (lead)", "Ann Lee*", "Ann Leee", "Bob Rya")) {
    expect_identical(doubtful_first(c(name, gone), pupils)[1L], name)
  }
  expect_identical(doubtful_first(c("Annie", gone, gone), pupils)[1L], "Annie")
})
