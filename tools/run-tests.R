# Runs the tests on the installed package, and fails if any does.
#
#   Rscript tools/run-tests.R [pattern of test files]

Sys.setenv(NOT_CRAN = "true")
pattern <- commandArgs(trailingOnly = TRUE)
results <- as.data.frame(testthat::test_dir(
  "tests/testthat",
  filter = if (length(pattern) > 0L) pattern[1L], package = "derange",
  load_package = "installed", reporter = "check", stop_on_failure = FALSE
))
# A warning counts as a failure, since a missing snapshot gives only that.
failed <- results$failed > 0 | results$error | results$warning > 0
cat(
  sum(!failed & !results$skipped), "passed,", sum(failed), "failed,",
  sum(results$skipped), "skipped\n"
)
quit(status = any(failed))
