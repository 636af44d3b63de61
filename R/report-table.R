# The result of a test of several outcomes.

tests_result <- function(scorer, found, about, plan) {
  outcome <- outcome_names(scorer$about$outcomes, scorer$k)
  outcome <- if (is.character(outcome)) make.unique(outcome) else outcome
  if (!found$unmoved) {
    warn_faults(outcome, found$faults)
  }
  shown <- function(sums) {
    replace(scorer$offset + scorer$scale * sums, is.na(found$p.value), NA)
  }
  reach <- stats::qnorm(0.975) * found$sd
  about$band <- data.frame(
    outcome, observed = shown(scorer$observed),
    low = shown(found$centre - reach), high = shown(found$centre + reach)
  )
  result <- data.frame(
    outcome,
    observed = shown(scorer$observed), mismatched = shown(found$mismatched),
    p.value = found$p.value, p.adjusted = found$p.adjusted
  )
  if (plan$adjust == "cluster") {
    result[c("cluster", "mass")] <- found[c("cluster", "mass")]
    about$threshold <- found$threshold
  }
  about$shape <- scorer$about$shape
  about$tested <- scorer$about$terms
  attributes(result) <- c(
    attributes(result), about,
    list(statistic = scorer$about$name, adjust = plan$adjust)
  )
  class(result) <- c("derange_tests", "data.frame")
  result
}

warn_faults <- function(outcome, faults) {
  of <- function(fault) list_words(quote_values(outcome[faults %in% fault]))
  if (any(!faults %in% c(NA, "fixed"))) {
    warn(
      "Some outcomes cannot be tested, and the others were tested ",
      "without them.",
      if ("constant" %in% faults) c(" Constant: ", of("constant"), "."),
      if ("explained" %in% faults) {
        c(" Wholly explained by what was allowed for: ", of("explained"), ".")
      },
      if ("missing" %in% faults) {
        c(
          " Missing or infinite: ", of("missing"), ". `na.rm = TRUE` drops ",
          "incomplete pairs from all outcomes."
        )
      }
    )
  }
}

plain_table <- function(x) list2DF(as.list(x)[names(x)])

#' @export
rbind.derange_tests <- function(...) {
  do.call(rbind, lapply(list(...), function(part) {
    if (inherits(part, "derange_tests")) plain_table(part) else part
  }))
}

#' @exportS3Method generics::tidy
tidy.derange_tests <- function(x, ...) { # nolint: object_name_linter.
  plain_table(x)
}

#' Print and plot a test of several outcomes
#'
#' `print()` shows the test and its table. Of more than `most` outcomes, it
#' shows those with the smallest p-values. With `adjust = "cluster"` it shows a
#' row for each cluster, whose `sign` is `+` if it lies above the null and `-`
#' if below. `as.data.frame()` gives the outcomes.
#'
#' `plot()` shows each observed value against a grey band, which is the null's
#' mean give or take 1.96 standard deviations. One outcome in 20 leaves that
#' band by chance. Those that survive adjustment are filled in, and clusters are
#' shaded. Outcomes in very different units are shown as z-scores. So are those
#' on a grid, as a map on which such clusters are outlined. A grid of three
#' dimensions has a map for each layer, one above another.
#'
#' `generics::tidy()`, which `broom` uses, gives the table as a plain data
#' frame.
#'
#' @param x A result of [derangement_test()] or [pairing_test()] with several
#'   outcomes.
#' @param ... For `plot()`, graphical parameters.
#' @param most A whole number: the most rows to print.
#' @param level A number: the adjusted p-value up to which an outcome is marked.
#' @return `x`, invisibly.
#' @examples
#' # Which of a flower's measures go with the length of its sepal?
#' set.seed(1)
#' setosa <- iris[iris$Species == "setosa", ]
#' tests <- derangement_test(setosa$Sepal.Length, setosa[2:4])
#' tests
#' plot(tests)
#' @rdname derange_tests
#' @export
print.derange_tests <- function(x, ..., most = 20) {
  if (!is_whole_table(x)) {
    return(NextMethod())
  }
  most <- check_whole(most, "most", 1, Inf)
  cat(
    "", strwrap(attr(x, "method"), prefix = "\t"), "",
    paste("data: ", attr(x, "data.name")),
    paste0(
      attr(x, "statistic"), " of ", count_of(nrow(attr(x, "band")), "outcome"),
      ", ", format_count(attr(x, "parameter")), " ", names(attr(x, "parameter"))
    ),
    paste0(
      "alternative: ", attr(x, "alternative"), "; adjustment: ",
      attr(x, "adjust")
    ), "",
    sep = "\n"
  )
  print_words(x)
  table <- as.data.frame(x)
  band <- attr(x, "band")
  at <- match(x$outcome, band$outcome)
  table$outcome <- attr(x, "shown")[at] %||% x$outcome
  if (all(c("cluster", "mass") %in% names(x))) {
    above <- x$observed > band$low[at] / 2 + band$high[at] / 2
    print_clusters(table, above, attr(x, "threshold"), most)
    return(invisible(x))
  }
  rows <- sort(utils::head(order(x$p.adjusted, x$p.value), min(most, nrow(x))))
  print(table[rows, ], digits = 3, row.names = FALSE)
  if (nrow(x) > most) {
    cat("and", format_count(nrow(x) - most), "more, with larger p-values\n")
  }
  invisible(x)
}

# A row for each cluster, the heaviest first. `above` says of each outcome
# whether it lies above the mean of its null.
print_clusters <- function(x, above, threshold, most) {
  rows <- split(seq_len(nrow(x)), x$cluster)
  cat(
    count_of(length(rows), "cluster"), " of z-scores beyond ",
    format(threshold, digits = 3), "\n",
    sep = ""
  )
  if (length(rows) == 0L) {
    return(invisible())
  }
  first <- vapply(rows, min, 0L)
  clusters <- data.frame(
    cluster = x$cluster[first], sign = ifelse(above[first], "+", "-"),
    outcomes = lengths(rows),
    first = x$outcome[first], last = x$outcome[vapply(rows, max, 0L)],
    mass = x$mass[first], p.adjusted = x$p.adjusted[first]
  )
  shown <- utils::head(order(-clusters$mass), min(most, length(rows)))
  print(clusters[shown, ], digits = 3, row.names = FALSE)
  if (length(rows) > most) {
    cat("and", format_count(length(rows) - most), "more, with less mass\n")
  }
}
