# The null set of a randomisation test:
#
# spec            the sampler, or NULL if the `draws` are already made
# draws           NULL, or a matrix with one rearrangement in each column
# stream          the open stream of the sampler
# count           how many rearrangements to take
# listed          whether they are the whole set
# holds_observed  whether the real pairing is among them
# walked          whether they come from the walk
# seed            NULL, or the state of R's stream from which the draws start
# values          NULL, or the statistic of each draw, once it is known

largest_null <- 5e7

# The most labels of rearrangements that a test may hold: 1 GB of them.
largest_kept <- 2^28

# The most draws that may be listed.
listing_limit <- function(plan) {
  if (is.null(plan$exact)) plan$times else largest_null * plan$exact
}

check_listed <- function(listed, plan) {
  if (isTRUE(plan$exact) && !listed) {
    stop_limit(
      "`exact = TRUE` lists at most ", format_count(largest_null),
      " rearrangements, and this null has more. Leave `exact` out, and raise ",
      "`times` for a finer p-value."
    )
  }
}

# How many draws meet the rules, or Inf if more than `most`.
count_if_few <- function(rules, most) {
  if (most > 0 && !is.null(rules$barred)) {
    return(.Call(C_count_few, new_spec(rules, most = most)))
  }
  count <- if (rules$fixed) {
    # Each real row in turn has one candidate fewer in its stratum.
    own <- stratum_of(rules)[seq_len(rules$n - (rules$spare %||% 0))]
    rows <- tabulate(own, length(stratum_sizes(rules)))
    prod(as.double(sequence(pmin(rows, 20L), stratum_sizes(rules), -1L)))
  } else if (is.null(rules$barred)) {
    count_draws(drop_rule(rules, "spare"), "double")
  }
  if (isTRUE(count <= most)) count else Inf
}

null_of_rules <- function(rules, plan, holds_observed = TRUE) {
  check_feasible(rules)
  most <- listing_limit(plan)
  count <- count_if_few(rules, most)
  listed <- is.finite(count)
  check_listed(listed, plan)
  list(
    spec = new_spec(
      rules,
      method = if (listed) "enumerate" else "auto",
      most = most, advice = "Exclude fewer pairs."
    ),
    stream = (if (listed) unused_stream else open_stream)(plan$stream),
    count = min(count, if (!listed) plan$times), listed = listed,
    holds_observed = listed && holds_observed
  )
}

# Any distinct powers of a random cycle are exchangeable with the identity.
null_of_rotations <- function(n, plan) {
  listed <- n - 1 <= plan$times || isTRUE(plan$exact)
  shift <- if (listed) seq_len(n - 1) else shuffled(n - 1)[seq_len(plan$times)]
  powers_of(shuffled(n), shift, open_stream(plan$stream))
}

null_of_shifts <- function(n, plan) {
  powers_of(seq_len(n), seq_len(n - 1), unused_stream(plan$stream))
}

powers_of <- function(cycle, shift, stream) {
  rules <- new_rules(length(cycle))
  list(
    spec = new_spec(rules, method = "rotation", start = cycle, shift = shift),
    stream = stream, count = length(shift),
    listed = length(shift) == length(cycle) - 1, holds_observed = FALSE
  )
}

# See src/call/exchange.c for the two methods.
null_of_walk <- function(rules, plan, mix, method = "exchange") {
  check_held(rules$n * plan$times)
  spec <- new_spec(
    rules, method = method, mix = mix %||% (5 * stratum_sizes(rules))
  )
  list(
    draws = .Call(C_exchange, spec, plan$times, plan$stream),
    stream = plan$stream, count = plan$times, listed = FALSE,
    holds_observed = FALSE, walked = TRUE
  )
}

check_held <- function(labels, advice = NULL) {
  if (labels > largest_kept) {
    stop_limit(
      "This test would hold ", format_count(labels), " labels of ",
      "rearrangements, past the limit of ", format_count(largest_kept),
      ". Lower `times`", advice, "."
    )
  }
}

