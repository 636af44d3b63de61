# The plots of a test of several outcomes or terms.

#' @rdname derange_tests
#' @export
plot.derange_tests <- function(x, ..., level = 0.05) {
  if (!is_whole_table(x)) {
    return(NextMethod())
  }
  if (!is.numeric(level) || length(level) != 1L || is.na(level)) {
    stop_input("`level` must be one number, not ", describe(level), ".")
  }
  shown <- values_to_plot(x)
  if (!any(is.finite(shown$observed))) {
    stop_input("No outcome has a finite value to plot.")
  }
  terms <- attr(x, "tested")
  outcomes <- nrow(attr(x, "band")) / max(length(terms), 1L)
  shown$marked <- x$p.adjusted <= level & !is.na(x$p.adjusted)
  if (outcomes == 1L && "effect" %in% names(x)) {
    plot_effects(x, shown$marked, level, ...)
  } else if (outcomes == 1L || is.null(terms)) {
    plot_outcomes(shown, x, level, ...)
  } else {
    plot_by_term(shown, x, level, ...)
  }
  invisible(x)
}

# A row for each row of `x`, with its effect if it has one, and otherwise its
# statistic:
#
# observed, low, high  that value, and its null band
# from, to             its confidence interval, or NA
# place, name, cluster which outcome it is
values_to_plot <- function(x) {
  band <- attr(x, "band")
  rows <- match(x$outcome, band$outcome)
  effect <- "effect" %in% names(x) && any(is.finite(band$effect_low))
  ends <- if (effect) c("effect_low", "effect_high") else c("low", "high")
  data.frame(
    observed = x[[if (effect) "effect" else "observed"]],
    low = band[[ends[1L]]][rows], high = band[[ends[2L]]][rows],
    from = x[["conf.low"]] %||% NA, to = x[["conf.high"]] %||% NA, place = rows,
    name = attr(x, "shown")[rows] %||% x$outcome,
    cluster = x[["cluster"]] %||% NA,
    label = if (effect) "effect" else label_of_statistic(x)
  )
}

# A panel for each term, one above another.
plot_by_term <- function(shown, x, level, ...) {
  terms <- attr(x, "tested")
  term <- (shown$place - 1L) %% length(terms) + 1L
  shown$place <- (shown$place - 1L) %/% length(terms) + 1L
  ends <- nchar(shown$name) - nchar(terms[term]) - nchar(" ~ ")
  shown$name <- substr(shown$name, 1L, ends)
  panels <- sort(unique(term[is.finite(shown$observed)]))
  count <- min(length(panels), 6L)
  old <- graphics::par(
    mfrow = c(ceiling(count / (1 + (count > 3L))), 1L + (count > 3L)),
    mar = c(4, 4, 2, 1) + 0.1
  )
  on.exit(graphics::par(old))
  for (k in panels) {
    plot_outcomes(shown[term == k, ], x, level, ..., .term = terms[k])
  }
}

plot_outcomes <- function(shown, x, level, ..., .term = NULL) {
  shape <- attr(x, "shape")
  if (length(shape$dim) >= 2L && nrow(shown) == prod(shape$dim) &&
    !is.unsorted(shown$place)) {
    main <- paste("z-scores of", .term %||% "the real pairs")
    z <- as_z_scores(shown)$observed
    return(plot_map(z, shown$marked, shape, level, ..., .main = main))
  }
  # A band that is a small part of the range of all bands could not be seen.
  widths <- shown$high - shown$low
  span <- diff(range(shown$low, shown$high, finite = TRUE))
  narrow <- any(widths > 0 & widths < span / 12, na.rm = TRUE)
  series <- nrow(shown) > 30L || !all(is.na(shown$cluster))
  if (narrow && !(series && shown$label[1L] == "effect")) {
    shown <- as_z_scores(shown)
  }
  main <- if (!is.null(.term)) {
    .term
  } else if (is.null(attr(x, "lead"))) {
    "Real pairs against their null"
  } else {
    "Each effect against its null"
  }
  plot_bands(shown, level, ..., .main = main)
}

as_z_scores <- function(shown) {
  reach <- stats::qnorm(0.975)
  centre <- shown$low / 2 + shown$high / 2
  z <- reach * (shown$observed - centre) / (shown$high - centre)
  known <- ifelse(is.finite(z), 1, NA)
  shown[c("observed", "low", "high", "from", "to", "label")] <- list(
    z * known, -reach * known, reach * known, NA, NA,
    paste("z-score of", shown$label)
  )
  shown
}

