# The plot of outcomes that lie on a grid.

# The values of a grid as one matrix. Past two dimensions, its layers stand one
# above another, with a row of `gap` between them.
stack_layers <- function(values, size, gap) {
  layers <- array(gap, c(size[1L] + 1L, size[2L], prod(size[-(1:2)])))
  layers[seq_len(size[1L]), , ] <- values
  stacked <- matrix(aperm(layers, c(1L, 3L, 2L)), ncol = size[2L])
  stacked[-nrow(stacked), , drop = FALSE]
}

# The first dimension runs up the page, and the second, often time, along it.
plot_map <- function(z, marked, shape, level, ..., .main) {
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
      ylim = 0.5 + c(0, 1 + legend_room()) * nrow(z), xaxt = "n", yaxt = "n",
      xlab = titles[2L], main = .main,
      ylab = paste0(titles[1L], if (layered) paste(", in each", titles[3L]))
    )
  )
  names_of <- function(k) shape$names[[k]] %||% seq_len(size[k])
  series_axis(seq_len(size[2L]), names_of(2L), ...)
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
