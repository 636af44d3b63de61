# How often each form of test finds an effect that is not there. It prints the
# tables of vignettes/testing.Rmd. It fails if the sweep finds a fault, or if a
# call that should hold its level does not.
#
#   Rscript bench/levels.R [pattern] [data sets]
#
# The pattern chooses among the names of the forms in levels/nulls.R, and those
# of the sweep's cases, such as "waves; number; freely; none; one; default".
# A level is measured on 2,000 data sets, unless their number is given.

source("bench/timing.R")
for (helper in Sys.glob("tests/testthat/helper-sweep*.R")) {
  source(helper)
}
source("bench/levels/measure.R")
source("bench/levels/nulls.R")

arguments <- commandArgs(trailingOnly = TRUE)
pattern <- c(arguments, "")[1L]
samples <- as.integer(c(arguments[-1L], 2000)[1L])
chosen <- function(names) grepl(pattern, names, ignore.case = TRUE)

cases <- sweep_cases()
cases <- cases[chosen(case_names(cases)), ]
faults <- c(
  if (nrow(cases) > 0L) try_cross(cases, samples),
  try_forms(nulls[chosen(names(nulls))], samples)
)
if (length(faults) > 0L) {
  writeLines(c("", faults))
  stop(length(faults), " faults.", call. = FALSE)
}
