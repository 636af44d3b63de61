# The user's own functions, and what they return.

check_function <- function(f, arg, of) {
  if (!is.function(f)) {
    stop_input(
      "`", arg, "` must be a function of ", of, ", not ", describe(f), "."
    )
  }
}

# Evaluates `expr`, in which the user's function `arg` runs. where() says on
# what.
blaming <- function(arg, where, expr) {
  withCallingHandlers(expr, error = function(error) {
    stop_if_memory(error)
    stop_input("`", arg, "` failed on ", where(), ": ", conditionMessage(error))
  })
}

# There must be `k` numbers, or any number of them if `k` is NULL. A single one
# may not be missing.
check_value <- function(value, arg, where, k = NULL, missing = FALSE) {
  numbers <- (is.numeric(value) || is.logical(value)) && length(value) > 0L
  if (!numbers || length(value) != (k %||% length(value)) ||
    (length(value) == 1L && is.na(value) && !missing)) {
    stop_input(
      "`", arg, "` must return ",
      if (is.null(k)) "a number, or several" else count_of(k, "number"),
      ", but on ", where, " it returned ", describe(value), "."
    )
  }
}

value_names <- function(value) {
  names(if (is.array(value)) drop(value) else value)
}
