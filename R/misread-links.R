# A vector of partners, with a code such as 0 for those who have none, looks
# like ids of families: one large one, and everybody else alone.

warn_code_for_nobody <- function(keys, names, arg) {
  code <- unique(keys[duplicated(keys) & !is_blank(keys)])
  if (length(code) != 1L) {
    return(invisible())
  }
  partner <- match(keys, seq_along(keys))
  if (!is.null(names) && all(is.na(partner))) {
    partner <- match(keys, names)
  }
  single <- keys %in% code | is_blank(keys)
  paired <- which(!single)
  mutual <- identical(partner[partner[paired]], paired) &&
    all(partner[paired] != paired)
  if (length(paired) > 0L && mutual && all(is.na(partner[single]))) {
    warn(
      "`", arg, "` was read as ids of families, so all who have ",
      quote_values(code), " are one family, and the others are alone. If it ",
      "gives partners, and ", quote_values(code), " means nobody, write NA ",
      "for that",
      if (arg != "pairs") ", and give it as `pairs` with a `dist` as `x`",
      ". If it gives families, use `match(ids, ids)`."
    )
  }
}

# Each one's mate, where somebody has two, looks like ids of families.
warn_partners_as_families <- function(keys, names) {
  named <- if (is.character(keys)) match(keys, names)
  if (length(named) > 0L && !anyNA(named) && all(named != seq_along(named))) {
    warn(
      "`pairs` was read as ids of families, but its values are names of `x`. ",
      "If they are partners, give a two-column table. If they are families, ",
      "give `as.integer(factor(pairs))`."
    )
  }
}
