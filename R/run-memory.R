# Refuses work that needs more memory than R can get, before any is used.

# `advice` names the argument at fault. C only asks for the memory, and leaves
# it untouched, so this takes no time.
check_memory <- function(bytes, advice) {
  if (bytes > 8e7 && inherits(
    tryCatch(.Call(C_reserve, bytes), error = identity), "error"
  )) {
    stop_limit(
      "There is not enough memory for the result, which needs about ",
      format_count(signif(bytes / 1e9, 2)), " GB. ", advice
    )
  }
}

advice_on_times <- "Lower `times`, and draw in several calls."
