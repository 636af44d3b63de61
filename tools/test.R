# Installs whatever the tests need, installs the package into a temporary
# library, and runs the tests.
#
#   Rscript tools/test.R [pattern of test files]

source("tools/packages.R")

install_missing(setdiff(suggested_packages(), c("knitr", "rmarkdown")))
library <- tempfile("library")
dir.create(library)
install_source(library)
.libPaths(c(library, .libPaths()))
source("tools/run-tests.R")
