# Repeats every valid call with a garbage collection at each allocation that a
# C routine makes, and checks that the answer is the same and that no routine
# was missed. To keep this quick, the R code between routines runs normally, and
# so does a routine that has already been tried on arguments of the same shape.

source("tools/calls.R")

namespace <- asNamespace("derange")
reached <- character()
tried <- character()

tortured_call <- function(routine, ...) {
  reached <<- union(reached, routine$name)
  shape <- deparse1(list(routine$name, rapply(list(...), class, how = "list")))
  # "guarded" runs the whole body of an export.
  if (routine$name == "guarded" || shape %in% tried) {
    return(.Call(routine, ...))
  }
  tried <<- c(tried, shape)
  gctorture(TRUE)
  on.exit(gctorture(FALSE))
  .Call(routine, ...)
}

# A copy of the package's functions in which .Call() is the one above.
tortured <- list2env(list(.Call = tortured_call), parent = namespace)
copy_of <- function(f) as.function(c(formals(f), body(f)), tortured)
for (name in ls(namespace)) {
  value <- get(name, namespace)
  if (is.function(value)) {
    tortured[[name]] <- copy_of(value)
  } else if (identical(class(value), "list")) {
    tortured[[name]] <- rapply(value, copy_of, "function", how = "replace")
  }
}
invisible(compiler::enableJIT(0))

calls <- c(valid_calls, list(
  valid("rderangement", NULL, n = 6, forbid = cbind(1, 2:6)),
  valid("rderangement", NULL, n = 6, forbid = cbind(1, 2), min_cycle = 3),
  valid("count_derangements", NULL, n = 9, min_cycle = 3, log = TRUE),
  valid("cycle_census", NULL, n = 6, times = 9, rng = "xoshiro"),
  valid("draw_pairs", NULL, x = bit64::as.integer64(1:4)),
  valid("draw_pairs", NULL, x = people, forbid = cbind("Adda", "Ben")),
  valid("count_cycles", NULL, p = c(1, 1))
))
answer <- function(call, where) {
  set.seed(1)
  tryCatch(
    suppressMessages(suppressWarnings(
      do.call(call$name, call$arguments, envir = where)
    )),
    derange_error = conditionMessage
  )
}
for (call in calls) {
  stopifnot(identical(answer(call, tortured), answer(call, namespace)))
}
spec <- namespace$sampler_spec(namespace$new_rules(4))
stopifnot(tortured_call(namespace$C_sampler_name, spec) == "repair")
stopifnot(is.null(tortured$check_memory(1e8, "")))
missed <- setdiff(names(getDLLRegisteredRoutines("derange")$.Call), reached)
cat("Torture:", length(tried), "calls; routines missed:", missed, "\n")
quit(status = length(missed) > 0L)
