# One round of assignments or pairs.
#
# Here and in the files that draw several rounds, run(rules, times) draws as
# draw_from() does, under rules that keep nothing.

# The steps that an exact sampler gets for one of several rounds. FROZEN, like
# the costs of src/base/costs.h.
short_try <- 2e7

# The part of a plan that says how rounds are drawn.
plan_rounds <- function(rules, rounds, method, mix, repeats, verbose) {
  method <- check_method(method, rules, "uniform")
  mix <- check_mix(mix, method)
  repeats <- check_choice(repeats, "repeats", c("never", "oldest"))
  if (method == "uniform" && repeats == "oldest" && rounds > 1) {
    stop_input(
      "`method = \"uniform\"` cannot draw several rounds with `repeats = ",
      "\"oldest\"`. Draw one round at a time."
    )
  }
  list(
    rules = rules, rounds = rounds, method = method, mix = mix,
    repeats = repeats, verbose = check_flag(verbose, "verbose")
  )
}

# The `batch` of a plan. Only single rounds can be drawn many at once.
batch_for <- function(how) {
  if (how$rounds == 1 && how$repeats == "never") Inf else 1
}

# Returns the record that make(run) gives, and adds the samplers that ran.
#
# This is the one way to fall back on the walk. Among several rounds "auto"
# gives exact draws a short try, and in a rota the full one. Once that has
# failed, all later rounds walk.
with_samplers <- function(plan, make) {
  rota <- plan$repeats == "oldest"
  method <- if (plan$method == "uniform") "auto" else plan$method
  may_walk <- plan$method == "auto" && (plan$rounds > 1 || rota) &&
    !has_cycle_rule(plan$rules)
  samplers <- NULL
  run <- function(rules, times) {
    spec <- sampler_spec(rules, method, plan$mix)
    spec$report <- TRUE
    if (may_walk && method == "auto") {
      spec$allowance <- if (plan$rounds > 1) short_try
      spec$has_fallback <- TRUE
      drawn <- unless_refused(draw_from(spec, times), "limit")
      if (is.null(drawn)) {
        method <<- "walk"
        return(run(rules, times))
      }
    } else {
      spec$has_fallback <- rota
      drawn <- draw_from(spec, times)
    }
    exact <- any(method == exact_samplers)
    samplers <<- c(samplers, if (exact) attr(drawn, "sampler") else method)
    attributes(drawn) <- list(dim = dim(drawn))
    drawn
  }
  record <- make(run)
  record$samplers <- c(samplers, record$samplers)
  record
}

# One round that holds the kept pairs, as each item's partner or receiver. With
# `times`, a matrix with such a round in each row.
draw_round <- function(rules, run, times = NULL) {
  if (is.null(rules$keep %||% rules$receivers)) {
    return(run(rules, times))
  }
  rest <- rules_of_rest(rules)
  draws <- if (rest$rules$n > 0) {
    run(rest$rules, times %||% 1L)
  } else {
    matrix(0L, times %||% 1L, 0L)
  }
  whole <- with_kept(draws, rules, rest)
  if (is.null(times)) whole[1L, ] else whole
}
