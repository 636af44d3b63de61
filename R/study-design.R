# The data of pairing_test() against the draws of a design, which are found by
# the names of its people.

# `args` is the test's environment. The study holds what read_design() gives,
# and:
#
# cohort    the scores, as in study-cohort.R. For assignments, its `square` need
#           not be symmetric or square: givers are rows, and receivers columns
# formula   NULL, or as from read_formula()
# labels    NULL, or what to call the pairs and the values
# chosen    whether `subset` chooses each row of the cohort
# dropping  whether what is missing is to be dropped
read_design_study <- function(x, pairs, dropping, args) {
  data <- args$data
  drawn <- read_draws(args$draws)
  # Only here can a formula have both a real result and a data frame.
  apart <- inherits(x, "formula") && !(is.data.frame(pairs) && is.null(data))
  formula <- read_formula(x, if (!apart) pairs, data)
  labels <- NULL
  if (is.null(formula)) {
    cohort <- read_design_cohort(x, drawn$directed)
  } else {
    cohort <- cohort_of_values(formula$left, formula$labels[2L])
    right <- keys_of_column(formula$right, cohort$n, formula$labels[1L])
    given <- if (apart) !is.null(pairs) else !is.na(kind_of_result(pairs))
    if (given && (apart || !anyDuplicated(right))) {
      cohort$names <- check_names_people(right, formula$labels[1L])
      labels <- c(data_label(typed_argument(args, "pairs")), formula$labels[2L])
    } else {
      named <- names_in_data(formula, drawn$people)
      cohort$names <- named$keys
      labels <- paste0(formula$labels, c(paste(", with", named$by), ""))
      pairs <- teams_of_column(right, cohort$names, formula$labels[1L])
    }
  }
  rows <- if (is.data.frame(formula$data)) rownames(formula$data)
  c(read_design(pairs, drawn, cohort$n, cohort$names), list(
    cohort = cohort, formula = formula, labels = labels, dropping = dropping,
    chosen = chosen_people(args, cohort$n, rows %||% cohort$names, formula)
  ))
}

read_design_cohort <- function(x, directed) {
  if (is.numeric(x) && length(dim(x)) < 2L && !inherits(x, "dist")) {
    count_elements(x, "x")
    return(c(cohort_of_values(x, "x"), list(names = element_names(x))))
  }
  if (!directed || length(dim(x)) != 2L || nrow(x) == ncol(x)) {
    return(read_cohort(x))
  }
  check_numeric_columns(x, "x", advice_on_row_names)
  square <- numeric_columns(without_missing_codes(x), "x")
  list(n = nrow(square), names = element_names(square), square = square)
}

advice_on_design <- paste(
  "For one round of pairs or teams, write `value ~ team` with the data alone.",
  "Otherwise write `pairing_test(value ~ name, result, data = my_data, draws =",
  "draws)`, where the data have a row for each person."
)

check_names_people <- function(keys, arg) {
  again <- anyDuplicated(keys[!is_blank(keys)])
  if (again > 0L) {
    stop_input(
      "`", arg, "` must name each person once, but has ",
      quote_values(keys[!is_blank(keys)][again]), " again. ", advice_on_design
    )
  }
  keys
}

# Who each row is in `value ~ team`, as `keys`; and in words, `by` what.
names_in_data <- function(formula, people) {
  n <- NROW(formula$left)
  others <- setdiff(
    names(formula$data), c(formula$labels, names(formula$variables))
  )
  others <- Filter(function(x) NROW(x) == n, as.list(formula$data)[others])
  title <- column_of_people(others, people)
  if (!is.null(title)) {
    keys <- as_keys(as_column(others[[title]]))
    return(list(keys = keys, by = paste0("the names in `", title, "`")))
  }
  keys <- element_names(formula$data) %||% element_names(formula$left)
  if (!is.null(keys) && !anyNA(match_people(people, keys, "draws"))) {
    return(list(keys = keys, by = "the names of the rows"))
  }
  if (!all(as_number(people) %in% seq_len(n))) {
    stop_input(
      "No column of the data, beside those of the formula, names each person ",
      "of `draws` once. ", advice_on_design
    )
  }
  list(keys = seq_len(n), by = "people numbered by row")
}

