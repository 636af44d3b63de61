# Several rounds that repeat no cell.

# Collects rounds from next_round(rules, done), whose `from` and `to` are barred
# from then on. At a dead end it throws away a few rounds at random, and goes
# on. It returns NULL at the dead end after `retries` of those. If even the
# first round is impossible, that error stands.
draw_rounds <- function(rules, rounds, next_round, retries) {
  done <- list()
  while (length(done) < rounds) {
    used <- list(
      from = unlist(lapply(done, `[[`, "from")),
      to = unlist(lapply(done, `[[`, "to"))
    )
    left <- if (rounds > 1) bar(rules, used) else rules
    drawn <- with_stage(length(done) + 1, rounds, if (length(done) == 0L) {
      next_round(left, done)
    } else {
      unless_refused(next_round(left, done), "impossible")
    })
    if (!is.null(drawn)) {
      done <- c(done, list(drawn))
    } else if (retries < 1) {
      return(NULL)
    } else {
      retries <- retries - 1
      dropped <- shuffled(min(length(done), 4L))[1L]
      done <- done[shuffled(length(done))[-seq_len(dropped)]]
    }
  }
  done
}

# How many retries fit in a few seconds.
most_retries <- function(rules, rounds) min(200, 1e6 / (rules$n * rounds))

# For rounds whose first keeps some pairs. first() draws that round, and
# complete(round, effort) gives all rounds, with that share of the usual
# retries. The first may make the others impossible, so this tries several. NULL
# if none works.
#
# The search for the others may also give up without a proof. A plan that
# `persists` goes on after that too, and so makes each search short.
after_first <- function(first, complete, persists) {
  refusals <- c("impossible", if (persists) "limit")
  effort <- if (persists) 1 / 20 else 1
  for (try in seq_len(if (persists) 40 else 20)) {
    round <- first()
    found <- unless_refused(complete(round, effort), refusals)
    if (!is.null(found)) {
      return(found)
    }
  }
  NULL
}

# Draws by the plan that plan_for(persists = FALSE) makes. If that gives up and
# more effort on `keep` `may_help`, it draws by one that persists.
# FROZEN: a plan cannot persist from the start, since rotas and `times` have
# their own ways on from a refusal, and what those draw from a seed must stay.
draw_persisting <- function(times, may_help, plan_for) {
  plan <- plan_for(FALSE)
  if (!may_help || plan$persists) {
    return(draw_by_plan(plan, times))
  }
  unless_refused(draw_by_plan(plan, times), "limit") %||%
    draw_by_plan(plan_for(TRUE), times)
}

# For assignments and pairs, whose plan is made of these `parts` and `persists`.
draw_with_kept <- function(parts, times) {
  later <- !is.null(parts$rules$keep) && is.null(parts$rules$receivers) &&
    parts$rounds > 1 && parts$method != "uniform"
  draw_persisting(times, later, function(more) c(parts, persists = more))
}

stop_no_rounds_after <- function(rounds) {
  stop_limit(
    "Found no ", rounds, " rounds whose first holds `keep`. Try again, ask ",
    "for fewer rounds, or keep fewer pairs."
  )
}

# Could everybody give to and get from `each` different others?
check_rounds <- function(rules, each) {
  check_entries(rules$n * each)
  check_whole(rules$n * each, "length(x) * rounds")
  smallest <- min(stratum_sizes(rules))
  if (each >= smallest) {
    stop_impossible(
      format_count(each), " rounds are impossible: among ",
      format_count(smallest), " people, each has only ", smallest - 1, " other",
      if (smallest != 2) "s", "."
    )
  }
  rules$paired <- FALSE
  .Call(C_check_rounds, new_spec(rules), each)
}
