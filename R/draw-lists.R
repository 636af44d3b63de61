# Several rounds that are drawn as a whole: first the set of all pairs, by the
# walk of src/ruled/load_walk.c, and then a round for each pair. Results are
# records whose `rows` are receivers, with a row for each round and a column for
# each giver.

# For a second list. A giver who needs fewer than others has NA in the last
# rounds.
assign_list_rounds <- function(rules, plan, run, count) {
  each <- rep_len(rules$each, rules$n)
  if (max(each) <= 1) {
    chosen <- matrix(NA_integer_, count, rules$n)
    giving <- drop_rule(rules_among(rules, which(each == 1)), "each")
    chosen[, each == 1] <- draw_round(giving, run, count)
    return(list(rows = chosen))
  }
  if (plan$method == "uniform") {
    stop_not_uniform("`to`")
  }
  check_entries(rules$n * max(each))
  record <- draw_whole(rules, plan$mix)
  kept <- tabulate(rules$keep[, 1L] %||% integer(), rules$n)
  # Only a first round that is partly kept is still promised to be balanced.
  record$uneven_loads <- all(each == each[1L]) && max(kept) == 1L &&
    min(kept) == 0L && !is_balanced(record$rows, rules$receivers$n)
  record
}

# Does each of m receivers get as many in one round as in any other, to within
# one?
is_balanced <- function(chosen, m) {
  loads <- tabulate(chosen + m * (row(chosen) - 1L), m * nrow(chosen))
  all(abs(loads - tabulate(chosen, m) / nrow(chosen)) < 1)
}

# For one list, where drawing round by round keeps ending in a dead end.
construct_rounds <- function(rules, each, mix) {
  rules$each <- each
  draw_whole(as_two_lists(rules), mix)
}

# The same with `keep`. Not every set of pairs can be split so that the kept
# ones share a round, so this tries many. A rota may go on to forget more, and a
# search that fails therefore leaves R's stream as it found it.
construct_kept_rounds <- function(rules, each, mix) {
  search <- function() {
    for (try in seq_len(ceiling(most_retries(rules, each)))) {
      record <- construct_rounds(rules, each, mix)
      if (is_balanced(record$rows, rules$n)) {
        return(record)
      }
    }
  }
  seed <- globalenv()$.Random.seed
  record <- if (!has_cycle_rule(rules)) unless_refused(search(), "impossible")
  if (is.null(record)) {
    restore_seed(seed)
    stop_no_rounds_after(each)
  }
  record
}

# The search for a first answer is not random. So that it favours nobody, it
# gets the givers, the receivers and their groups in a random order.
draw_whole <- function(rules, mix) {
  givers <- shuffled(rules$n)
  receivers <- shuffled(rules$receivers$n)
  rules <- receivers_in_order(rules_among(rules, givers), receivers)
  if (!is.null(rules$groups)) {
    labels <- unique(c(rules$groups$code, rules$groups$to))
    rules$groups$code <- match(rules$groups$code, labels)
    rules$groups$to <- match(rules$groups$to, labels)
  }

  each <- rep_len(rules$each, rules$n)
  chosen <- matrix(0L, max(each), rules$n)
  chosen[row(chosen) > each[col(chosen)]] <- NA
  if (!is.null(rules$keep)) {
    kept <- rules$keep[order(rules$keep[, 1L]), , drop = FALSE]
    counts <- tabulate(kept[, 1L], rules$n)
    chosen[cbind(sequence(counts), kept[, 1L])] <- kept[, 2L]
    rules$each <- each - counts
    rules <- bar(take_loads(rules, kept[, 2L]), cells_of_seats(kept, FALSE))
  }
  spec <- new_spec(drop_rule(rules, c("each", "keep")), mix = mix)
  # The walk reports its progress, and the split into rounds takes as long.
  chosen <- with_progress(.Call(C_draw_whole, spec, chosen), to = 0.5)
  chosen[, givers] <- receivers[chosen]
  if (is.null(rules$keep) && !anyNA(chosen)) {
    chosen[] <- chosen[shuffled(nrow(chosen)), ]
  }
  list(rows = chosen, samplers = "swaps")
}

# The same rules, with receiver order[j] as number j.
receivers_in_order <- function(rules, order) {
  number <- order(order)
  for (field in c("people", "max_load", "least", "most")) {
    rules$receivers[[field]] <- rules$receivers[[field]][order]
  }
  for (field in intersect(c("groups", "strata"), rules_present(rules))) {
    rules[[field]]$to <- rules[[field]]$to[order]
  }
  rules$barred$to <- number[rules$barred$to]
  if (!is.null(rules$keep)) {
    rules$keep[, 2L] <- number[rules$keep[, 2L]]
  }
  rules
}
