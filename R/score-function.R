# A statistic that R takes: the user's own, or a built-in one that is no sum.
#
# f      the function
# data   a list of what it gets
# move   move(own, p) calls it on the data under the rearrangement p
# m      the number of labels in a rearrangement
# real   the rearrangement that gives the real pairs
# pairs  NULL, or the pairs of a cohort, as in score-cohort.R
# value  what it returns for the real pairs
#
# If the data have `gaps`, those are taken for the cause of a failure. Among
# several outcomes they may cost only some.
own_statistic <- function(f, data, move, m, units = NULL, real = NULL,
                          pairs = NULL, gaps = FALSE) {
  unmoved <- cbind(seq_along(units$movable %||% seq_len(m)))
  own <- list(
    f = f, data = unname(data), move = move, m = m,
    real = real %||% c(draws_of_rows(units, unmoved)), pairs = pairs
  )
  value <- if (gaps) {
    tryCatch(move(own, own$real), error = function(error) NULL)
  } else {
    blaming("statistic", function() "the real pairs", move(own, own$real))
  }
  if (gaps && length(value) < 2L) {
    stop_input(
      "`", if (anyNA(data[[1L]], recursive = TRUE)) "x" else "y", "` has ",
      "missing values. Remove the pairs that have them, or use `na.rm = TRUE`."
    )
  }
  check_value(value, "statistic", "the real pairs")
  c(own, list(value = value))
}

# For f(x, y), with the elements of one side rearranged.
own_of_rows <- function(f, data, m, units = NULL, real = NULL) {
  move <- if (is_dist(data[[2L]])) move_objects else move_y
  own_statistic(
    f, data, if (isTRUE(units$moves_x)) move_x else move, m, units, real,
    gaps = anyNA(data, recursive = TRUE)
  )
}

move_x <- function(own, p) {
  own$f(take_elements(own$data[[1L]], p), own$data[[2L]])
}

move_y <- function(own, p) {
  own$f(own$data[[1L]], take_elements(own$data[[2L]], p))
}

move_objects <- function(own, p) {
  own$f(own$data[[1L]], take_objects(own$data[[2L]], p))
}

# The pairs come to lie on the diagonal of a matrix of scores.
move_columns <- function(own, p) {
  taken <- p[seq_len(nrow(own$data[[1L]]))]
  own$f(take_along(own$data[[1L]], c(taken, seq_len(own$m)[-taken]), 2L))
}

# `shape` serves if the value has none of its own.
about_own <- function(own, shape = NULL, name = "statistic", ...) {
  shape <- shape_of(drop(own$value), 0L) %||% shape
  about_scorer(name, value_names(own$value), shape, ...)
}

# A matrix of values with a column for each column of `draws`, which are
# numbered from `first`.
evaluate_draws <- function(scorer, draws, first) {
  draws <- draws_of_rows(scorer$units, draws)
  count <- ncol(draws)
  values <- vector("list", count)
  d <- 0L
  where <- function() paste("rearrangement", format_count(first + d))
  own <- scorer$own
  x <- own$data[[1L]]
  y <- own$data[[length(own$data)]]
  statistic <- own$f
  # A plain vector is rearranged for all draws at once.
  if (identical(own$move, move_y) && is.null(attributes(y))) {
    draw <- structure(
      c(col(draws)), levels = paste(seq_len(count)), class = "factor"
    )
    blaming("statistic", where, for (moved in split.default(y[draws], draw)) {
      d <- d + 1L
      values[d] <- list(statistic(x, moved))
    })
  } else {
    blaming("statistic", where, for (d in seq_len(count)) {
      values[d] <- list(own$move(own, draws[, d]))
    })
  }
  numbers <- unlist(values, use.names = FALSE)
  if (!is.numeric(numbers) || anyNA(numbers) ||
    any(lengths(values) != scorer$k) || is.object(values[[1L]])) {
    numbers <- vapply(seq_len(count), function(k) {
      d <<- k
      check_value(values[[k]], "statistic", where(), scorer$k)
      as.double(values[[k]])
    }, numeric(scorer$k))
  }
  matrix(as.double(numbers), scorer$k)
}
