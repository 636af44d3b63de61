# The data of derangement_test(). A sample holds `x` and `y`, its `form`, the
# number `n` of pairs, and the number `m` of candidates, spare ones included:
#
# "scores"   x is an n by m by k array; `flat` if the user gave a matrix
#            and `shape` if an array of more dimensions. The `grid` is the shape
#            of what `score` returned
# "scored"   x and y are to be scored pair by pair, and then become "scores"
# "pairs"    the statistic takes x and y as they are
# "objects"  x and y are tables of objects against objects; see study-objects.R
#
# It also has the `statistic` and `levels` of study-labels.R, and the fields of
# study-covariates.R.

read_sample <- function(given, score, dropping) {
  sample <- sample_of_sides(
    given$x, given$y, given$statistic, score, given$move
  )
  # with_covariates() looks at these two among its other tables.
  if (sample$form == "objects" && is.null(given$between) &&
    !is_partial(given)) {
    sample$halves <- half_filled(sample[c("x", "y")])
  }
  sample$statistic <- given$statistic
  sample$levels <- given$levels
  with_covariates(sample, given, dropping)
}

sample_of_sides <- function(x, y, statistic, score, move) {
  if (identical(move, "both")) {
    if (is.null(y) || !is.null(score)) {
      stop_input(
        "`move = \"both\"` needs two square matrices as `x` and `y`, and ",
        "takes no `score`."
      )
    }
    return(objects_sample(x, y))
  }
  if (!is.null(score)) {
    check_function(score, "score", "one element of x and one of y")
    check_given_y(y)
  } else if (is.null(y)) {
    return(scores_sample(x))
  }
  n <- count_paired(x, "x")
  m <- count_paired(y, "y")
  check_distances(x, y, is.function(statistic) || !is.null(score))
  if (m < n || (m > n && is.null(score))) {
    stop_input(
      "`x` and `y` must hold the same number of pairs, not ",
      n, " and ", m, ".",
      if (m > n) " For spare candidates, give `score` or a matrix of scores."
    )
  }
  warn_id_columns(x, y)
  if (is.null(move) && is.null(score)) {
    warn_square_tables(x, y)
  }
  form <- if (is_dist(x) && is_dist(y)) "objects" else "pairs"
  if (form == "objects") {
    warn_other_objects(x, y)
  }
  list(
    form = if (is.null(score)) form else "scored", x = x, y = y, n = n, m = m,
    named = list("`x`" = element_names(x), "`y`" = element_names(y))
  )
}

check_given_y <- function(y) {
  if (is.null(y)) {
    stop_input("`score` needs `y`: it scores one of `x` with one of `y`.")
  }
}

# Distances are not exchangeable one by one, only by their objects.
check_distances <- function(x, y, own) {
  if (is_dist(x) != is_dist(y) && (!own ||
    count_paired(x, "x") != count_paired(y, "y"))) {
    stop_input(
      "Only one of `x` and `y` is a `dist`. For Mantel's test, make the other ",
      "one too, with `dist()` or `as.dist()`, or use `move = \"both\"`."
    )
  }
}

# For each candidate, whether its pair is incomplete. An outcome that is missing
# throughout counts against nobody.
incomplete_pairs <- function(sample) {
  if (sample$form == "scores") {
    gaps <- is.na(sample$x)
    gaps <- gaps[, , !apply(gaps, 3L, all), drop = FALSE]
    pairs <- seq_len(sample$n)
    own <- matrix(gaps, sample$n * sample$m)[pairs + (pairs - 1) * sample$n, ]
    spare <- colSums(!gaps[, -pairs, , drop = FALSE]) == 0
    return(c(rowSums(matrix(own, sample$n)), rowSums(spare)) > 0)
  }
  if (sample$form == "objects") {
    return(missing_objects(sample$x) | missing_objects(sample$y))
  }
  c(incomplete(sample$x), logical(sample$m - sample$n)) | incomplete(sample$y)
}

incomplete <- function(x) {
  if (is_dist(x)) {
    return(missing_objects(x))
  }
  if (is.list(x) && is.null(dim(x)) && !inherits(x, "POSIXlt")) {
    return(vapply(x, anyNA, NA, recursive = TRUE, USE.NAMES = FALSE))
  }
  gaps <- is.na(x)
  columns <- if (length(dim(gaps)) > 1L) dim(gaps)[-1L] else 1L
  gaps <- matrix(bare(gaps), NROW(x), prod(columns))
  lost <- colSums(!gaps) == 0
  rowSums(gaps[, !lost | all(lost), drop = FALSE]) > 0
}

# The sample with only the candidates marked in `kept`.
sample_among <- function(sample, kept) {
  rows <- which(kept[seq_len(sample$n)])
  if (sample$form == "scores") {
    sample$x <- sample$x[rows, kept, , drop = FALSE]
  } else if (sample$form != "objects") {
    sample$x <- take_some(sample$x, rows)
    sample$y <- take_some(sample$y, which(kept))
  } else if (!all(kept)) {
    sample[c("x", "y")] <- lapply(sample[c("x", "y")], take_objects, rows)
  }
  take <- if (sample$form == "objects") take_objects else take_along
  for (set in c("terms", "covariates")) {
    if (!is.null(sample[[set]]) && !all(kept)) {
      sample[[set]] <- lapply(sample[[set]], take, rows)
    }
  }
  sample$dropped <- (sample$dropped %||% 0L) + sum(!kept)
  replace(sample, c("n", "m"), list(length(rows), sum(kept)))
}
