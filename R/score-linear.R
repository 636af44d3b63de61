# The correlation, and the difference in means.

# `x` and `y` are numeric matrices with as many columns, or one has just one.
correlation_scorer <- function(x, y, stratum, statistic) {
  k <- max(ncol(x), ncol(y))
  prepare <- if (statistic == "spearman") column_ranks else identity
  a <- standardise(prepare(x), stratum, "x", ncol(x) == 1L)
  b <- standardise(prepare(y), stratum, "y", ncol(y) == 1L)
  n <- nrow(x)
  list(
    name = statistic_names[[statistic]], kind = "products", n = n, m = n, k = k,
    lengths = list(x = a$length, y = b$length),
    outcomes = (if (ncol(x) == k) colnames(x)) %||%
      (if (ncol(y) == k) colnames(y)),
    faults = ifelse(is.na(rep_len(a$faults, k)), b$faults, a$faults),
    x = a$within, y = b$within, scale = 1,
    offset = colSums(matrix(c(a$between) * c(b$between), ncol = k)),
    tolerance = epsilon * unname((n + 16) * a$size * b$size +
      4 * (a$noise * b$size + b$noise * a$size))
  )
}

# A difference in means is the slope on the groups' two values, times the gap
# between those. A slope is a correlation times the ratio of the two sides'
# lengths. So a scorer of the correlation needs only another scale.
as_difference <- function(scorer, groups) {
  other <- setdiff(c("x", "y"), groups$side)
  ratio <- diff(groups$values) / scorer$lengths[[groups$side]]
  scorer$scale <- unname(scorer$lengths[[other]] * ratio)
  scorer$offset <- scorer$offset * scorer$scale
  scorer$name <- statistic_names[["difference"]]
  scorer$groups <- groups
  scorer
}

# The side whose two values make the groups of a difference. Labels come before
# numbers, and `x` before `y`. Returns:
#
# side    "x" or "y"
# values  its two values, in order
# names   what to call them
two_groups <- function(sides, levels) {
  for (side in union(names(levels), c("x", "y"))) {
    values <- if (NCOL(sides[[side]]) == 1L) sort(unique(c(sides[[side]])))
    if (length(values) == 2L) {
      names <- quote_values(levels[[side]][values] %||% values)
      return(list(side = side, values = values, names = names))
    }
    if (!is.null(levels[[side]])) {
      check_two_labels(levels[[side]][values], paste0("`", side, "`"))
    }
  }
  stop_input(
    "`statistic = \"difference\"` needs a side with just two values, which ",
    "make the groups. For two measurements of each pair, stack them in one ",
    "column and write `value ~ time | id`."
  )
}

# Notes how the outcomes lie. A side with a single column has no say in that.
with_outcomes <- function(scorer, x, y) {
  wide <- Filter(function(side) ncol(side) == scorer$k, list(x, y))
  scorer$shape <- Find(Negate(is.null), lapply(wide, attr, "shape"))
  scorer$columnwise <- min(ncol(x), ncol(y)) > 1L
  scorer
}