teams_of_column <- function(team, names, arg) {
  placed <- !is_blank(team) & !is_blank(names)
  if (!anyDuplicated(team[placed])) {
    stop_input("`", arg, "` puts no two people together. ", advice_on_design)
  }
  list2DF(list(team = team[placed], member = names[placed]))
}

# The distinct pairs of a design. Returns:
#
# from, to  the two people of each. A pair may stand in both orders
# count     how often it was drawn
# is_real   whether it is one of the real pairs
# real      the real pairs, by their places in those vectors
# drawn     the same for the draws, with a column for each
cells_of_design <- function(design) {
  n <- length(design$people)
  # Integers are much faster, and hold the ids of up to 46,340 people.
  before <- (seq_len(n) - 1L) * if (n <= 46340L) n else as.double(n)
  ids_of <- function(cells) cells$from + before[cells$to]
  real <- ids_of(design$real)
  drawn <- ids_of(design$drawn)
  if (as.double(n)^2 <= length(drawn)) {
    count <- tabulate(drawn, n^2)
    ids <- union(which(count > 0L), real)
    count <- count[ids]
    places <- replace(integer(n^2), ids, seq_along(ids))[drawn]
  } else {
    ids <- unique(c(drawn, real))
    places <- match(drawn, ids)
    count <- tabulate(places, length(ids))
  }
  dim(places) <- dim(drawn)
  turned <- if (!design$real$directed) ids_of(reverse_cells(design$real))
  list(
    from = (ids - 1L) %% n + 1L, to = (ids - 1L) %/% n + 1L, count = count,
    is_real = ids %in% c(real, turned), real = match(real, ids), drawn = places
  )
}

# Where the cohort has each cell's two people, as `from` and `to`.
cells_in_cohort <- function(cells, study) {
  cohort <- study$cohort
  locate <- function(wanted, n, names, side) {
    people <- study$people[unique(wanted)]
    place <- places_of_people(people, n, names)
    absent <- people[is.na(place)]
    if (length(absent) > 0L) {
      stop_input(
        "`draws` has ", quote_values(absent[1L]), ", who is not among the ",
        side, " of ", if (is.null(study$formula)) "`x`" else "the data", ".",
        if (!is.null(names)) did_you_mean(absent[1L], names),
        " Give everybody a row under their name, with NA and `na.rm = TRUE` ",
        "if they have no data."
      )
    }
    place[match(wanted, unique(wanted))]
  }
  square <- cohort$square
  if (!is.null(square) && nrow(square) != ncol(square)) {
    return(list(
      from = locate(cells$from, cohort$n, cohort$names, "rows"),
      to = locate(cells$to, ncol(square), column_names(square), "columns")
    ))
  }
  columns <- column_names(square)
  by_column <- study$real$directed && !is.null(columns) &&
    !anyNA(match_people(study$people[unique(cells$to)], columns, "draws"))
  if (by_column) {
    return(list(
      from = locate(cells$from, cohort$n, cohort$names, "rows"),
      to = locate(cells$to, cohort$n, columns, "columns")
    ))
  }
  check_same_order(cohort$named)
  both <- locate(c(cells$from, cells$to), cohort$n, cohort$names, "rows")
  list(from = both[seq_along(cells$from)], to = both[-seq_along(cells$from)])
}

# A real pair that never comes up, while all others often do, was most likely
# barred from the draws.
check_drawn_cells <- function(cells, study) {
  if (any(cells$from == cells$to)) {
    stop_input("`draws` puts somebody with themselves, as no draw does.")
  }
  n <- length(study$people)
  ends <- if (study$real$directed) {
    cells
  } else {
    list(from = pmin(cells$from, cells$to), to = pmax(cells$from, cells$to))
  }
  ids <- cell_ids(ends, n)
  pair <- match(ids, unique(ids))
  count <- rowsum(cells$count, pair, reorder = FALSE)[pair]
  never <- which(count == 0L)[1L]
  if (!is.na(never) && min(count[count > 0L]) >= 20L) {
    warn(
      "`pairs` puts ", quote_values(study$people[cells$from[never]]), " with ",
      quote_values(study$people[cells$to[never]]), ", which none of the ",
      "`draws` does. The p-value is valid only if they have the rules of the ",
      "real draw. Their `history` must not hold the real result."
    )
  }
}
