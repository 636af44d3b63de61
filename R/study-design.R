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
