# The plot of a test of several outcomes.

#' @rdname derange_tests
#' @export
plot.derange_tests <- function(x, ..., level = 0.05) {
  if (!is_whole_table(x)) {
    return(NextMethod())
  }
  if (!is.numeric(level) || length(level) != 1L || is.na(level)) {
    stop_input("`level` must be one number, not ", describe(level), ".")
  }
  band <- attr(x, "band")
  rows <- match(x$outcome, band$outcome)
  shown <- list(
    observed = x$observed, low = band$low[rows], high = band$high[rows],
    label = attr(x, "statistic")
  )
  if (!any(is.finite(unlist(shown[1:3])))) {
    stop_input("No outcome has a finite value to plot.")
  }
  marked <- x$p.adjusted <= level & !is.na(x$p.adjusted)
  shape <- attr(x, "shape")
  if (length(shape$dim) >= 2L && identical(rows, seq_len(prod(shape$dim)))) {
    plot_map(as_z_scores(shown)$observed, marked, shape, level, ...)
  } else {
    # A band that is a small part of the range of all bands could not be seen.
    widths <- shown$high - shown$low
    span <- diff(range(shown$low, shown$high, finite = TRUE))
    narrow <- any(widths > 0 & widths < span / 12, na.rm = TRUE)
    plot_bands(x, if (narrow) as_z_scores(shown) else shown, marked, level, ...)
  }
  invisible(x)
}

# Do the attributes of `x` still describe its rows? Taking columns loses the
# attributes. Stacking tables keeps those of the first one only. The `band` of a
# result from version 1.1.0 has no `observed`.
is_whole_table <- function(x) {
  columns <- c("outcome", "observed", "mismatched", "p.value", "p.adjusted")
  band <- attr(x, "band")
  if (is.null(band) || nrow(x) == 0L || !all(columns %in% names(x))) {
    return(FALSE)
  }
  rows <- match(x$outcome, band$outcome)
  once <- !anyNA(rows) && !anyDuplicated(rows)
  once && (is.null(band$observed) ||
    identical(band$observed[rows], x$observed))
}

as_z_scores <- function(shown) {
  reach <- stats::qnorm(0.975)
  centre <- shown$low / 2 + shown$high / 2
  z <- reach * (shown$observed - centre) / (shown$high - centre)
  known <- ifelse(is.finite(z), 1, NA)
  list(
    observed = z * known, low = -reach * known, high = reach * known,
    label = paste("z-score of", shown$label)
  )
}

plot_bands <- function(x, shown, marked, level, ...) {
  at <- seq_len(nrow(x))
  span <- range(shown$observed, shown$low, shown$high, finite = TRUE)
  plot_with(
    graphics::plot, ...,
    .defaults = list(
      x = at, y = shown$observed, type = "n", xaxt = "n",
      xlim = range(at) + c(-0.5, 0.5), ylim = span + c(0, 0.2) * diff(span),
      xlab = "Outcome", ylab = shown$label,
      main = "Real pairs against their null"
    )
  )
  whole_axis(at, ..., labels = x$outcome)
  shades <- c("#E3ECF5", "#FBDDC4")
  clustered <- which(!is.na(x[["cluster"]]))
  if (length(clustered) > 0L) {
    shade <- shades[1L + marked[clustered]]
    graphics::rect(
      clustered - 0.5, graphics::par("usr")[3L], clustered + 0.5,
      span[2L] + 0.04 * diff(span), col = shade, border = shade
    )
  }
  half <- if (nrow(x) <= 30L) 0.35 else 0.5
  graphics::rect(
    at - half, shown$low, at + half, shown$high, col = "grey85",
    border = "grey85"
  )
  graphics::points(
    at, shown$observed,
    pch = ifelse(marked, 19, 1), col = ifelse(marked, accent, "grey30"),
    cex = if (nrow(x) > 100L) 0.6 else 1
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

# The values of a grid as one matrix. Past two dimensions, its layers stand one
# above another, with a row of `gap` between them.
stack_layers <- function(values, size, gap) {
  layers <- array(gap, c(size[1L] + 1L, size[2L], prod(size[-(1:2)])))
  layers[seq_len(size[1L]), , ] <- values
  stacked <- matrix(aperm(layers, c(1L, 3L, 2L)), ncol = size[2L])
  stacked[-nrow(stacked), , drop = FALSE]
}

# The first dimension runs up the page, and the second, often time, along it.
plot_map <- function(z, marked, shape, level, ...) {
  size <- shape$dim
  z <- stack_layers(z, size, NA)
  limit <- max(abs(z), 2, na.rm = TRUE)
  colours <- grDevices::hcl.colors(51L, "Blue-Red 3")
  titles <- c(names(shape$names), "", "", "")[1:3]
  unnamed <- c("First dimension", "Second dimension", "layer")
  titles[titles == ""] <- unnamed[titles == ""]
  layered <- nrow(z) > size[1L]
  plot_with(
    graphics::image, ...,
    .defaults = list(
      x = seq(0.5, size[2L] + 0.5), y = seq(0.5, nrow(z) + 0.5), z = t(z),
      zlim = c(-limit, limit), col = colours,
      ylim = c(0.5, 0.5 + 1.14 * nrow(z)), xaxt = "n", yaxt = "n",
      xlab = titles[2L], main = "z-scores of the real pairs",
      ylab = paste0(titles[1L], if (layered) paste(", in each", titles[3L]))
    )
  )
  names_of <- function(k) shape$names[[k]] %||% seq_len(size[k])
  whole_axis(seq_len(size[2L]), ..., labels = names_of(2L))
  if (layered) {
    starts <- seq(0, nrow(z), by = size[1L] + 1L)
    graphics::abline(h = starts[-1L], col = "grey60")
    layers <- do.call(
      paste, expand.grid(lapply(seq_along(size)[-(1:2)], names_of))
    )
    graphics::axis(2L, starts + (size[1L] + 1) / 2, layers, tick = FALSE)
  } else {
    whole_axis(seq_len(size[1L]), ..., labels = names_of(1L), .side = 2L)
  }
  # An edge is drawn wherever a marked cell meets one that is not.
  marked <- stack_layers(marked, size, FALSE)
  inside <- rbind(FALSE, cbind(FALSE, marked, FALSE), FALSE)
  flat <- which(diff(inside) != 0, arr.ind = TRUE)
  upright <- which(diff(t(inside)) != 0, arr.ind = TRUE)
  graphics::segments(
    c(flat[, 2L] - 1.5, upright[, 1L] - 0.5),
    c(flat[, 1L] - 0.5, upright[, 2L] - 1.5),
    c(flat[, 2L] - 0.5, upright[, 1L] - 0.5),
    c(flat[, 1L] - 0.5, upright[, 2L] - 0.5),
    lwd = 1.5
  )
  top_legend(
    c(sprintf("z = %.1f", c(-limit, limit)), paste("adjusted p <=", level)),
    pch = c(15, 15, 0), pt.cex = 2, col = c(colours[c(1L, 51L)], "black")
  )
}