plot_bands <- function(shown, level, ..., .main) {
  at <- seq_len(nrow(shown))
  marked <- shown$marked
  values <- unlist(shown[c("observed", "low", "high", "from", "to")])
  span <- range(values, finite = TRUE)
  plot_with(
    graphics::plot, ...,
    .defaults = list(
      x = at, y = shown$observed, type = "n", xaxt = "n",
      xlim = range(at) + c(-0.5, 0.5),
      ylim = span + c(0, 0.04 + legend_room()) * diff(span),
      xlab = "Outcome", ylab = shown$label[1L], main = .main
    )
  )
  series_axis(at, shown$name, ...)
  shades <- c("#E3ECF5", "#FBDDC4")
  clustered <- which(!is.na(shown$cluster))
  bottom <- graphics::par("usr")[3L]
  top <- span[2L] + 0.04 * diff(span)
  if (length(clustered) > 0L) {
    shade <- shades[1L + marked[clustered]]
    graphics::rect(
      clustered - 0.5, bottom, clustered + 0.5, top, col = shade, border = shade
    )
  }
  half <- if (length(at) <= 30L) 0.35 else 0.5
  graphics::rect(
    at - half, shown$low, at + half, shown$high, col = "grey85",
    border = "grey85"
  )
  colours <- ifelse(marked, accent, "grey30")
  graphics::segments(
    at, pmax(shown$from, bottom), at, pmin(shown$to, top),
    col = grDevices::adjustcolor(colours, if (half < 0.5) 1 else 0.4)
  )
  graphics::points(
    at, shown$observed,
    pch = ifelse(marked, 19, 1), col = colours,
    cex = if (length(at) > 100L) 0.6 else 1
  )
  graphics::box()
  keys <- seq_len(3L + any(!marked[clustered]))
  top_legend(
    c(
      "null band", "observed", paste("adjusted p <=", level), "other clusters"
    )[keys],
    pch = c(15, 1, 19, 15)[keys], pt.cex = c(2, 1, 1, 2)[keys],
    col = c("grey85", "grey30", accent, shades[1L])[keys]
  )
}

# Outcomes that are named by evenly spaced numbers, such as times, get ticks at
# round values of those.
series_axis <- function(at, names, ...) {
  times <- suppressWarnings(as.numeric(names))
  steps <- diff(times)
  if (length(at) <= 12L || anyNA(times) || steps[1L] <= 0 ||
    any(abs(steps - steps[1L]) > 0.05 * steps[1L])) {
    return(whole_axis(at, ..., labels = names))
  }
  ticks <- pretty(times)
  places <- 1 + (ticks - times[1L]) / mean(steps)
  whole_axis(places, ..., labels = format(ticks, trim = TRUE))
}

# The terms of a regression, from the top down, with their figures at the right.
plot_effects <- function(x, marked, level, ...) {
  at <- rev(seq_len(nrow(x)))
  from <- x[["conf.low"]]
  to <- x[["conf.high"]]
  number <- function(x) vapply(x, format, "", digits = 3L, scientific = 4L)
  figures <- paste0(number(x$effect), if (!is.null(from)) {
    paste0(" (", number(from), " to ", number(to), ")")
  })
  figures[is.na(x$effect)] <- "not tested"
  lines_for <- function(text) {
    inches <- max(graphics::strwidth(text, "inches", cex = 0.85))
    min(inches, graphics::par("fin")[1L] / 3) / graphics::par("csi") + 1.2
  }
  margins <- c(4.1, lines_for(x$outcome), 3.1, lines_for(figures))
  old <- graphics::par(mar = margins)
  on.exit(graphics::par(old))
  outcome <- gsub("`", "", attr(x, "lead")$outcome)
  plot_with(
    graphics::plot, ...,
    .defaults = list(
      x = x$effect, y = at, type = "n", yaxt = "n", ylab = "",
      xlim = range(0, x$effect, from, to, finite = TRUE),
      ylim = 0.5 + c(0, 1 + legend_room()) * nrow(x),
      main = paste("Effects on", outcome),
      xlab = paste0("Coefficient", if (!is.null(from)) {
        paste0(", with its ", 100 * attr(x, "conf.level"), "% interval")
      })
    )
  )
  for (side in c(2L, 4L)) {
    labels <- if (side == 2L) x$outcome else figures
    graphics::mtext(labels, side, 0.5, at = at, las = 1, cex = 0.85)
  }
  graphics::segments(0, 0, 0, nrow(x) + 0.3, col = "grey60", lty = 2)
  colours <- ifelse(marked, accent, "grey30")
  if (!is.null(from)) {
    edges <- graphics::par("usr")[1:2]
    graphics::segments(
      pmax(from, min(edges)), at, pmin(to, max(edges)), at,
      col = colours, lwd = 2
    )
  }
  fill <- ifelse(marked, accent, "white")
  graphics::points(x$effect, at, pch = 21, col = colours, bg = fill)
  top_legend(paste("adjusted p <=", level), pch = 19, col = accent)
}
