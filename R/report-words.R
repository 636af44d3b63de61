# What derangement_test() says in words: what it tested, and what it moved.

test_title <- function(kind, null, scorer) {
  paste0(
    "test of a ", if (is.null(scorer$about$groups)) "pairing" else "difference",
    " against ", kind,
    if (kind == "derangements") " (the p-value is too small)",
    if (scorer$approximate) ", with covariates (approximate)",
    if (null$walked) ", by the exchangeable walk"
  )
}

# For the end of the result's `data.name`.
note_on_study <- function(study) {
  lost <- study$dropped
  in_units <- !is.null(study$unit)
  notes <- c(
    if (in_units) {
      count_of(max(study$units$unit %||% study$n), "unit")
    },
    if (isTRUE(lost > 0L)) {
      paste(count_of(lost, "incomplete pair"), "dropped")
    }
  )
  if (length(notes) > 0L) paste0(" (", toString(notes), ")")
}

# The paragraphs that print() shows with the result.
test_words <- function(study, scorer) {
  names <- study$names
  if (!is_partial(study)) {
    tested <- words_tested(study, scorer, names)
    return(c(
      paste0("Tested: whether ", tested, "."),
      paste0("Moved: ", words_moved(study, names), ".")
    ))
  }
  several <- !is.null(study$terms)
  quoted <- function(titles) sprintf("`%s`", titles)
  allowed <- c(
    if (several) "the other terms", quoted(scorer$about$allowed),
    if (max(study$stratum) > 1L) "the strata",
    if (scorer$about$waves) "the waves"
  )
  c(
    paste0(
      "Tested: whether ", if (several) "each term" else names[["x"]], " and ",
      names[["y"]], " are related",
      if (length(allowed) > 0L) paste(", allowing for", list_words(allowed)),
      ".", if (scorer$about$columnwise) paste0(" ", words_columnwise, ".")
    ),
    if (length(scorer$about$left_out) > 0L) {
      paste0(
        "Left out, as constant or a sum of others: ",
        list_words(quoted(scorer$about$left_out)), "."
      )
    },
    paste0(
      "Moved: the residuals of ", words_moved(study, names), ". So the ",
      "p-value is approximate."
    )
  )
}

words_columnwise <-
  "Each column met only the one in the same place on the other side"

words_tested <- function(study, scorer, names) {
  both <- paste(names, collapse = " and ")
  groups <- scorer$about$groups
  if (study$statistic$key == "own") {
    "your statistic sets the real pairs apart from rearranged ones"
  } else if (study$form == "scores") {
    "the real pairs score differently from rearranged ones"
  } else if (study$statistic$key == "agreement") {
    paste(both, "have the same label more or less often than by chance")
  } else if (!is.null(groups)) {
    other <- setdiff(names(names), groups$side)
    counted <- study$levels[[other]][2L]
    share <- if (!is.null(counted)) quote_values(counted)
    paste0(
      names[[other]], " differs between the two groups of ",
      names[[groups$side]], ". The difference is its ",
      if (is.null(counted)) "mean" else "share of ", share,
      " for ", groups$names[2L], " minus that for ", groups$names[1L]
    )
  } else {
    paste0(
      both, " are related, not whether they differ",
      if (scorer$about$columnwise) paste0(". ", words_columnwise)
    )
  }
}

words_moved <- function(study, names) {
  units <- study$units
  side <- names[[if (isTRUE(units$moves_x)) "x" else "y"]]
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

# Warns if no rearrangement changed the statistic, or that of some `outcomes`,
# and says what held it.
warn_unmoved_study <- function(found, study, outcomes) {
  fixed <- unique(outcomes[found$faults %in% "fixed"])
  say <- function(held, remedy = NULL) {
    if (found$unmoved || length(fixed) > 0L) warn_held(held, remedy, fixed)
  }
  if (!is.null(study$units) && !study$units$shared) {
    titles <- if (is.data.frame(study$unit)) names(study$unit) else "id"
    say(
      "because each row keeps its wave, or its place in its unit", c(
        "To compare the rows within a unit, such as before and after, leave ",
        "out `unit` and write `| ", paste(titles, collapse = ":"), "` at the ",
        "end of the formula."
      )
    )
  } else if (!is.null(study$rules$strata)) {
    say(
      "because values move only within their strata", c(
        "Is a side constant within each stratum? If those are rows that ",
        "belong together, give them as `unit`."
      )
    )
  } else if (!is.null(study$rules$barred)) {
    say("among those that `forbid` allows")
  } else {
    say("since it does not depend on who is paired with whom")
  }
}

report_study <- function(study, scorer, found, kind, plan) {
  outcomes <- outcome_names(scorer$about$outcomes, scorer$k)
  warn_unmoved_study(found, study, outcomes)
  test_result(
    scorer, found, plan, test_title(kind, found$null, scorer), kind,
    paste0(paste(study$labels, collapse = " and "), note_on_study(study)),
    c(
      if (!is.null(study$score)) list(scores = plain_scores(study$scores)),
      if (study$dropping) list(dropped = study$dropped)
    ),
    test_words(study, scorer), outcome_words(study, scorer)
  )
}
