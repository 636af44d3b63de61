# The result of a randomisation test.

# `found` is the comparison, with the `mismatched` mean. `counted` is what the
# null consists of, and `extra` holds whatever else the result keeps. `words`
# are paragraphs for print(), which say what was tested and what was moved.
# `printed` is NULL, or what to print in place of the outcomes' names.
test_result <- function(scorer, found, plan, title, counted, data_name,
                        extra = NULL, words = NULL, printed = NULL) {
  null <- found$null
  about <- list(
    parameter = stats::setNames(null$count, counted),
    alternative = plan$alternative,
    method = paste(if (null$listed) "Enumerated" else "Monte Carlo", title),
    data.name = data_name
  )
  if (scorer$k > 1L) {
    about$words <- words
    about$shown <- printed
    return(tests_result(scorer, found, c(about, extra), plan))
  }
  shown <- function(sums) scorer$offset + scorer$scale * sums
  observed <- shown(scorer$observed)
  structure(
    c(
      list(statistic = stats::setNames(observed, scorer$about$name)), about[1L],
      list(
        p.value = found$p.value,
        estimate = c(observed = observed, mismatched = shown(found$mismatched))
      ),
      about[-1L], list(null.distribution = shown(drop(null$values))), extra
    ),
    words = words, class = c("derange_test", "htest")
  )
}

#' @export
print.derange_test <- function(x, ...) {
  NextMethod()
  print_words(x)
  invisible(x)
}

# broom has a method for any `htest`. Without broom, give the same columns.
#' @exportS3Method generics::tidy
tidy.derange_test <- function(x, ...) { # nolint: object_name_linter.
  if (isNamespaceLoaded("broom")) {
    return(NextMethod())
  }
  data.frame(
    estimate1 = x$estimate[[1L]], estimate2 = x$estimate[[2L]],
    lapply(x[c("statistic", "p.value", "parameter")], unname),
    x[c("method", "alternative")]
  )
}

#' @rdname derangement_test
#' @export
plot.derange_test <- function(x, ...) {
  values <- x$null.distribution[is.finite(x$null.distribution)]
  if (length(values) == 0L) {
    stop_input("The null distribution has no finite values to plot.")
  }
  bars <- graphics::hist(
    values, breaks = min(40, 2 * length(values)), plot = FALSE
  )
  ticks <- pretty(range(bars$breaks, x$estimate, finite = TRUE))
  plot_with(
    graphics::plot, ...,
    .defaults = list(
      x = bars, xlim = range(ticks),
      xaxp = if (is.null(list(...)$xlim)) c(range(ticks), length(ticks) - 1),
      yaxt = "n",
      ylim = c(0, 1.25 * max(bars$counts)), col = "grey80", border = "white",
      xlab = names(x$statistic), ylab = paste("Number of", names(x$parameter)),
      main = paste("Null distribution, p =", format.pval(x$p.value, digits = 2))
    )
  )
  counts <- pretty(c(0, max(bars$counts)))
  whole_axis(counts[counts %% 1 == 0], ..., .side = 2L)
  top <- 1.05 * max(bars$counts)
  graphics::segments(
    x$estimate, 0, x$estimate, top,
    col = c(accent, "grey30"), lty = 1:2, lwd = 2
  )
  top_legend(
    c("real pairs", "mismatched mean"),
    col = c(accent, "grey30"), lty = 1:2, lwd = 2
  )
  invisible(x)
}

# Warns of a null that cannot move. Every test calls this on what
# compare_with_null() has `found`. `held` ends the sentence "No rearrangement
# changes the statistic, ...", as in "because people move only within `sex`".
# `remedy` is NULL or whole sentences. Neither is evaluated unless it is shown.
warn_unmoved <- function(found, held, remedy = NULL) {
  if (found$unmoved) warn_held(held, remedy)
}

# `fixed` names the tests that are meant, if not all are.
warn_held <- function(held, remedy, fixed = NULL) {
  some <- length(fixed) > 0L
  warn(
    "No rearrangement changes the statistic",
    if (some) c(" of ", list_words(quote_values(fixed))), ", ", held, ". So ",
    "the test can find nothing", if (some) " there, and gives no p-value", ".",
    if (!is.null(remedy)) c(" ", remedy)
  )
}

print_words <- function(x) {
  if (!is.null(attr(x, "words"))) {
    cat(strwrap(attr(x, "words"), exdent = 2L), "", sep = "\n")
  }
}
