# What derangement_test() says in words: what it tested, and what it moved.

# The paragraphs that print() shows with the result.
test_words <- function(study, scorer, kind) {
  about <- scorer$about
  c(
    paste0(
      "Tested: whether ", words_tested(study, about), ".",
      if (about$columnwise) {
        " Each column met only the one in the same place on the other side."
      } else if (is_tested_apart(study)) {
        paste(" Each column of", study$names[["x"]], "was tested by itself.")
      }
    ),
    if (length(about$left_out) > 0L) {
      paste0(
        "Left out, as constant or a sum of others: ",
        list_words(sprintf("`%s`", about$left_out)), "."
      )
    },
    paste0(
      "Moved: ", if (scorer$approximate) "the residuals of ",
      words_moved(study), ".",
      if (scorer$approximate) " So the p-value is approximate."
    ),
    words_assumed(study, scorer, kind)
  )
}

words_tested <- function(study, about) {
  names <- study$names
  both <- paste(names, collapse = " and ")
  side <- about$groups$side
  if (is_partial(study)) {
    labels <- if (is.null(about$effect)) labels_of_groups(study, about)
    paste0(
      if (is.null(study$terms)) names[["x"]] else "each term",
      sprintf(" (%s against %s)", labels[2L], labels[1L]),
      " and ", names[["y"]], " are related", words_allowing(study, about)
    )
  } else if (study$statistic$key == "own") {
    "your statistic sets the real pairs apart from rearranged ones"
  } else if (study$form == "scores") {
    "the real pairs score differently from rearranged ones"
  } else if (study$statistic$key == "agreement") {
    paste(both, "have the same label more or less often than by chance")
  } else if (!is.null(side %||% study$levels$x)) {
    side <- side %||% "x"
    paste(
      names[names(names) != side], "differs between the two groups of",
      names[[side]]
    )
  } else {
    paste(both, "are related, not whether they differ")
  }
}

words_moved <- function(study) {
  units <- study$units
  if (!is.null(study$draws)) {
    return(paste(
      "who of", count_items(study$n, TRUE), "is in which team, as in each of",
      "the `draws`"
    ))
  }
  side <- study$names[[if (isTRUE(units$moves_x)) "x" else "y"]]
  things <- function(noun) count_of(study$rules$n, noun)
  strata <- length(unique(study$stratum))
  paste0(
    if (study$form == "scores") {
      paste(
        "the partners, among", things(if (is.null(study$unit)) {
          if (study$m > study$n) "candidate" else "pair"
        } else {
          "unit"
        })
      )
    } else if (isTRUE(units$shared)) {
      paste0("each unit's one value of ", side, ", among ", things("unit"))
    } else if (!is.null(units)) {
      paste0(
        side, ", among ", things("whole unit"),
        ", each row to the same wave of another"
      )
    } else if (study$form == "objects") {
      paste0(side, ", by relabelling its ", things("object"))
    } else {
      paste0(side, ", among ", things("row"))
    },
    if (strata > 1L) paste(", within", format_count(strata), "strata"),
    if (!is.null(study$rules$barred)) ", as `forbid` allows"
  )
}

# What to print for each of several outcomes, if their names do not say what met
# what; otherwise NULL.
outcome_words <- function(study, scorer) {
  if (study$form != "rows" || study$statistic$key == "own") {
    return(NULL)
  }
  y <- colnames(study$y)
  if (length(study$columns) == NCOL(study$y)) {
    y <- ifelse(nzchar(y %||% character(NCOL(study$y))), y, study$columns)
  }
  if (!is.null(study$terms)) {
    return(if (length(y) > 1L && !identical(y, colnames(study$y))) {
      terms <- sub("^[^~]* ~ ", "", scorer$about$outcomes)
      paste(rep(y, each = scorer$k / length(y)), "~", terms)
    })
  }
  x <- colnames(study$x)
  if (length(y) != scorer$k || !is.null(scorer$about$shape)) {
    NULL
  } else if (length(x) == scorer$k && !identical(x, y)) {
    paste(y, "~", ifelse(nzchar(x), x, paste("column", seq_along(x))))
  } else if (!identical(y, scorer$about$outcomes)) {
    y
  }
}

is_tested_apart <- function(study) {
  study$form == "rows" && is.null(study$terms) && NCOL(study$x) > 1L &&
    study$statistic$key != "own"
}
