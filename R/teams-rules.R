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
  rules$about$placing <- TRUE
  seats <- kept_seats(keep, rules)
  rules <- with_reading_of_keep(rules, seats)
  rules$about$notes <- c(
    rules$about$notes, describe_passed_labels(rules$about$kept_teams)
  )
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
