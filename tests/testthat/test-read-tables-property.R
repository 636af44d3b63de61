test_that("a schedule in any shape gives its pairs, or is not passed over", {
  skip_if_brief()
  set.seed(1)
  for (writer in table_writers) {
    outcomes <- replicate(40, {
      past <- random_history(writer)
      read <- hear_history(untidied(past$table), past$x)
      c(right = identical(read$pairs, past$pairs), told = length(read$said) > 0)
    })
    expect_true(all(outcomes["right", ] | outcomes["told", ]))
    expect_gt(mean(outcomes["right", ]), 0.9)
  }
})

test_that("clean histories with leavers and joiners get no warning", {
  skip_if_brief()
  set.seed(2)
  names <- scan(test_path("first-names.txt"), "", quiet = TRUE)
  for (writer in table_writers) {
    for (k in 1:15) {
      past <- random_history(writer, sample(names, 26L), sample(2L, 1L))
      read <- hear_history(past$table, past$x)
      expect_named(read$said, "derange_reading")
      expect_identical(read$pairs, past$pairs)
    }
  }
})

# Each spoils the table of `past`, as from random_history(). It returns the
# `table`, and patterns that show the `fault`, of which one must be said.
spoilers <- list(
  column = function(past) {
    table <- past$table
    title <- one_of(setdiff(
      c("New team", "Group", "Week 9", "Year", "Class", "Colour", "Leader"),
      names(table)
    ))
    values <- list(1:3, c("Red", "Blue"), past$x[1:3], past$x, 2001:2004)
    values <- sample(one_of(values), nrow(table), TRUE)
    table[[title]] <- one_of(c(identity, sort))(values)
    list(table = table[sample(ncol(table))], fault = quote_values(title))
  },
  name = function(past) {
    table <- past$table
    name <- past$x[1L]
    cell <- one_of(cells_with(table, name))
    slip <- one_of(c("\\1\\2\\2", "\\1\\2 (lead)", "Dr \\1\\2"))
    slip <- sub("(.*)(.)", slip, name)
    entry <- table[[cell[2L]]][cell[1L]]
    table[[cell[2L]]][cell[1L]] <- sub(name, slip, entry, fixed = TRUE)
    list(table = table, fault = gsub("[()]", ".", quote_values(slip)))
  },
  blank = function(past) {
    table <- past$table
    cell <- one_of(cells_with(table, ""))
    entry <- table[[cell[2L]]][cell[1L]]
    row <- intersect(if (is.data.frame(table)) t(table[cell[1L], ]), past$x)
    table[[cell[2L]]][cell[1L]] <- NA
    list(table = table, erased = entry, fault = c(
      paste0("rows? ([0-9]+(, | and ))*", cell[1L], "\\b"),
      paste0("Not used: .*\"", names(table)[cell[2L]], "\""),
      paste0("(Alone|In no team)[^.]*", row, recycle0 = TRUE)
    ))
  }
)

# The row and column of each entry that holds `text`.
cells_with <- function(table, text) {
  unlist(recursive = FALSE, lapply(seq_along(table), function(k) {
    found <- grepl(text, table[[k]], fixed = TRUE) & !is.na(table[[k]])
    lapply(which(found), c, k)
  }))
}

# Is a spoilt table read rightly, or else with its fault in view?
is_right_or_shown <- function(shape, spoiler) {
  past <- random_history(table_writers[[shape]], random_names(), 1L)
  spoilt <- spoilers[[spoiler]](past)
  read <- hear_history(spoilt$table, past$x)
  right <- identical(read$pairs, past$pairs)
  shown <- any(grepl(paste(spoilt$fault, collapse = "|"), read$said))
  if (spoiler == "column" && !right && !shown) {
    # A column that was taken in changes the counts or the first team.
    reading <- function(said) {
      sub("[.].*", "", grep("^Read", said, value = TRUE, useBytes = TRUE))
    }
    clean <- reading(hear_history(past$table, past$x)$said)
    shown <- length(setdiff(reading(read$said), clean)) > 0L
  }
  if (spoiler == "blank" && !right &&
    (shape %in% c("seats", "list") || ncol(past$table) == 1L)) {
    # No trace is left of the names, so just their pairs must be missing.
    erased <- gsub("[ ,;&]+", "|", spoilt$erased)
    lost <- setdiff(past$pairs, read$pairs)
    right <- all(read$pairs %in% past$pairs, grepl(erased, lost))
  }
  right || shown
}

test_that("a spoilt table gives the right pairs, or its fault is shown", {
  skip_if_brief()
  set.seed(3)
  for (shape in names(table_writers)) {
    for (spoiler in names(spoilers)[c(shape != "list", TRUE, TRUE)]) {
      fine <- replicate(15, is_right_or_shown(shape, spoiler))
      expect_true(all(fine), label = paste(shape, "with a", spoiler))
    }
  }
})
