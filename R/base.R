# What every other file may use.

`%||%` <- function(x, y) if (is.null(x)) y else x

# The only state of the package: tables that are read once, and the progress bar
# of the call that is running.
cache <- new.env()

epsilon <- .Machine$double.eps

# A list with new values for some of its fields. It can gain no field.
revise <- function(.fields, ...) {
  changes <- list(...)
  stopifnot(names(changes) %in% names(.fields))
  .fields[names(changes)] <- changes
  .fields
}
