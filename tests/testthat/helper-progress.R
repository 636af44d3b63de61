# What a call writes to the bar, which is due after `delay`. capture.output()
# ends the diversion of setup.R, which is then put back.
bar_lines <- function(expr, delay = 0) {
  diverted <- sink.number("message")
  on.exit(if (diverted != 2L) sink(getConnection(diverted), type = "message"))
  with_options(list(derange.progress = delay), {
    capture.output(invisible(expr), type = "message")
  })
}

percentages <- function(lines) {
  found <- gregexpr("[0-9]+(?=%)", lines, perl = TRUE)
  as.integer(unlist(regmatches(lines, found)))
}
