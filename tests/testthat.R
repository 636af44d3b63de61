library(testthat)
library(derange)

test_check("derange")
