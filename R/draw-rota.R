# `repeats = "oldest"`: a rota that goes on by forgetting its first rows.

# The one way to forget history. Returns the record of draw(rules) with as few
# rows `forgotten` as leave a draw. check(rules) is cheap, and stops only where
# draw() would.
draw_forgetting <- function(rules, draw, check) {
  rows <- max(rules$history$cells$row, 0L)
  # FROZEN: even with nothing barred, a rota uses the samplers for barred cells.
  rules <- bar(rules, list())
  trying <- function(f) {
    function(k) unless_refused(list(f(bar_history(rules, k))))
  }
  found <- with_progress(least_working(0, rows, trying(check)), to = 0)
  found <- if (found$at < rows) least_working(found$at, rows - 1, trying(draw))
  if (is.null(found$value)) {
    # If even this fails, its error names the real cause.
    return(c(draw(bar_history(rules, rows)), forgotten = rows))
  }
  c(found$value[[1L]], forgotten = found$at)
}

# For pairs and teams: all the rounds at once if they can be had, and otherwise
# one by one, each added to the history of the next.
#
# draw(rules, rounds, history) gives a record. The rules bar the history that is
# not forgotten, and `history` is all of it. as_history(rows) gives the cells of
# a round, with who `rested` and who was in a `small` team.
draw_rota <- function(rules, rounds, draw, check, as_history) {
  whole <- if (rounds > 1) {
    with_stage(1, 2, {
      unless_refused(draw(bar_history(rules), rounds, rules$history))
    })
  }
  tried <- if (rounds > 1) rounds else 0
  whole %||% join_records(lapply(seq_len(rounds), function(round) {
    record <- with_stage(tried + round, tried + rounds, draw_forgetting(
      rules, function(barred) draw(barred, 1, rules$history), check
    ))
    record$rows[, 1L] <- round
    later <- drop_rule(rules, c("keep", "parties", "homes"))
    rules <<- add_to_history(later, as_history(record$rows))
    record
  }))
}

add_to_history <- function(rules, met) {
  past <- rules$history
  size <- past$size %||% 0L
  more <- function(counts, people) {
    (counts %||% 0L) + tabulate(people %||% integer(), rules$n)
  }
  rules$history <- list(
    cells = c(
      join_cells(past$cells, met), list(row = c(past$cells$row, size + met$row))
    ),
    size = size + met$size, rests = more(past$rests, met$rested),
    small = more(past$small, met$small)
  )
  rules
}
