# Why two lists cannot be matched, for stop_obstacle() in rules-failure.R.

# Says who cannot be served. `obstacle` is as in src/board/feasible.h.
explain_loads <- function(rules, obstacle) {
  to <- rules$receivers
  options <- obstacle$options
  if (is.null(rules$about$takers) && !is.null(rules$about$after_keep)) {
    return(explain_rest(rules, obstacle))
  }
  if (length(obstacle$items) == 0L) {
    able <- function(j) {
      all <- seq_len(rules$n)
      which(
        is_allowed(rules, all, rep(j, rules$n)) &
          stratum_of(rules) == receiver_strata(rules)[j]
      )
    }
    short <- Find(
      function(j) length(able(j)) < to$least[j], utils::head(options, 20L)
    )
    options <- short %||% options
    return(paste0(
      name_items(to, options), " must get ",
      format_count(sum(to$least[options])),
      if (is.null(short)) {
        " between them, and too few of `x` may go to them"
      } else if (length(able(short)) == 0L) {
        ", but nobody in `x` may go to them"
      } else {
        paste0(", but only ", name_items(rules, able(short)), " may go to them")
      },
      ". Give them a smaller `load`, or loosen the rules"
    ))
  }
  who <- name_items(rules, obstacle$items)
  if (length(options) == 0L) {
    return(paste0(
      who, " may go to ", if (obstacle$each > 1) "too few" else "nobody",
      " in `to`. Loosen the rules, or add to `to`"
    ))
  }
  paste0(
    who, " need more places than ", name_items(to, options), " can give, ",
    "whose loads add up to at most ", format_count(sum(to$most[options])),
    ". Give those a larger ", limit_on_loads(rules, options),
    ", or loosen the rules"
  )
}

# The rest of one list is drawn as two, but the user has no `to` or `load`.
explain_rest <- function(rules, obstacle) {
  who <- name_items(rules, obstacle$items)
  to <- rules$receivers
  options <- obstacle$options[to$most[obstacle$options] > 0]
  if (length(who) == 0L) {
    paste("too few are left who may give to", name_items(to, options))
  } else if (length(options) == 0L) {
    paste("nobody is left whom", who, "may give to")
  } else {
    paste(who, "may only give to", name_items(to, options), "between them")
  }
}
