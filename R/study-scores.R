# The user's `score`, called once for each pair that can occur.

# An n by m matrix of scores, or an array of k of them. Cells that are not
# `used` stay NA.
score_pairs <- function(sample, score, used, cl) {
  cells <- which(used, arr.ind = TRUE)
  x <- split_elements(sample$x, "x")
  y <- split_elements(sample$y, "y")
  values <- fold_chunks(
    nrow(cells), ceiling(nrow(cells) / 50), list(cl = cl), score_cells, score,
    combine = c,
    data_for = function(at) {
      # A worker gets only the elements that it needs.
      only <- function(all, needed) replace(all, -needed, list(NULL))
      cells <- cells[at, , drop = FALSE]
      list(cells = cells, x = only(x, cells[, 1L]), y = only(y, cells[, 2L]))
    }
  )
  k <- length(values[[1L]])
  odd <- which(lengths(values) != k)[1L]
  if (!is.na(odd)) {
    check_value(values[[odd]], "score", name_cell(cells[odd, ]), k)
  }
  scores <- matrix(NA_real_, length(used), k)
  scores[used, ] <- matrix(
    unlist(lapply(values, as.double)), ncol = k, byrow = TRUE
  )
  names <- list(
    element_names(sample$x), element_names(sample$y), value_names(values[[1L]])
  )
  shape <- shape_of(drop(values[[1L]]), 0L)
  kept <- if (k == 1L) 1:2 else 1:3
  structure(
    array(
      scores, c(dim(used), k)[kept],
      if (any(lengths(names[kept]) > 0L)) names[kept]
    ),
    grid = shape
  )
}

name_cell <- function(cell) {
  paste("element", cell[[1L]], "of `x` and element", cell[[2L]], "of `y`")
}

score_cells <- function(count, chunk, score) {
  data <- chunk$data
  lapply(seq_len(count), function(k) {
    cell <- data$cells[k, ]
    value <- blaming("score", function() name_cell(cell), {
      score(data$x[[cell[[1L]]]], data$y[[cell[[2L]]]])
    })
    check_value(value, "score", name_cell(cell), missing = TRUE)
    value
  })
}

# A list of the elements, rows, or slices along the first dimension.
split_elements <- function(x, arg) {
  if (inherits(x, "dist")) {
    stop_input("`score` cannot take a `dist`, and `", arg, "` is one.")
  }
  lapply(seq_len(NROW(x)), function(i) {
    if (length(dim(x)) < 2L) {
      return(if (is.list(x)) x[[i]] else unname(x[i]))
    }
    slice <- take_along(x, i)
    if (is.data.frame(x)) {
      slice
    } else if (is.matrix(x)) {
      stats::setNames(bare(slice), colnames(x))
    } else {
      array(slice, dim(x)[-1L], dimnames(x)[-1L])
    }
  })
}

scores_sample <- function(x) {
  check_numeric_columns(x, "x", advice_on_row_names)
  scores <- as_numbers(check_given(x, "x"))
  size <- dim(scores)
  if (length(size) < 2L || size[2L] < size[1L] || any(size == 0L)) {
    stop_input(
      "Without `y`, `x` must be a square matrix of scores, or one with more ",
      "columns than rows, or an array of such. It is ", describe(x), ".",
      if (inherits(x, "dist")) " For pairs from one pool, use `pairing_test()`."
    )
  }
  warn_row_numbers(scores)
  rows <- element_names(scores)
  columns <- column_names(scores)
  if (is_reordered(columns, rows)) {
    warn(
      "The columns of `x` have the names of its rows in another order, but ",
      "the diagonal was taken as the real pairs. To pair by name, give `x[, ",
      "rownames(x)]`. To keep the diagonal, give `unname(x)`."
    )
  }
  with_scores(list(named = list("`x`" = rows, "`x`" = columns)), scores)
}

with_scores <- function(sample, scores) {
  flat <- is.matrix(scores)
  grid <- attr(scores, "grid")
  shape <- shape_of(scores, 2L)
  if (!is.null(grid)) {
    attr(scores, "grid") <- NULL
  } else if (flat || !is.null(shape)) {
    named <- !is.null(dimnames(scores))
    names <- dimnames(scores)[1:2] %||% list(NULL, NULL)
    names <- c(names, list(grid_names(shape)))
    dim(scores) <- c(dim(scores)[1:2], prod(shape$dim))
    dimnames(scores) <- if (named || !is.null(names[[3L]])) names
  }
  fields <- list(
    form = "scores", x = scores, y = NULL, flat = flat, shape = shape,
    grid = grid, n = nrow(scores), m = ncol(scores)
  )
  replace(sample, names(fields), fields)
}

# The scores in the shape that the user knows.
plain_scores <- function(sample) {
  names <- dimnames(sample$x)[1:2]
  if (sample$flat) {
    return(matrix(sample$x, sample$n, dimnames = names))
  }
  if (is.null(sample$shape)) {
    return(sample$x)
  }
  array(
    sample$x, c(sample$n, sample$m, sample$shape$dim),
    c(names %||% list(NULL, NULL), sample$shape$names)
  )
}
