# Checks that draws are uniform under RNGkind("user-supplied").

library(derange)

folder <- tempfile()
dir.create(folder)
invisible(file.copy("tools/user_generator.c", folder))
setwd(folder)
system2(
  file.path(R.home("bin"), "R"), "CMD SHLIB user_generator.c", stdout = NULL
)
dyn.load(paste0("user_generator", .Platform$dynlib.ext))
RNGkind("user-supplied")

for (method in c("auto", "rejection", "mpp", "mikawa")) {
  stopifnot(
    uniformity_test(rderangement(6, 1e5, method))$p.value > 1e-6,
    uniformity_test(rderangement(100, 1e4, method))$p.value > 1e-6
  )
}
cat("A user-supplied generator gives uniform draws\n")
