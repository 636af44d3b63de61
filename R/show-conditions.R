# Classed errors and warnings, attributed to the user's own call.

# The call that the user made, taken to be the innermost call of an export. The
# package's own code calls an export only with arguments that cannot fail.
user_call <- function() {
  namespace <- topenv()
  exports <- mget(getNamespaceExports(namespace), envir = namespace)
  for (frame in rev(seq_len(sys.nframe()))) {
    if (any(vapply(exports, identical, logical(1), sys.function(frame)))) {
      return(sys.call(frame))
    }
  }
  NULL
}

stop_derange <- function(kind, ..., data = NULL) {
  class <- c(paste0("derange_error_", kind), "derange_error")
  stop(structure(
    c(list(message = paste(c(...), collapse = ""), call = user_call()), data),
    class = c(class, "error", "condition")
  ))
}

stop_input <- function(...) stop_derange("input", ...)
stop_impossible <- function(...) stop_derange("impossible", ...)
stop_limit <- function(...) stop_derange("limit", ...)

# The value of `expr`, or NULL if it ends in one of these `kinds` of error.
unless_refused <- function(expr, kinds = c("impossible", "limit")) {
  tryCatch(expr, derange_error = function(error) {
    if (!inherits(error, paste0("derange_error_", kinds))) stop(error)
  })
}

warn <- function(...) {
  warning(warningCondition(
    paste(c(...), collapse = ""),
    class = "derange_warning", call = user_call()
  ))
}

inform <- function(...) {
  message(structure(
    list(message = paste0(c(..., "\n"), collapse = ""), call = user_call()),
    class = c("derange_message", "message", "condition")
  ))
}

# Wraps the body of every export, and shows each of its errors to
# stop_if_memory(). R's own allocation errors have no class to catch them by.
guard_memory <- function(expr) .Call(C_guarded, function() expr)

# Raises a limit if `error` is R's way to say that a vector is too large.
# Only its message shows that. The message is in the user's language, and its
# wording differs between versions of R and on 32-bit machines. So it is
# compared, without its figures, with the translations of the known wordings and
# with the message of an allocation that is made to fail here.
stop_if_memory <- function(error) {
  if (inherits(error, "derange_error")) {
    return(invisible())
  }
  known <- gettext(c(
    "cannot allocate vector of length %d",
    "cannot allocate vector of length %lld",
    "cannot allocate vector of size %0.1f Gb",
    "cannot allocate vector of size %0.1f Mb",
    "cannot allocate vector of size %0.f Kb",
    "cannot allocate vector of size %0.1f %s",
    "cannot allocate vector of size %0.f %s",
    "cannot allocate memory block of size %0.1f Gb",
    "cannot allocate memory block of size %0.f Tb",
    "cannot allocate memory block of size %0.1f %s",
    "cannot allocate memory block of size %0.f %s",
    "vector memory exhausted (limit reached?)",
    "vector memory limit of %0.1f %s reached, see mem.maxVSize()",
    "cons memory exhausted (limit reached?)",
    "cons memory limit of %llu nodes reached, see mem.maxNSize()",
    "memory exhausted (limit reached?)", "memory exhausted",
    "cons memory exhausted", "vector memory exhausted",
    "vector size specified is too large", "result would be too long a vector",
    "too many elements specified", "allocMatrix: too many elements specified"
  ), domain = "R")
  wording <- function(text) {
    figures <- "%[0-9.$]*(ll[du]|[dfs])|[0-9]+([.,][0-9]+)?|[KMGT][bBo]| "
    lapply(gsub(figures, "", text, useBytes = TRUE), charToRaw)
  }
  fresh <- tryCatch(raw(2^51), error = conditionMessage)
  message <- conditionMessage(error)
  if (wording(message[1L]) %in% wording(c(known, fresh))) {
    stop_limit("There is not enough memory (", message, "). Ask for less.")
  }
}
