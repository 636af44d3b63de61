# The real pairs of pairing_test(), among n people who have these `names` or
# NULL:
#
# from, to  each pair once, with the earlier person first
# family    NULL, or each person's family, if all within one are paired
# rested    who sat out a round of draw_pairs(), and so is left out
# unknown   whose family is missing
#
# `excused` says, for all or for each, whether their family may be missing.

read_links <- function(pairs, n, names, excused) {
  find <- function(keys) {
    if (is.character(keys) && !is.null(names)) {
      match_people(keys, names, "pairs")
    } else {
      match_items(keys, n, names, "pairs")
    }
  }
  locate <- function(columns) {
    require_places(columns, find, "pairs", "a row of `x`", names)
  }
  check_one_result(pairs)
  pairs <- without_missing_codes(pairs)
  if (!is.null(as_column(pairs)) && NROW(pairs) == n) {
    links_of_vector(pairs, n, names, locate, excused)
  } else {
    links_of_table(pairs, n, names, locate)
  }
}

check_one_result <- function(pairs) {
  if (is.null(pairs)) {
    stop_input("`pairs` is missing, and has no default.")
  }
  if (is.data.frame(pairs) && all(c("draw", "round") %in% names(pairs)) &&
    NROW(unique(pairs[["draw"]])) > 1L) {
    stop_input(
      "`pairs` holds ", count_of(NROW(unique(pairs[["draw"]])), "draw"), ". ",
      "Give the real result as `pairs`, and this table as `draws`."
    )
  }
}

# A value that stands twice makes a vector one of families, and not of partners.
links_of_vector <- function(pairs, n, names, locate, excused) {
  keys <- as_keys(as_column(pairs), "pairs")
  families <- anyDuplicated(keys[!is_blank(keys)]) > 0L
  to <- if (!families) locate(list(keys))[[1L]]
  own <- if (is.null(dim(pairs))) element_names(pairs)
  people <- names %||% seq_len(n)
  # Looking the partners up in a named vector leaves their own names on them.
  if (!families && !is.null(own) &&
    identical(match_people(own, people, "pairs"), to)) {
    own <- NULL
  }
  place <- if (!is.null(own) && !anyDuplicated(people)) {
    place_by_name(own, people, "pairs")
  }
  place <- place %||% seq_len(n)
  if (families) {
    warn_partners_as_families(keys[place], names)
    warn_code_for_nobody(keys[place], names, "pairs")
    return(links_of_families(keys[place], "pairs", excused))
  }
  to <- to[place]
  wrong <- which(
    to == seq_len(n) | (!is.na(to) & !(to[to] == seq_len(n)) %in% TRUE)
  )
  if (length(wrong) > 0L) {
    stop_input(
      "`pairs` has no value twice, so it was read as each one's partner. Then ",
      "everybody is in exactly one pair or has NA, which fails for ",
      name_items(list(people = names), wrong), ". For other pairs, give a ",
      "two-column table."
    )
  }
  links_of_cells(list(from = seq_len(n), to = to), n)
}

links_of_column <- function(family, n, arg, excused) {
  keys <- keys_of_column(family, n, arg)
  warn_code_for_nobody(keys, NULL, arg)
  links_of_families(keys, arg, excused)
}

keys_of_column <- function(family, n, arg) {
  column <- as_column(family)
  if (length(column) != n) {
    stop_input(
      "`", arg, "` must have a family for each of the ", n, " values, not ",
      describe(family), "."
    )
  }
  as_keys(column, arg)
}

links_of_families <- function(keys, arg, excused) {
  unknown <- which(excused & is_blank(keys))
  known <- setdiff(seq_along(keys), unknown)
  labels <- code_labels(
    keys[known], arg, "Give everybody a family, or use `na.rm = TRUE`.",
    rows = known
  )
  sizes <- tabulate(labels$code)
  if (sum(choose(sizes, 2)) > 2e7) {
    stop_limit(
      "The families hold more than 20,000,000 pairs. The largest, ",
      name_label(labels$keys[which.max(sizes)], "family"), ", has ",
      format_count(max(sizes)), " people. Check that `", arg, "` names ",
      "families, and not a wider group such as a site."
    )
  }
  family <- replace(length(sizes) + seq_along(keys), known, labels$code)
  c(
    lapply(links_within(labels$code), function(at) known[at]),
    list(family = family, unknown = unknown)
  )
}

# Every two places that have the same `code`, which is a number from 1.
links_within <- function(code) {
  sizes <- tabulate(code)
  members <- order(code)
  later <- rep(sizes, sizes) - sequence(sizes)
  list(
    from = rep(members, later),
    to = members[sequence(later, seq_along(members) + 1L)]
  )
}

links_of_table <- function(pairs, n, names, locate) {
  table <- read_table(
    pairs, "pairs",
    paste("a vector of", n, "partners or families, or a two-column table"),
    names
  )
  timing <- utils::head(which(table$plain %in% round_titles), 1L)
  if (table$mutual && length(unique(crossed_codes(pairs, timing))) > 1L) {
    stop_input(
      "`pairs` holds several rounds. Give one, as in ",
      "`pairs[pairs$round == 1, ]`."
    )
  }
  places <- locate(table$columns)
  cells <- cells_of_table(table, places)
  itself <- cells$from[cells$from == cells$to]
  if (length(itself) > 0L) {
    stop_input(
      "`pairs` puts ", name_items(list(people = names), unique(itself)),
      " with themselves. Take those rows out."
    )
  }
  links <- links_of_cells(cells, n)
  if (table$mutual && is.null(table$team)) {
    links$rested <- setdiff(places[[1L]], c(links$from, links$to, NA))
  }
  links
}

# A table may list a pair from both ends.
links_of_cells <- function(cells, n) {
  cells <- list(
    from = pmin(cells$from, cells$to), to = pmax(cells$from, cells$to)
  )
  ids <- cell_ids(cells, n)
  links <- lapply(cells, `[`, !is.na(ids) & !duplicated(ids))
  part <- connected_parts(links, n)
  if (length(links$from) == sum(choose(tabulate(part), 2))) {
    links$family <- part
  }
  links
}

links_among <- function(links, kept, n) {
  number <- replace(rep(NA_integer_, n), kept, seq_along(kept))
  inside <- !is.na(number[links$from] + number[links$to])
  list(
    from = number[links$from[inside]], to = number[links$to[inside]],
    family = links$family[kept]
  )
}

# How many families there are of each size. Those whom pairs connect are one.
count_families <- function(links, n) {
  sizes <- tabulate(links$family %||% connected_parts(links, n))
  counts <- tabulate(sizes)
  stats::setNames(counts[counts > 0L], which(counts > 0L))
}
