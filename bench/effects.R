# What intervals, the studentised statistic, large factors and many units cost.

source("bench/timing.R")

set.seed(1)
some_rows <- function(n) {
  data.frame(x = rnorm(n), y = rnorm(n), z = rnorm(n), id = seq_len(n / 10))
}
slower_row <- function(work, plain, other) {
  timed <- side_by_side(plain, other, turns = 3)
  print_row(work, duration(prod(timed)), figure(timed[["ratio"]]))
}

print_header("An interval for", "Time", "Times as long as the test alone")
forms <- list(
  "two numbers" = list(y ~ x), "a covariate" = list(y ~ x, covariates = "z"),
  "two terms" = list(y ~ x + z), "units" = list(y ~ x, unit = "id"),
  "the studentised statistic" = list(y ~ x, statistic = "studentised")
)
for (size in list(c(500, 9999), c(50000, 299))) {
  rows <- some_rows(size[1L])
  for (name in names(forms)) {
    test <- function(...) {
      given <- c(forms[[name]], data = quote(rows), times = size[2L], ...)
      function() do.call(derangement_test, given)
    }
    slower_row(
      paste0(name, ", ", figure(size[1L]), " rows, ", size[2L], " draws"),
      test(), test(conf.int = TRUE)
    )
  }
}

print_header("The studentised statistic", "Against", "Time", "Times as fast")
by_hand <- function(x, y) {
  products <- (x - mean(x)) * (y - mean(y))
  sum(products) / sqrt(sum(products^2))
}
for (n in c(100, 500)) {
  rows <- some_rows(n)
  compare_row(
    paste(n, "rows"), "the formula as an R function",
    function() derangement_test(y ~ x, rows, "studentised"),
    function() derangement_test(y ~ x, rows, by_hand)
  )
}

print_header("2,000 rows", "Time", "Times as long")
rows <- some_rows(2000)
rows[c("ten", "hundred", "thousand")] <- lapply(10^(1:3), function(levels) {
  factor(sample(rep_len(seq_len(levels), 2000)))
})
slower_row(
  "A covariate of 1,000 levels, against the same as strata",
  function() derangement_test(y ~ x | thousand, rows),
  function() derangement_test(y ~ x, rows, covariates = "thousand")
)
slower_row(
  "A term of 100 levels, against one of 10",
  function() derangement_test(y ~ x + ten, rows),
  function() derangement_test(y ~ x + hundred, rows)
)

counts <- c(100, 200, 500, 513, 960, 961, 2000, 5000, 10000)
do.call(print_header, as.list(c("Units of 20 rows", counts)))
print_row("\u00b5s for each row", figure(vapply(counts, function(count) {
  rows <- transform(some_rows(20 * count), id = rep(seq_len(count), each = 20))
  test <- function() derangement_test(y ~ x, rows, unit = "id")
  1e6 * min(replicate(2, seconds(test))) / nrow(rows)
}, 0)))

print_header("Work", "Time", "Peak memory of R")
peak_row(
  "A covariate of 1,000 levels, 100,000 rows, 999 draws",
  "x <- rnorm(1e5); y <- rnorm(1e5); f <- factor(sample(1000, 1e5, TRUE))",
  "derangement_test(x, y, covariates = f, times = 999)"
)
peak_row(
  "A treatment against 999 draws of 1,000 people, with its interval",
  paste(
    "d <- merge(draw_teams(1:1000, 500), data.frame(member = 1:1000));",
    "d$y <- rnorm(1000); all <- draw_teams(1:1000, 500, times = 999)"
  ),
  "derangement_test(y ~ team, d, draws = all, conf.int = TRUE)"
)