# Makes a null give the same draws each time, which R's stream would not. A few
# draws are held. For many, the stream starts from the same state again, unless
# it is a user's generator, which need not have one.
repeatable <- function(null) {
  if (!is.null(null$draws) || null$stream$keyed) {
    return(null)
  }
  labels <- null$spec$rules$n * null$count
  if (labels > 2^20 && RNGkind()[1L] != "user-supplied") {
    # An empty draw makes sure that the stream has begun.
    draw_from(new_spec(new_rules(0)))
    null$seed <- globalenv()$.Random.seed
    return(null)
  }
  check_held(labels, ", or use `rng = \"xoshiro\"`")
  null$draws <- t(draw_from(null$spec, null$count, null$stream))
  replace(null, "spec", list(NULL))
}

# Folds task(count, chunk, spec, ...) over chunks of `size` draws.
fold_null <- function(null, size, task, ..., combine, multiple = 1) {
  stream <- null$stream
  restore_seed(null$seed)
  if (is.null(null$draws) && !stream$keyed) {
    stream$cl <- NULL
  }
  fold_chunks(
    null$count, size, stream, task, null$spec, ...,
    combine = combine, multiple = multiple,
    data_for = if (!is.null(null$draws)) {
      function(at) {
        whole <- length(at) == null$count
        if (whole) null$draws else null$draws[, at, drop = FALSE]
      }
    }
  )
}

chunk_draws <- function(count, chunk, spec) {
  chunk$data %||% t(draw_from(spec, count, chunk))
}

# The statistic of every draw, with a row for each outcome.
null_values <- function(null, scorer) {
  # A statistic may draw random numbers, so its chunks are part of the stream.
  size <- if (is.null(scorer$statistic)) {
    built_in_chunk(scorer, null)
  } else {
    min(500, 1e6 / scorer$m)
  }
  if (scorer$k > 1L && scorer$k * null$count > largest_held) {
    stop_limit(
      "`statistic` gives ", format_count(scorer$k), " numbers for each of ",
      format_count(null$count), " rearrangements, past the limit of ",
      format_count(largest_held), " in all. Lower `times`, or use `score`, ",
      "which has no such limit."
    )
  }
  values <- fold_null(
    null, ceiling(size), score_chunk, scorer,
    combine = function(all, more) c(all, list(more))
  )
  values <- unlist(values)
  dim(values) <- c(scorer$k, null$count)
  values
}

# About a tenth of a second of draws, and less if R must hold them or their
# sums.
built_in_chunk <- function(scorer, null) {
  most <- 2^20 / (scorer$sums %||% 1)
  if (!is.null(null$draws %||% scorer$units)) {
    return(min(2^20 / scorer$m, most))
  }
  terms <- switch(scorer$kind,
    distances = length(scorer$x),
    crossed = length(scorer$basis[[1L]]) * scorer$sums / 4,
    scorer$m
  )
  min(64 * ceiling(2e6 / max(terms, length(scorer$pairs$from))), most)
}

score_chunk <- function(count, chunk, spec, scorer) {
  if (is.null(scorer$statistic)) {
    if (is.null(spec) || !is.null(scorer$units)) {
      draws <- chunk_draws(count, chunk, spec)
      return(score_given(scorer, draws, chunk$threads))
    }
    return(finish_sums(scorer, .Call(C_score, spec, count, chunk, scorer)))
  }
  seed <- globalenv()$.Random.seed
  draws <- chunk_draws(count, chunk, spec)
  moved <- !identical(seed, globalenv()$.Random.seed)
  values <- evaluate_draws(scorer, draws, chunk$first)
  if (moved && identical(seed, globalenv()$.Random.seed)) {
    stop_input(
      "`statistic` resets the seed, so the same rearrangements would come up ",
      "again and again. Take `set.seed()` out, or use `rng = \"xoshiro\"`."
    )
  }
  values
}

# The most values of such a statistic that a test may hold.
largest_held <- 5e7
