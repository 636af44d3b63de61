# True nulls that the sweep does not cover. Each has:
#
# nuisance  what its data have besides noise
# p_value   a function that simulates a sample, and tests it two-sided

nulls <- list()

add_null <- function(name, nuisance, p_value) {
  nulls[[name]] <<- list(nuisance = nuisance, p_value = p_value)
}

# Of several outcomes, any finding is false.
p_of <- function(test) min(test$p.adjusted %||% test$p.value)
`%||%` <- function(a, b) if (is.null(a)) b else a
paired_p <- function(...) p_of(derangement_test(..., times = 199))
pool_p <- function(...) p_of(pairing_test(..., times = 199))

skewed <- function(n) rexp(n)^1.5

# Pairs with two roles.

add_null("Arrays, in clusters", "30 times; smooth noise; a trend", function() {
  series <- function() {
    walks <- apply(matrix(rnorm(30 * 15), 30), 2L, cumsum)
    t(walks + 1:30)
  }
  paired_p(series(), series(), adjust = "cluster")
})

add_null("A matrix of scores", "rows and columns differ", function() {
  paired_p(outer(skewed(12), skewed(12)) + rnorm(144))
})

add_null("A `score` for each pair", "all follow one stimulus", function() {
  stimulus <- rep(rnorm(20), each = 8)
  recordings <- function() matrix(stimulus + rnorm(160), 8)
  paired_p(recordings(), recordings(), score = function(a, b) sum(a * b))
})

add_null("A `statistic` of your own", "15 pairs; skew", function() {
  paired_p(skewed(15), skewed(15), function(x, y) max(abs(x - y)))
})

add_null("Truncated data, with `forbid`", "seen only in a window", function() {
  opens <- runif(20)
  value <- vapply(opens, function(at) runif(1, at, at + 0.5), 0)
  outside <- outer(opens, value, function(at, v) v < at | v > at + 0.5)
  paired_p(opens, value, forbid = outside, method = "walk")
})

# Distances and networks.

distances <- function(n = 15) dist(matrix(skewed(2 * n), n))

# Some send many ties, and some get many.
network <- function(n = 15) {
  matrix(rpois(n^2, outer(0.3 + skewed(n), 0.3 + skewed(n))), n)
}

add_null("Two square matrices", "some send or get many ties", function() {
  paired_p(network(), network(), move = "both")
})

add_null("A vector against a network", "the same", function() {
  paired_p(rep(c("a", "b", "c"), c(3, 5, 7)), network(), move = "both")
})

# Covariates.

driven <- function() {
  z <- matrix(rnorm(100), 20)
  data.frame(z = z, x = rowSums(z) + skewed(20), y = rowSums(z) + skewed(20))
}
five <- "20 pairs; five drive both sides; skew"

add_null("Many covariates", five, function() {
  paired_p(y ~ x, driven(), covariates = paste0("z.", 1:5))
})

add_null("Covariates on networks", "one drives both", function() {
  z <- network()
  paired_p(z + network(), z + network(), move = "both", covariates = z)
})

# Pairs from one pool.

add_null("Families", "1 to 4 members; the sexes differ", function() {
  family <- rep(1:16, rep(1:4, 4))
  sex <- sample(rep(1:2, 20))
  value <- 2 * sex + skewed(40)
  pool_p(value ~ family | sex, data.frame(value, family, sex))
})

add_null("Families numbered within sites", "sites differ", function() {
  site <- rep(1:3, each = 12)
  rows <- data.frame(value = site * skewed(36), site, family = rep(1:4, 9))
  pool_p(value ~ site:family | site, rows)
})

add_null("Mates, centred within sex", "the sexes differ", function() {
  sex <- rep(1:2, each = 15)
  rows <- data.frame(value = sex * (5 + skewed(30)), sex, couple = 1:15)
  pool_p(I(value - ave(value, sex)) ~ couple | sex, rows)
})

add_null("Pairs in a `dist`", "outliers; singles; two partners", function() {
  pool_p(distances(), cbind(c(1, 1, 2, 5, 7, 9), c(2, 3, 4, 6, 8, 10)))
})

# Designs. The values depend on the columns that the rules use.

staff <- data.frame(
  name = 1:24, department = rep(1:4, 6), rating = qnorm(ppoints(24))
)
outcome <- function(by) setNames(by + rnorm(24), staff$name)

# draw(...) passes `times`.
add_design <- function(name, nuisance, by, draw) {
  add_null(paste0(name, ", and `draws`"), nuisance, function() {
    pairing_test(outcome(by), draw(), draws = draw(times = 199))$p.value
  })
}

add_design(
  "Teams with `spread`", "departments differ", staff$department,
  function(...) draw_teams(staff, 4, spread = "department", ...)
)

add_design(
  "Teams with `tolerance`", "values follow the rating", 2 * staff$rating,
  function(...) draw_teams(staff, 6, balance = "rating", tolerance = 0.4, ...)
)

add_design(
  "Assignments with `groups`", "departments differ", staff$department,
  function(...) draw_assignments(staff, groups = "department", ...)
)
