# Runs one recorded call again, and notes each exported function that it calls.

source("tools/released/calls.R")

# Rounding far above the last bits lets a sum be taken in another order.
as_text <- function(x) {
  # The effect is younger than most records. Those that hold it ask for it.
  if (inherits(x, c("derange_test", "derange_tests"))) {
    x[["effect"]] <- NULL
  }
  shape <- attributes(x)
  values <- if (inherits(x, "bigz")) {
    shape <- NULL
    as.character(x)
  } else if (is.list(x)) {
    unlist(lapply(unname(unclass(x)), as_text))
  } else if (is.double(x)) {
    sprintf("%.9g", round(as.vector(unclass(x)), 9) + 0)
  } else {
    as.character(as.vector(unclass(x)))
  }
  known <- c("class", "dim", "levels", "log_weight", "names", "random_numbers")
  shape <- shape[intersect(c(known, "attempts"), names(shape))]
  c(typeof(x), values, names(shape), unlist(lapply(shape, as_text)))
}

# Writes the same bytes on every platform. A file that is opened as text would
# get CRLF on Windows, and the native encoding need not be UTF-8.
write_bytes <- function(lines, path) {
  file <- file(path, "wb")
  on.exit(close(file))
  writeLines(enc2utf8(lines), file, useBytes = TRUE)
}

# A digest of the result and of R's stream afterwards. An error without one of
# the package's classes gives "failed".
digest_of <- function(set, seed) {
  set.seed(seed, "Mersenne-Twister", "Inversion", "Rejection")
  result <- tryCatch(
    suppressMessages(suppressWarnings(released_calls[[set]]$run())),
    derange_error_impossible = function(error) "impossible",
    derange_error = function(error) NULL,
    error = identity
  )
  if (is.null(result)) {
    return("refused")
  }
  if (inherits(result, "error")) {
    return("failed")
  }
  path <- tempfile()
  on.exit(unlink(path))
  write_bytes(c(as_text(result), sample.int(1e9, 2)), path)
  substr(tools::md5sum(path), 1L, 10L)
}

# The exported calls that a set makes under a seed, in the order that they end.
# Each is a list of:
#   call    the function's name with the values of its arguments
#   value   its result, or its error
#   before  R's stream when it began
#   after   R's stream when it ended
replay <- function(set, seed) {
  steps <- list()
  stream <- function() get(".Random.seed", globalenv())
  watched <- function(name) {
    export <- getExportedValue("derange", name)
    function(...) {
      before <- stream()
      value <- tryCatch(export(...), error = identity)
      after <- stream()
      # An argument may be random, so they are read only after the call.
      arguments <- tryCatch(list(...), error = function(error) list())
      assign(".Random.seed", after, globalenv())
      steps[[length(steps) + 1L]] <<- list(
        call = as.call(c(as.name(name), arguments)), value = value,
        before = before, after = after
      )
      if (inherits(value, "error")) stop(value) else value
    }
  }
  exports <- sapply(getNamespaceExports("derange"), watched)
  attach(exports, name = "watched", warn.conflicts = FALSE)
  on.exit(detach("watched"))
  digest_of(set, seed)
  steps
}
