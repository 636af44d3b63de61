# The effect, in the words of a paper.

# How print() speaks of the effect, if there is one:
#
# subject     what is higher or lower
# step        with what change in the tested column
# allowing    NULL, or what was allowed for
# outcome     the name of the outcome
# compared    whether the statistic is shown beside the effect
# pooled      NULL, or how the statistic differs from the effect
# mismatched  whether its mismatched mean is shown
effect_words <- function(study, scorer) {
  about <- scorer$about
  if (is.null(about$effect)) {
    return(NULL)
  }
  tested <- about$groups$side %||% "x"
  outcome <- setdiff(c("x", "y"), tested)
  name <- study$names[[outcome]]
  counted <- study$levels[[outcome]][2L]
  waves <- study$form == "rows" && isFALSE(study$units$shared)
  held <- c("strata", "waves")[c(max(study$stratum) > 1L, waves)]
  if (scores_residuals(study)) {
    held <- if (waves && !about$waves) "waves"
  }
  labels <- labels_of_groups(study, about)
  list(
    subject = if (!is.null(counted)) {
      paste("the share of", quote_values(counted), "in", name)
    } else if (scorer$k > 1L && NCOL(study[[outcome]]) > 1L) {
      "the mean of its outcome"
    } else {
      paste("mean", name)
    },
    step = words_step(study, about, tested, labels),
    allowing = words_allowing(study, about, waves), outcome = name,
    compared = is.null(about$groups),
    pooled = if (length(held) > 0L) {
      paste0(" (pooled over the ", list_words(held), ")")
    },
    mismatched = is.null(labels) && !scores_residuals(study)
  )
}

# NULL, or the two labels whose difference the effect is.
labels_of_groups <- function(study, about) {
  plain <- is.null(study$terms) && is.logical(study$x) && NCOL(study$x) == 1L
  about$groups$names %||% if (!is.null(study$levels$x)) {
    quote_values(study$levels$x)
  } else if (plain && study$form == "rows") {
    c("FALSE", "TRUE")
  }
}

words_step <- function(study, about, tested, labels) {
  name <- study$names[[tested]]
  if (!is.null(labels)) {
    return(sprintf(
      "where %s is %s than where it is %s", name, labels[2L], labels[1L]
    ))
  }
  if (length(about$terms) > 1L) {
    factors <- any(vapply(study$terms, Negate(is.numeric), NA))
    return(paste0(
      "for one unit more of its term",
      if (factors) " (for a label, than for the first label)"
    ))
  }
  if (length(about$terms) == 1L) {
    name <- paste0("`", about$terms, "`")
  } else if (study$form == "rows" && NCOL(study$x) > 1L) {
    name <- paste("its column of", name)
  }
  paste("for each unit more of", name)
}

words_allowing <- function(study, about, waves = about$waves) {
  allowed <- c(
    if (length(about$terms) > 1L) "the other terms",
    sprintf("`%s`", about$allowed),
    if (max(study$stratum) > 1L) "the strata", if (waves) "the waves"
  )
  if (length(allowed) > 0L) paste(", allowing for", list_words(allowed))
}

# The sentence for a paper: the effect, its direction, the interval and p.
effect_sentence <- function(x, lead, digits) {
  number <- function(value) format(value, digits = digits, scientific = 4L)
  p <- paste("p =", format(signif(x$p.value, 3L), scientific = FALSE))
  if (is.na(x$effect)) {
    return(paste0(
      "The effect cannot be told apart from what was allowed for (", p, ")."
    ))
  }
  ends <- x[["conf.int"]]
  interval <- if (!is.null(ends)) {
    words <- vapply(ends, number, "")
    paste0(
      100 * attr(ends, "conf.level"), "% confidence interval ",
      switch(1L + sum(1:2 * is.finite(ends)),
        "unbounded", paste(words[1L], "or more"), paste(words[2L], "or less"),
        paste(words, collapse = " to ")
      )
    )
  }
  paste0(
    sub("^m", "M", sub("^t", "T", lead$subject)), " is ",
    number(abs(x$effect)), if (x$effect < 0) " lower " else " higher ",
    lead$step, lead$allowing, " (",
    toString(c(paste("effect", number(x$effect)), interval, p)), ")."
  )
}

table_sentence <- function(x, lead) {
  if (!is.null(lead)) {
    level <- attr(x, "conf.level")
    paste0(
      "Each effect is how much higher ", lead$subject, " is ", lead$step,
      lead$allowing, ".",
      if (!is.null(level)) {
        paste0(" Its ", 100 * level, "% confidence interval is not adjusted.")
      }
    )
  }
}
