# The progress bar. A call has one, however many stages its work has. The bar
# appears only once the call has proved to be long, and is full only once all
# the work is done.

# Evaluates `expr`, which is the stage `from` to `to` of the work around it.
with_progress <- function(expr, from = 0, to = 1) {
  outer <- cache$progress
  if (is.null(outer)) {
    return(with_bar(expr, from, to))
  }
  cache$progress <- list(
    state = outer$state, start = outer$start + from * outer$width,
    width = (to - from) * outer$width
  )
  on.exit(cache$progress <- outer)
  value <- expr
  show_progress(1)
  value
}

# The same, for stage number k of several that are equally long.
with_stage <- function(k, stages, expr) {
  with_progress(expr, (k - 1) / stages, k / stages)
}

# The outermost stage. R prints an error before it leaves the call, so the
# bar's line is ended as soon as there is anything for the user to read.
with_bar <- function(expr, from, to) {
  delay <- option_limit("derange.progress", if (interactive()) 2 else Inf)
  if (delay == Inf) {
    return(expr)
  }
  state <- list2env(list(due = proc.time()[["elapsed"]] + delay, done = 0))
  end_line <- function(condition) {
    if (!is.null(state$bar)) close(state$bar)
    state$bar <- NULL
  }
  cache$progress <- list(state = state, start = 0, width = 1)
  on.exit({
    cache$progress <- NULL
    end_line()
  })
  value <- withCallingHandlers(
    with_progress(expr, from, to),
    error = end_line, message = end_line
  )
  if (!is.null(state$bar)) {
    utils::setTxtProgressBar(state$bar, 1)
  }
  value
}

# `share` says how much of the innermost stage is done. C calls this too. Work
# that starts again leaves the bar where it is.
show_progress <- function(share) {
  stage <- cache$progress
  state <- stage$state
  if (is.null(state)) {
    return(invisible())
  }
  done <- stage$start + share * stage$width
  state$done <- max(state$done, min(done, 0.99))
  if (is.null(state$bar) && done < 1 &&
    proc.time()[["elapsed"]] >= state$due) {
    state$bar <- utils::txtProgressBar(style = 3, file = stderr())
  }
  if (!is.null(state$bar)) {
    utils::setTxtProgressBar(state$bar, state$done)
  }
}
