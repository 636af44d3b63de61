# The cells of tables of objects, as the rows of a model.

# The cells between two strata move only among themselves, and so are a stratum.
cell_parts <- function(study) {
  tested <- study$terms %||% study["x"]
  tables <- c(study["y"], tested, study$covariates)
  directed <- any(vapply(tables, is_directed, NA))
  cells <- lapply(tables, cells_of_objects, directed)
  gaps <- check_cells(if (is_partial(study)) cells else rev(cells), study)
  both <- function(a, b) {
    if (directed) a * study$n + b else pmin(a, b) * study$n + pmax(a, b)
  }
  stratum <- study$stratum
  terms <- cells[1L + seq_along(tested)]
  list(
    y = one_column(cells[[1L]]),
    x = if (is.null(study$terms)) one_column(terms[[1L]]),
    terms = if (!is.null(study$terms)) terms,
    covariates = cells[-seq_len(1L + length(tested))],
    stratum = if (max(stratum) == 1L) {
      1L
    } else {
      cells_of_objects(outer(stratum + 0, stratum, both), directed)
    },
    triangles = 1L + directed, gaps = gaps
  )
}

# The cells of n objects as a square matrix, and then its transpose if they are
# `directed`.
squares_of <- function(cells, n, directed) {
  if (!directed) {
    return(.Call(C_square, cells, cells, n))
  }
  halves <- matrix(cells, ncol = 2L)
  square <- .Call(C_square, halves[, 1L], halves[, 2L], n)
  c(square, t(square))
}
