# Two tables of objects against objects: Mantel's test, or QAP. Each is a `dist`
# or a square matrix, and a rearrangement moves its rows and columns together.

# For `move = "both"`, and for the matrices that `between` has made.
with_object_tables <- function(study) {
  x <- study$x
  y <- study$y
  if (is.null(y) || !is.null(study$score)) {
    stop_input(
      "`move = \"both\"` needs two square matrices as `x` and `y`, and ",
      "takes no `score`."
    )
  }
  if (!is_dist(x) && !is_dist(y) && NCOL(x) == 1L && NCOL(y) == 1L) {
    stop_input(
      "With `move = \"both\"`, `x` or `y` must be a square numeric matrix or ",
      "a `dist`. For a table with a row for each pair of objects, give ",
      "`between`."
    )
  }
  x <- object_table(x, "`x`")
  y <- object_table(y, "`y`")
  n <- vapply(list(x, y), count_paired, 0, "x")
  if (n[1L] != n[2L]) {
    stop_input(
      "`x` and `y` must be over the same objects, but have ", n[1L], " and ",
      n[2L], "."
    )
  }
  names <- check_object_names(list("`x`" = x, "`y`" = y))
  revise(
    study,
    x = x, y = y, n = n[1L], m = n[1L], named = list("`x`" = names),
    halves = if (is.null(study$between)) half_filled(list(x = x, y = y))
  )
}

# A `dist` or a square matrix of doubles. `name` is for errors.
object_table <- function(x, name) {
  if (is_dist(x)) {
    return(x)
  }
  if (is_labels(x) || is_number_like(as_column(x))) {
    return(distances_of(x, name))
  }
  check_numeric_columns(x, gsub("`", "", name), advice_on_row_names)
  table <- as_numbers(x)
  if (!is.matrix(table) || nrow(table) != ncol(table)) {
    stop_input(
      "To move whole objects, ", name, " must be a square numeric matrix, a ",
      "`dist`, or a vector with a value for each object, not ", describe(x), "."
    )
  }
  table
}

# Two numbers are as far apart as their difference. Two labels are 0 apart if
# they are the same, and otherwise 1.
distances_of <- function(x, name) {
  labelled <- is_labels(x)
  values <- if (labelled) as_labels(x, gsub("`", "", name)) else as_column(x)
  values <- as.double(values)
  check_complete(values, name, TRUE)
  check_table_size(
    length(values), length(values), name, "Give one value for each object."
  )
  distances <- stats::dist(values, "manhattan")
  if (labelled) {
    distances <- sign(distances)
  }
  structure(distances, Labels = element_names(x))
}

# Rows and columns are paired by position, so their names must agree. Returns
# them. `tables` are named by the words for them. complain() gets the message.
check_object_names <- function(tables, complain = stop_input) {
  margins <- unlist(unname(Map(function(table, name) {
    stats::setNames(
      list(element_names(table), if (!is_dist(table)) column_names(table)),
      paste(c("the rows of", "the columns of"), name)
    )
  }, tables, names(tables))), recursive = FALSE)
  # Numbers from 1, and the V1 of a data frame, are no names.
  margins <- Filter(function(names) {
    !all(sub("^[VX]", "", names, useBytes = TRUE) == seq_along(names))
  }, margins)
  k <- Position(function(names) !same_names(margins[[1L]], names), margins)
  if (!is.na(k)) {
    at <- which(!mapply(same_names, margins[[1L]], margins[[k]]))[1L]
    complain(
      "The names disagree: place ", at, " is ", quote_values(margins[[1L]][at]),
      " in ", names(margins)[1L], ", but ", quote_values(margins[[k]][at]),
      " in ", names(margins)[k], ". Objects are paired by position. Put both ",
      "in one order, as in `as.matrix(y)[ids, ids]`, or take the names off one."
    )
  }
  if (length(margins) > 0L) margins[[1L]]
}

# The cells off the diagonal: the lower triangle, and then the upper if they are
# `directed`.
cells_of_objects <- function(x, directed) {
  if (is_dist(x)) {
    cells <- as.double(bare(x))
    return(if (directed) rep.int(cells, 2L) else cells)
  }
  lower <- lower.tri(x)
  c(x[lower], if (directed) t(x)[lower])
}

is_directed <- function(x) {
  !is_dist(x) && !identical(x[lower.tri(x)], t(x)[lower.tri(x)])
}
