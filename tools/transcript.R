# Writes down all that the tests say, for thousands of seeded calls: warnings,
# the class and text of refusals, and the printed result. The recorded calls of
# tools/released.R hold only values. So a redesign runs this before and after,
# and compares the two files.
#
#   Rscript tools/transcript.R file [number of calls]

library(derange)

one_of <- function(...) list(...)[[sample.int(...length(), 1L)]]
maybe <- function(chance, ...) if (runif(1) < chance) one_of(...)

# The data that a call may use.
some_data <- function() {
  gappy <- function(x) replace(x, if (runif(1) < 0.2) sample(length(x), 2), NA)
  rows <- data.frame(
    id = rep(1:8, each = 3), time = 1:3, site = rep(c("n", "s"), each = 12),
    arm = rep(c("a", "b"), each = 3),
    kind = gappy(sample(letters[1:3], 24, TRUE)),
    x = gappy(rnorm(24)), y = gappy(rnorm(24)), z = gappy(rnorm(24)),
    w = rpois(24, 2), own = rep(rnorm(8), each = 3), one = 1, name = 1:24
  )
  dyads <- data.frame(t(combn(7, 2)), y = gappy(rnorm(21)), x = rnorm(21))
  dyads[c("z", "arm")] <- list(gappy(rnorm(21)), sample(c("a", "b"), 21, TRUE))
  square <- function() gappy(matrix(rpois(64, 3), 8))
  list(
    rows = rows[!rows$name %in% maybe(0.3, 3, c(3, 6), c(2, 11)), ],
    dyads = dyads[!1:21 %in% maybe(0.2, 4), ], a = gappy(dist(rnorm(8))),
    b = dist(rnorm(8)), d = dist(1:8), p = square(), q = square(),
    half = square() * lower.tri(diag(8)), v = gappy(rnorm(8)),
    labels = rep(c("a", "b"), 4), wide = gappy(matrix(rnorm(80), 8)),
    grid = array(rnorm(96), c(8, 3, 4)), stack = array(rnorm(128), c(8, 8, 2)),
    teams = draw_teams(1:8, 4), others = draw_teams(1:8, 4, times = 30),
    gap = function(x, y) mean(abs(as.matrix(x)[, 1] - as.matrix(y)[, 1])),
    both = function(x, y) c(low = min(x * y), high = max(x * y))
  )
}

on_rows <- function() {
  left <- one_of("y", "y", "y", "cbind(y, w)", "cbind(log(w + 1), one)", "arm")
  right <- one_of(
    "x", "x", "arm", "time", "own", "kind", "one", "x + z", "arm * time",
    "kind + x", "x + I(2 * x)", "cbind(x, z)", "I(w > 1)", "site"
  )
  c(
    list(str2lang(paste(left, "~", right, maybe(0.3, "| site", "| id")))),
    data = quote(rows), unit = maybe(0.35, "id"), wave = maybe(0.12, "time"),
    covariates = list(maybe(0.25, "z", "kind", c("z", "one"), "x", "nothing")),
    subset = maybe(0.1, quote(id > 1)), score = maybe(0.05, quote(gap))
  )
}

on_dyads <- function() {
  c(
    one_of(y ~ x, y ~ arm, y ~ x + z, y ~ x * arm, arm ~ x),
    data = quote(dyads), between = list(c("X1", "X2")),
    covariates = maybe(0.2, "z", "arm"),
    strata = list(maybe(0.2, c(1, 1, 1, 2, 2, 2, 2)))
  )
}

on_tables <- function() {
  sides <- one_of(
    "a, b", "a, b", "b ~ a + d", "b ~ a * v", "p, q", "p ~ q + a", "v, p",
    "labels, b", "half, q", "p", "wide", "stack", "v, wide", "grid, grid^2",
    "labels, rev(labels)", "v, c(v, 1)", "v, b", "labels, v", "v, labels"
  )
  c(
    as.list(str2lang(paste0("f(", sides, ")")))[-1L],
    move = maybe(0.5, "both", "both", "rows"),
    covariates = maybe(0.2, quote(d), quote(1:8)),
    score = maybe(0.1, quote(gap), quote(both)),
    strata = maybe(0.2, quote(labels)), subset = maybe(0.1, quote(-2)),
    unit = maybe(0.1, quote(rep(1:4, 2))),
    forbid = maybe(0.1, quote(cbind(1, 2)))
  )
}

of_derangement_test <- function() {
  c(
    quote(derangement_test),
    one_of(on_rows, on_rows, on_dyads, on_tables, on_tables)(),
    statistic = maybe(
      0.45, "pearson", "spearman", "spearman", "difference", quote(gap),
      quote(both), quote(sum), "studentised", "studentised"
    ),
    conf.int = maybe(0.25, TRUE),
    null = maybe(0.1, "rotations", "shifts", "derangements"), times = 39,
    adjust = maybe(0.2, "cluster", "holm"), method = maybe(0.02, "walk")
  )
}

of_pairing_test <- function() {
  given <- one_of(
    "y ~ id, rows", "cbind(y, w) ~ id | site, rows", "y ~ id | time, rows",
    "a, rep(1:4, 2)", "b, teams", "p + t(p), 8:1", "p, teams", "b, 8:1",
    "b, cbind(1:3, 5:7), strata = labels", "a, teams, draws = others",
    "v, teams, draws = others", "b, 8:1, draws = others"
  )
  c(
    as.list(str2lang(paste0("pairing_test(", given, ")"))),
    statistic = maybe(0.3, quote(median), quote(range)),
    times = if (!grepl("draws", given)) 39, subset = maybe(0.1, quote(-2))
  )
}

transcribe <- function(seed) {
  set.seed(seed)
  data <- list2env(some_data())
  call <- as.call(Filter(Negate(is.null), c(
    if (seed %% 6 == 0) of_pairing_test() else of_derangement_test(),
    na.rm = maybe(0.6, TRUE), alternative = maybe(0.3, "less", "greater"),
    rng = maybe(0.1, "xoshiro")
  )))
  say <- function(said) cat(class(said), conditionMessage(said), "\n")
  cat("\n#", seed, deparse1(call), "\n")
  tryCatch(error = say, withCallingHandlers(
    {
      result <- eval(call, data)
      print(result)
      str(rapply(unclass(result), zapsmall, "numeric", how = "replace"))
    },
    warning = function(warning) {
      say(warning)
      invokeRestart("muffleWarning")
    }
  ))
  cat("The stream goes on with", runif(1), "\n")
}

arguments <- commandArgs(trailingOnly = TRUE)
sink(arguments[1L])
for (seed in seq_len(as.numeric(c(arguments[-1L], 4000)[1L]))) {
  transcribe(seed)
}
sink()
