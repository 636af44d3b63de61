# The correlation and the difference in means, with nothing to allow for.

linear_statistics <- c("pearson", "spearman", "difference")

# The two sides of a model, such that a correlation is the sum of their
# products:
#
# x, y       the part of each that lies within these strata
# offset     what the rest adds to every correlation
# lengths    of each side, in the units of the data
# tolerance, faults
#            as in a scorer
standard_sides <- function(model, stratum = 1L) {
  names <- gsub("`", "", model$names)
  a <- standardise(model$x, stratum, names[["x"]], ncol(model$x) == 1L)
  b <- standardise(model$y, stratum, names[["y"]], ncol(model$y) == 1L)
  list(
    x = a$within, y = b$within,
    offset = colSums(matrix(c(a$between) * c(b$between), ncol = model$k)),
    lengths = list(x = a$length, y = b$length),
    tolerance = epsilon * unname((nrow(model$y) + 16) * a$size * b$size +
      4 * (a$noise * b$size + b$noise * a$size)),
    faults = ifelse(is.na(rep_len(a$faults, model$k)), b$faults, a$faults)
  )
}

product_kernel <- function(sides, ...) {
  new_kernel(
    "products", nrow(sides$y), length(sides$faults),
    x = sides$x, y = sides$y, ...
  )
}

# A difference in means is the slope on the groups' two values, times the gap
# between those. A slope is a correlation times the ratio of the two sides'
# lengths. So it needs only another scale. `...` say how the sums are taken.
correlation_scorer <- function(model, sides, ...) {
  groups <- model$groups
  scale <- 1
  if (!is.null(groups)) {
    ratio <- diff(groups$values) / sides$lengths[[groups$side]]
    scale <- unname(sides$lengths[[setdiff(c("x", "y"), groups$side)]] * ratio)
  }
  tested <- model$effect$tested
  gain <- unname(sides$lengths$x / tested * sides$lengths$y / tested)
  new_scorer(
    about_model(model, gain = gain / group_gap(model)), ...,
    tolerance = sides$tolerance, faults = sides$faults,
    offset = sides$offset * scale, scale = scale
  )
}

# Each stratum of `y` adds up to 0.
mismatched_product <- function(scorer, stratum) {
  products <- c(scorer$kernel$x) * c(scorer$kernel$y)
  -colSums(matrix(products / (tabulate(stratum)[stratum] - 1), scorer$m))
}
