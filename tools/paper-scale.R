# Runs the simulations of vignette("mendonca") at the papers' scale, and stores
# them in inst/papers/results.rds. It needs the package installed. Run it again
# after an interrupt, and it resumes. Table 1 takes 14 minutes for every 1e9
# draws a column on the machine of bench/README.md; the papers made 1e10.
#
#   Rscript tools/paper-scale.R [draws for each column of Table 1]

source("inst/papers/experiments.R")

draws <- as.numeric(c(commandArgs(trailingOnly = TRUE), 1e9)[1L])
checkpoints <- "tools/checkpoints"
dir.create(checkpoints, showWarnings = FALSE)

results <- run_experiments(
  draws = draws, runs = 1e6, failure_draws = 1e7, sizes = c(8, 11),
  seed = 2020, checkpoints = checkpoints
)
results$command <- paste("Rscript tools/paper-scale.R", draws)
saveRDS(results, "inst/papers/results.rds", compress = "xz")
