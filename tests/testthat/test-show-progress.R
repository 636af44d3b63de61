test_that("the bar never runs backwards", {
  shown <- percentages(bar_lines(with_progress({
    for (share in c(0.2, 0.6, 0.3, 0.8)) show_progress(share)
  })))
  expect_identical(shown, c(0L, 20L, 60L, 80L, 99L, 100L))
})

test_that("an error or a message starts on a line of its own", {
  for (signal in c(stop_limit, inform)) {
    lines <- bar_lines(tryCatch(
      withCallingHandlers(
        with_progress({
          show_progress(0.5)
          signal("Too hard.")
        }),
        condition = function(condition) cat("Heard\n", file = stderr())
      ),
      condition = function(condition) NULL
    ))
    expect_identical(lines[2L], "Heard")
    expect_null(cache$progress)
  }
})

test_that("exact chances show their progress", {
  set.seed(1)
  mask <- matrix(runif(18^2) < 0.3, 18)
  shown <- percentages(bar_lines(assignment_chances(1:18, forbid = mask)))
  expect_gt(length(shown), 10)
  expect_identical(range(shown), c(0L, 100L))
})

test_that("the bar is full only once all the work is done", {
  seen <- NULL
  lines <- bar_lines(with_progress({
    with_progress(show_progress(0.5))
    seen <- utils::getTxtProgressBar(cache$progress$state$bar)
  }))
  expect_identical(c(seen, max(percentages(lines))), c(0.99, 100))
  failed <- bar_lines(try(silent = TRUE, with_progress({
    with_progress(show_progress(0.5))
    stop_limit("Too hard.")
  })))
  expect_identical(max(percentages(failed)), 99L)
})

test_that("the search for balance moves the bar, after the rounds are found", {
  set.seed(1)
  marks <- runif(1000)
  shown <- percentages(bar_lines(draw_teams(1:1000, 5, 2, balance = marks)))
  expect_gt(length(unique(shown[shown > 20 & shown < 99])), 20)
  expect_lt(max(diff(shown[shown > 20])), 20)
})

test_that("the bar appears while a sampler is being chosen", {
  # These rules are refused without a single draw.
  lines <- bar_lines(unless_refused(with_progress(draw_from(new_spec(
    rules_of(3000, groups = 1:3000 %% 10, paired = TRUE), report = TRUE,
    allowance = 1e6, has_fallback = TRUE, only = "retry"
  )))))
  expect_identical(unique(percentages(lines)), 0L)
})
