# Prints, plots and tidies the result of a test of one outcome.

#' @export
print.derange_test <- function(x, ...) {
  lead <- attr(x, "lead")
  if (is.null(lead) || is.null(x[["effect"]])) {
    NextMethod()
  } else {
    digits <- max((list(...)$digits %||% getOption("digits")) - 3L, 1L)
    statistic <- c(
      paste(label_of_statistic(x), "=", format(x$statistic, digits = digits)),
      if (shows_mismatched(x)) {
        paste("mismatched mean =", format(x$estimate[[2L]], digits = digits))
      }
    )
    print_heading(
      x$method, effect_sentence(x, lead, digits), x$data.name,
      if (lead$compared) toString(statistic),
      paste0(
        format_count(x$parameter), " ", names(x$parameter), "; alternative: ",
        x$alternative
      )
    )
  }
  print_words(x)
  invisible(x)
}

# broom has a method for any `htest`. Without broom, give the same columns.
#' @exportS3Method generics::tidy
tidy.derange_test <- function(x, ...) { # nolint: object_name_linter.
  table <- if (isNamespaceLoaded("broom")) {
    NextMethod()
  } else {
    data.frame(c(
      list(estimate1 = x$estimate[[1L]], estimate2 = x$estimate[[2L]]),
      lapply(x[c("statistic", "p.value", "parameter")], unname),
      conf.low = x[["conf.int"]][1L], conf.high = x[["conf.int"]][2L],
      x[c("method", "alternative")]
    ))
  }
  table[["estimate"]] <- x[["effect"]]
  table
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
  marks <- x$estimate[seq_len(1L + shows_mismatched(x))]
  keys <- seq_along(marks)
  ticks <- pretty(range(bars$breaks, marks, finite = TRUE))
  plot_with(
    graphics::plot, ...,
    .defaults = list(
      x = bars, xlim = range(ticks),
      xaxp = if (is.null(list(...)$xlim)) c(range(ticks), length(ticks) - 1),
      yaxt = "n",
      ylim = c(0, 1.25 * max(bars$counts)), col = "grey80", border = "white",
      xlab = label_of_statistic(x),
      ylab = paste("Number of", names(x$parameter)),
      main = paste("Null distribution, p =", format.pval(x$p.value, digits = 2))
    )
  )
  counts <- pretty(c(0, max(bars$counts)))
  whole_axis(counts[counts %% 1 == 0], ..., .side = 2L)
  top <- 1.05 * max(bars$counts)
  colours <- c(accent, "grey30")[keys]
  graphics::segments(marks, 0, marks, top, col = colours, lty = keys, lwd = 2)
  top_legend(
    c("observed", "mismatched mean")[keys], col = colours, lty = keys, lwd = 2
  )
  invisible(x)
}
