# Scorers that call the user's own `statistic`. They hold the `data`, and the
# `form` in which it gets them:
#
# "pairs"    statistic(x, y), with the elements of y rearranged
# "objects"  statistic(x, y), with the rows and columns of y rearranged
# "matrix"   statistic(m), with the columns of m rearranged
# "cohort"   statistic(scores), with a score for each pair from one cohort

# `size` holds n and m. `more` are further fields of the scorer.
function_scorer <- function(statistic, form, data, size, units = NULL,
                            more = NULL) {
  scorer <- c(list(
    name = "statistic", n = size$n, m = size$m, statistic = statistic,
    form = form, data = unname(data), units = units, offset = 0, scale = 1
  ), more)
  unmoved <- cbind(seq_along(units$movable %||% seq_len(size$m)))
  real <- scorer$real <- more$real %||% c(draws_of_rows(units, unmoved))
  # Among several outcomes, missing data may cost only some.
  gaps <- form == "pairs" && anyNA(data, recursive = TRUE)
  value <- if (gaps) {
    tryCatch(evaluator(scorer)(real), error = function(error) NULL)
  } else {
    blaming("statistic", function() "the real pairs", evaluator(scorer)(real))
  }
  if (gaps && length(value) < 2L) {
    stop_missing_data(data)
  }
  check_value(value, "statistic", "the real pairs")
  shape <- shape_of(drop(value), 0L)
  c(scorer, list(
    k = length(value), shape = shape,
    outcomes = value_names(value),
    observed = as.double(value),
    faults = ifelse(is.na(as.double(value)), "missing", NA_character_)
  ))
}

stop_missing_data <- function(data) {
  stop_input(
    "`", if (anyNA(data[[1L]], recursive = TRUE)) "x" else "y", "` has ",
    "missing values. Remove the pairs that have them, or use `na.rm = TRUE`."
  )
}

# The statistic as a function of the rearrangement.
evaluator <- function(scorer) {
  statistic <- scorer$statistic
  x <- scorer$data[[1L]]
  y <- scorer$data[[length(scorer$data)]]
  items <- seq_len(scorer$m)
  take <- if (scorer$form == "objects" || is_dist(y)) {
    take_objects
  } else {
    take_elements
  }
  if (scorer$form == "cohort") {
    function(p) statistic(cohort_scores(scorer, x, rearranged_pairs(scorer, p)))
  } else if (scorer$form == "matrix") {
    pairs <- seq_len(scorer$n)
    function(p) statistic(take_along(x, c(p[pairs], items[-p[pairs]]), 2L))
  } else if (isTRUE(scorer$units$moves_x)) {
    function(p) statistic(take_elements(x, p), y)
  } else {
    function(p) statistic(x, take(y, p))
  }
}

# A matrix of values with a column for each column of `draws`, which are
# numbered from `first`.
evaluate_draws <- function(scorer, draws, first) {
  draws <- draws_of_rows(scorer$units, draws)
  count <- ncol(draws)
  values <- vector("list", count)
  d <- 0L
  where <- function() paste("rearrangement", format_count(first + d))
  x <- scorer$data[[1L]]
  y <- scorer$data[[length(scorer$data)]]
  statistic <- scorer$statistic
  # A plain vector is rearranged for all draws at once.
  if (scorer$form == "pairs" && is.null(attributes(y)) &&
    !isTRUE(scorer$units$moves_x)) {
    draw <- structure(
      c(col(draws)), levels = paste(seq_len(count)), class = "factor"
    )
    blaming("statistic", where, for (moved in split.default(y[draws], draw)) {
      d <- d + 1L
      values[d] <- list(statistic(x, moved))
    })
  } else {
    evaluate <- evaluator(scorer)
    blaming("statistic", where, for (d in seq_len(count)) {
      values[d] <- list(evaluate(draws[, d]))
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
