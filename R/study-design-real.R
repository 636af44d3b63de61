# A design is the real result of a draw by name, with other draws of the same
# call. Both are read as in study-draws.R, and number their people alike.

# `pairs` is the real result. It may also be a plain table of pairs, or a vector
# of partners or families for n people who have these `names` or NULL. Returns:
#
# people       the keys of everybody in either
# real, drawn  the two results
read_design <- function(pairs, drawn, n, names) {
  check_one_result(pairs)
  pairs <- without_missing_codes(pairs)
  if (is.na(kind_of_result(pairs))) {
    pairs <- as_result(pairs, drawn$directed, n, names)
  }
  if (nrow(pairs) == 0L) {
    stop_input("`pairs` holds no pair.")
  }
  real <- read_results(pairs, "pairs")
  number <- match_people(real$people, drawn$people, "pairs")
  new <- is.na(number)
  number[new] <- length(drawn$people) + seq_len(sum(new))
  people <- c(drawn$people, if (any(new)) real$people[new])
  real[c("from", "to")] <- list(number[real$from], number[real$to])
  real$rounds <- lapply(real$rounds, function(round) {
    replace(round, "people", list(number[round$people]))
  })
  fault <- design_fault(real, drawn, people)
  if (!is.null(fault)) {
    stop_input(
      "`pairs` cannot be one of the `draws`: ", fault, ". Give a whole ",
      "result, and draw with the call that made it."
    )
  }
  list(people = people, real = real, drawn = drawn)
}

as_result <- function(pairs, directed, n, names) {
  if (!directed && length(as_column(pairs)) == n) {
    family <- read_links(pairs, n, names, FALSE)$family
    return(list2DF(list(team = family, member = names %||% seq_len(n))))
  }
  if (length(dim(pairs)) != 2L || ncol(pairs) != 2L) {
    stop_input(
      "With `draws`, `pairs` must be the real result of the call that drew ",
      "them, or a two-column table, not ", describe(pairs), "."
    )
  }
  columns <- read_table(pairs, "pairs", "a two-column table")$columns
  names(columns) <- result_columns[[if (directed) "assignments" else "pairs"]]
  list2DF(columns)
}

# Why the real result cannot be one of those drawn, or NULL.
design_fault <- function(real, drawn, people) {
  who <- function(chosen) name_items(list(people = people), chosen)
  if (real$directed != drawn$directed) {
    kinds <- ifelse(
      c(real$directed, drawn$directed), "assignments", "pairs or teams"
    )
    return(c("it holds ", kinds[1L], ", and they hold ", kinds[2L]))
  }
  rounds <- length(real$rounds)
  if (rounds != length(drawn$rounds)) {
    return(c(
      "it has ", count_of(rounds, "round"), ", and each of them has ",
      length(drawn$rounds)
    ))
  }
  for (k in seq_len(rounds)) {
    fault <- round_fault(real$rounds[[k]], drawn$rounds[[k]], who)
    if (!is.null(fault)) {
      return(c(if (rounds > 1L) c("in round ", k, ", "), fault))
    }
  }
  itself <- real$from[real$from == real$to]
  if (length(itself) > 0L) {
    c("it puts ", who(unique(itself)), " with themselves")
  } else if (real$directed) {
    receivers_fault(real$to, drawn$to, who)
  }
}

round_fault <- function(real, drawn, who) {
  sizes <- function(round) {
    counts <- table(round$sizes)
    list_words(paste(counts, "of size", names(counts)))
  }
  twice <- unique(real$people[duplicated(real$people)])
  extra <- setdiff(real$people, drawn$people)
  lacking <- setdiff(drawn$people, real$people)
  if (length(extra) > 0L) {
    c("it has ", who(extra), ", and they do not")
  } else if (length(lacking) > 0L) {
    c("it lacks ", who(lacking))
  } else if (length(twice) > 0L && !anyDuplicated(drawn$people)) {
    c("it has ", who(twice), " more than once")
  } else if (!identical(real$sizes, drawn$sizes)) {
    c("its teams are ", sizes(real), ", and theirs are ", sizes(drawn))
  }
}

# With two lists, who receives and how often may differ from draw to draw. So
# this judges only what is the same in all of them.
receivers_fault <- function(real, drawn, who) {
  loads <- function(to) sort(tabulate(match(to, unique(to))))
  first <- drawn[, 1L]
  extra <- setdiff(real, first)
  if (length(extra) > 0L && ncol(drawn) > 19L && all(drawn %in% first)) {
    return(c("it gives to ", who(extra), ", and they do not"))
  }
  for (draw in seq_len(ncol(drawn))) {
    if (identical(loads(real), loads(drawn[, draw]))) {
      return(NULL)
    }
  }
  spread <- function(to) paste(unique(range(loads(to))), collapse = " to ")
  c(
    "its ", count_of(length(unique(real)), "receiver"), " get ", spread(real),
    " each, and their ", length(unique(first)), " get ", spread(first)
  )
}

# The places of `people` among n things that have these `names`, or NA. Numbers
# are places themselves, unless some of them are names.
places_of_people <- function(people, n, names) {
  by_name <- if (!is.null(names)) match_people(people, names, "draws")
  by_place <- match(as_number(people), seq_len(n))
  twice <- which(names[by_name] %in% names[duplicated(names)] & !is.na(by_name))
  if (length(twice) > 0L) {
    stop_input(
      "`x` has ", quote_values(people[twice[1L]]), " more than once, but ",
      "`draws` needs one row for each person."
    )
  }
  if (all(is.na(by_name))) by_place else by_name
}

# The name of the column of `data` that holds each of the `people` once, or NULL
# if none does.
column_of_people <- function(data, people) {
  places <- lapply(data, function(column) {
    keys <- as_keys(as_column(column) %||% NA)
    once <- !anyDuplicated(keys[!is_blank(keys)])
    if (once) match_people(people, keys, "draws")
  })
  places <- Filter(function(place) length(place) > 0L && !anyNA(place), places)
  if (length(unique(places)) > 1L) {
    stop_input(
      "The people of `draws` could be those of ",
      list_words(paste0("`", names(places), "`"), "or"), ". Say which, as in ",
      "`pairing_test(value ~ ", names(places)[1L], ", result, data = my_data, ",
      "draws = draws)`."
    )
  }
  if (length(places) > 0L) names(places)[1L]
}
