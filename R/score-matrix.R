# The mean of a matrix of scores.

# `scores` is an n by m by k array. Only the cells marked in `used` can enter a
# statistic, so no other may affect the result.
matrix_scorer <- function(scores, used) {
  size <- dim(scores)
  sheets <- lapply(seq_len(size[3L]), function(k) {
    sheet <- replace(matrix(as.double(scores[, , k]), size[1L]), !used, 0)
    bad <- which(!is.finite(sheet))[1L]
    if (!is.na(bad) && size[3L] == 1L) {
      stop_not_finite(sheet, bad, "x")
    }
    c(shift_rows(if (is.na(bad)) sheet else 0 * used, used), bad = !is.na(bad))
  })
  part <- function(name) unlist(lapply(sheets, `[[`, name))
  list(
    name = "mean score", kind = "scores", n = size[1L], m = size[2L],
    k = size[3L], outcomes = dimnames(scores)[[3L]],
    faults = ifelse(part("bad"), "missing", NA_character_),
    x = array(part("x"), size), offset = part("offset"), scale = part("scale"),
    tolerance = part("tolerance"), relative = epsilon * (size[1L] + 16)
  )
}

# Every sum takes one cell from each row, so subtracting a constant from a row
# changes all sums alike. Each row is shifted towards 0 until one cell gets
# there, which makes no cell larger. The rounding of a sum is then bounded by
# the size of the sum, and by how much its positive and negative terms can
# cancel.
shift_rows <- function(sheet, used) {
  n <- nrow(sheet)
  magnitude <- magnitude_of(max(abs(sheet)))
  sheet <- sheet / magnitude
  highest <- function(cells) {
    cells[!used] <- -Inf
    cells[cbind(seq_len(n), max.col(cells, "first"))]
  }
  high <- highest(sheet)
  low <- -highest(-sheet)
  shift <- pmax(low, 0) + pmin(high, 0)
  cancelled <- min(sum(high - shift), sum(shift - low))
  list(
    x = (sheet - shift) * used, offset = mean(shift) * magnitude,
    scale = magnitude / n,
    tolerance = epsilon * (2 * sum(abs(shift)) + 2 * (n + 16) * cancelled)
  )
}
