# The arguments of draw_teams() that differ from those of draw_pairs().

# `groups` stay labellings, since a search can honour any number of them. Any
# reader that is not named here serves teams as it is.
team_readers <- c(
  list(
    spread = function(rules, spread) {
      rules$spread <- read_rule_labels(rules, spread, "spread")
      rules
    },
    groups = function(rules, groups) {
      rules$groupings <- read_rule_labels(rules, groups, "groups")
      rules$about$groupings <- rules$groupings
      rules
    }
  ),
  rule_readers[setdiff(
    names(rule_readers),
    c("each", "to", "groups", "cycles", "min_cycle", "load", "max_load", "keep")
  )],
  list(
    keep = function(rules, keep) read_parties(rules, keep),
    balance = function(rules, balance) read_balance(rules, balance),
    tolerance = function(rules, tolerance) read_tolerance(rules, tolerance)
  )
)

# Kept pairs that share somebody join up into one party.
read_parties <- function(rules, keep) {
  seats <- kept_seats(keep, rules)
  rules$about$shapes$keep <- attr(seats, "shapes")
  if (nrow(seats) == 0L) {
    return(rules)
  }
  seats <- matrix(seats[order(row(seats), seats)], nrow(seats), byrow = TRUE)
  links <- cells_of_places(
    list(rep(seats[, 1L], ncol(seats) - 1L), c(seats[, -1L])), FALSE
  )
  check_keepable(links, rules)
  party <- connected_parts(links, rules$n)
  rules$parties <- replace(party, tabulate(party)[party] == 1L, NA)
  check_keepable(kept_cells_of(rules), rules)
  without_kept_history(rules)
}

# The sizes of the teams: a list with a vector for each stratum. Teams that have
# their own names keep them.
read_sizes <- function(size, teams, rules) {
  if (is.null(size) == is.null(teams)) {
    stop_input(
      "Give ", if (is.null(size)) "either" else "just one of", " `size`, the ",
      "people in a team, ", if (is.null(size)) "or" else "and",
      " `teams`, the number of teams."
    )
  }
  if (length(size) > 1L) {
    own_sizes(size, rules)
  } else {
    like_sizes(size, teams, rules)
  }
}

# Sizes that differ by at most one.
like_sizes <- function(size, teams, rules) {
  people <- stratum_sizes(rules)
  counts <- if (is.null(teams)) {
    ceiling(people / check_whole(size, "size", 1))
  } else {
    rep(check_whole(teams, "teams", 1), length(people))
  }
  k <- which(counts > people)[1L]
  if (!is.na(k)) {
    stop_impossible(
      "`teams` is ", format_count(counts[k]), ", but `x` has only ",
      count_items(people[k], TRUE), in_stratum(rules, k), "."
    )
  }
  even_sizes <- function(n, count) n %/% count + (seq_len(count) <= n %% count)
  Map(even_sizes, people, counts)
}

own_sizes <- function(size, rules) {
  sizes <- check_wholes(size, "size", 1)
  names <- element_names(size)
  if (!is.null(names) && (anyDuplicated(names) || any(is_blank(names)))) {
    stop_input(
      "The names of `size` must tell every team apart, or be left out."
    )
  }
  people <- stratum_sizes(rules)
  k <- which(c(people, if (rules$n == 0) 0) != sum(sizes))[1L]
  if (!is.na(k)) {
    stop_input(
      "`size` adds up to ", format_count(sum(sizes)), ", but `x` has ",
      count_items(c(people, 0)[k], TRUE), in_stratum(rules, k), ".",
      if (length(people) > 1L) " Each stratum is split alone, into these sizes."
    )
  }
  rep(list(stats::setNames(sizes, names)), length(people))
}

# What the result calls the teams, stratum after stratum.
team_names <- function(sizes, rules) {
  names <- unlist(lapply(sizes, names), use.names = FALSE)
  if (is.null(names)) {
    seq_len(sum(lengths(sizes)))
  } else if (length(sizes) > 1L) {
    paste(rep(key_text(rules$strata$keys), lengths(sizes)), names, sep = " / ")
  } else {
    names
  }
}

warn_teams_of_one <- function(sizes, rules) {
  k <- Position(function(sizes) any(sizes == 1), sizes)
  if (!is.na(k)) {
    warn(
      "Splitting ", count_items(sum(sizes[[k]]), TRUE), in_stratum(rules, k),
      " into ", count_of(length(sizes[[k]]), "team"), " leaves a team of one. ",
      "For larger teams, give fewer `teams`, or each team's own `size`.",
      advice_on_file(rules$people)
    )
  }
}
