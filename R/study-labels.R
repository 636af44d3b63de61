# Which statistic a test takes, and the two that are for labels.
#
# The `statistic` of a sample is one value: the user's function, "mean score",
# or one of the names below.

statistic_names <- c(
  pearson = "correlation", spearman = "rank correlation",
  difference = "difference in means", agreement = "share that agree"
)

# The statistic that was asked for, or NULL for the default.
check_statistic <- function(statistic, scored) {
  if (is.null(statistic) || is.function(statistic)) {
    return(statistic %||% if (scored) "mean score")
  }
  named <- .Call(C_choice, statistic, c("pearson", "spearman", "difference"))
  if (is.null(named) || scored) {
    check_function(statistic, "statistic", if (scored) {
      "the matrix of scores"
    } else {
      "x and y, or \"pearson\", \"spearman\" or \"difference\""
    })
  }
  named
}

# `given` with its `statistic`. For a built-in one, labels become the numbers of
# their `levels`, which are kept for each side that has some. With
# `move = "both"` they stay, since they then label objects.
with_statistic <- function(given, statistic, scored) {
  scored <- scored || is.null(given$y)
  asked <- check_statistic(statistic, scored)
  given$statistic <- asked %||% "pearson"
  partial <- is_partial(given)
  if (partial && identical(asked, "difference")) {
    refuse_covariates(
      "`statistic = \"difference\"`",
      "Leave it out: the partial correlation tests the same difference."
    )
  }
  if ((is.function(asked) && !partial) || scored ||
    (identical(given$move, "both") && is.null(given$between))) {
    return(given)
  }
  warn_survival(given)
  labels <- side_labels(given, identical(asked, "difference"))
  if (length(labels) == 0L) {
    return(given)
  }
  levels <- lapply(labels, levels)
  if (partial) {
    asked <- given$statistic
  }
  if (is.null(asked) && length(intersect(levels$x, levels$y)) > 0L) {
    given$statistic <- "agreement"
    all <- code_labels(unlist(levels), "x` and `y", label_advice)$keys
    levels <- list(x = all, y = all)
  } else {
    given$statistic <- asked %||% "difference"
    Map(check_two_labels, levels, side_names(given$labels)[names(levels)])
  }
  given[names(labels)] <- Map(function(labels, levels) {
    stats::setNames(match(as.character(labels), levels), names(labels))
  }, labels, levels)
  given$levels <- levels
  given
}

# The sides that hold labels, as factors. A logical is a number, but if a
# `difference` is asked for, one on the right labels the groups.
side_labels <- function(given, difference) {
  grouping <- difference && is.logical(as_column(given$x))
  sides <- given[c("x", "y")[c(
    grouping || (is_labels(given$x) && is.null(given$terms)),
    is_labels(given$y)
  )]]
  Map(as_labels, sides, names(sides))
}

check_two_labels <- function(levels, name) {
  if (length(levels) != 2L) {
    stop_input(
      name, " has ", count_of(length(levels), "label"),
      if (length(levels) > 0L) c(", ", list_words(quote_values(levels))),
      ", but a difference needs two.",
      if (length(levels) > 2L) {
        c(
          " Choose two with `subset`. If they are numbers or have an order, ",
          "use `as.numeric()` or `ordered()`. To compare them all, give a ",
          "`statistic`, or use the coin package."
        )
      }
    )
  }
}
