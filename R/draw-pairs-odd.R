# Sitting out. Whoever is paired with an added empty seat sits out.

# Those who are `barred` may not take the empty seat.
add_empty_seat <- function(rules, barred = integer()) {
  rules$n <- rules$n + 1L
  if (!is.null(rules$groups)) {
    rules$groups$code <- c(rules$groups$code, max(rules$groups$code) + 1L)
  }
  bar(rules, list(from = barred, to = rep(rules$n, length(barred))))
}

# Calls f(rules) with a seat that is open to those who have sat out least. While
# that is impossible, and unless `strict`, the seat opens to the next least.
with_fairest_seat <- function(rules, rests, f, strict = FALSE) {
  counts <- if (strict) min(rests) else sort(unique(rests))
  with_seat <- function(most) f(add_empty_seat(rules, which(rests > most)))
  for (most in counts[-length(counts)]) {
    found <- unless_refused(with_seat(most), "impossible")
    if (!is.null(found)) {
      return(found)
    }
  }
  with_seat(max(counts))
}

sitting_out <- function(seats) seats[is.na(seats[, 2L]), 1L]

# Who sits out in each of these rounds.
resting <- function(done) {
  as.integer(unlist(lapply(done, function(round) sitting_out(round$seats))))
}

# People take strict turns to sit out if they can. attempt(strict) gives rounds,
# or NULL.
take_turns <- function(attempt, rests) {
  done <- unless_refused(attempt(TRUE), "impossible")
  if (is.null(done)) {
    return(attempt(FALSE))
  }
  # A dead end leaves the rounds in any order. Put them in the order of turns.
  who <- resting(done)
  done[order(rests[who] + stats::ave(who, who, FUN = seq_along))]
}

# Which of those who sit `out` do so before their turn? Several `rounds` follow
# one another, and single ones are each a result of their own.
out_of_turn <- function(out, rests, rounds) {
  if (rounds == 1) {
    return(out[rests[out] > min(rests)])
  }
  early <- logical(length(out))
  for (k in seq_along(out)) {
    early[k] <- rests[out[k]] > min(rests)
    rests[out[k]] <- rests[out[k]] + 1L
  }
  out[early]
}

# Whoever is alone in their stratum sits out. If most people are, the strata are
# probably marks or ids.
warn_lone_strata <- function(rules) {
  alone <- sum(stratum_sizes(rules) == 1L)
  if (!is.null(rules$strata) && alone > 1L && 2 * alone > rules$n) {
    warn(
      "`strata` leaves ", format_count(alone), " of the ",
      count_items(rules$n, TRUE), " alone, so they sit out in every round. ",
      "People meet only those with an equal value. To pair those with close ",
      "values, put them in bands with `cut()`."
    )
  }
}
