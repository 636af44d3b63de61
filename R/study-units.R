# `unit`: rows that move together. The rules are then among the units, and
# `units` says how their rearrangement moves the rows:
#
# unit     each row's unit, as a number from 1
# movable  the units that the rules are among; the others stay
# shared   whether one side is constant within units, and just lends its value
# moves_x  whether that side is `x`
# order    the rows, unit by unit, and by wave within each
# wave     each row's wave, as a number
# place    each row's place among those of its unit in that order
# waves    for each unit, a number that stands for its set of waves

with_units <- function(study, dropped) {
  n <- study$n
  if (study$m > n) {
    stop_input("`unit` cannot be combined with spare candidates.")
  }
  unknown <- !is.null(dropped) & missing_labels(study$unit, n)
  kept <- !unknown
  if (!is.null(dropped)) {
    kept <- kept & !dropped & !missing_labels(study$wave, n)
  }
  if (!any(kept)) {
    stop_input("`x` must hold at least 2 complete units, not 0.")
  }
  unit <- crossed_labels(study$unit, unknown, "unit")
  warn_dyads_as_units(study$unit)
  wave <- if (is.null(study$wave)) {
    # The places are counted before any row is dropped.
    places_in_units(replace(unit$code, unknown, n + 1L))[kept]
  } else {
    read_waves(study$wave, unit, kept)
  }
  rules <- rules_of_units(unit, study, kept)
  check_same_order(study$named)

  present <- unique(unit$code[kept])
  rules <- items_among(rules, present)
  units <- units_in_waves(match(unit$code[kept], present), wave)
  if (!is.null(dropped)) {
    study <- data_among(study, kept)
  }
  if (!is.null(study$score)) {
    return(with_scored_units(study, rules, units))
  }
  if (rules$n < 2L) {
    stop_input("`unit` must mark at least 2 units, not ", rules$n, ".")
  }
  constant <- function(side) {
    values <- (if (side == "x") study$terms) %||% study[side]
    study$form == "rows" && is.null(study$wave) &&
      all(vapply(values, is_constant_within, NA, units$unit))
  }
  units$moves_x <- !constant("y") && constant("x")
  units$shared <- units$moves_x || constant("y")
  study <- revise(
    study,
    rules = rules, units = units, stratum = stratum_of(rules)[units$unit]
  )
  if (units$shared) study else among_same_waves(study)
}

# One labelling of the rows from one or more columns. The rows that are
# `unknown` get some label, so that their missing ones are no error.
crossed_labels <- function(labels, unknown, arg) {
  labels <- fill_labels(labels, unknown)
  cross_strata(read_labellings(labels, length(unknown), arg))
}

rules_of_units <- function(unit, study, kept) {
  rules <- new_rules(length(unit$keys), fixed = TRUE)
  rules$people <- unit$keys
  rules <- read_rules(rules, list(forbid = study$forbid))
  if (!is.null(study$strata)) {
    strata <- crossed_labels(study$strata, !kept, "strata")
    rules$strata <- strata_of_units(
      strata, unit, kept, advice_on_spanning(study)
    )
  }
  rules$spare <- 0
  rules
}

# The wave of each row that is `kept`, as a number that rises with its label.
read_waves <- function(labels, unit, kept) {
  wave <- crossed_labels(labels, !kept, "wave")
  both <- pair_codes(unit$code, wave$code)
  again <- which(kept)[anyDuplicated(both[kept])]
  if (length(again) > 0L) {
    name <- "wave"
    if (is.data.frame(labels)) {
      name <- column_in_argument(name, names(labels)[1L])
    }
    stop_input(
      "`", name, "` has ",
      quote_values(wave$keys[wave$code[again]]), " more than once in unit ",
      quote_values(unit$keys[unit$code[again]]), ", in rows ",
      list_words(which(kept & both == both[again])), ". Give a unit one row ",
      "for each wave. If two columns tell its rows apart, give both as `wave`."
    )
  }
  columns <- if (is.data.frame(labels)) as.list(labels) else list(labels)
  columns <- lapply(unname(columns), function(column) {
    column <- as_column(column)
    if (is.factor(column)) column[kept] else as_keys(column, "wave")[kept]
  })
  code <- wave$code[kept]
  match(code, unique(code[do.call(order, c(columns, method = "radix"))]))
}

units_in_waves <- function(unit, wave) {
  sizes <- tabulate(unit)
  order <- order(unit, wave)
  place <- replace(unit, order, sequence(sizes))
  sets <- if (all(wave == place)) {
    sizes
  } else {
    vapply(split(wave[order], unit[order]), paste, "", collapse = " ")
  }
  list(
    unit = unit, movable = seq_along(sizes), order = order, place = place,
    wave = wave, waves = match(sets, unique(sets))
  )
}

strata_of_units <- function(strata, unit, kept, advice) {
  code <- rep(1L, length(unit$keys))
  code[unit$code[kept]] <- strata$code[kept]
  row <- which(kept & code[unit$code] != strata$code)[1L]
  if (!is.na(row)) {
    both <- strata$keys[c(strata$code[row], code[unit$code[row]])]
    stop_input(
      "Unit ", quote_values(unit$keys[unit$code[row]]), " spans two strata, ",
      list_words(quote_values(both)), ", but a unit moves as a whole. ", advice
    )
  }
  list(code = code, keys = strata$keys)
}

# The pieces of one unit are not independent, and so are no units themselves.
advice_on_spanning <- function(study) {
  titles <- if (is.data.frame(study$strata)) names(study$strata)
  one <- length(titles) == 1L
  c(
    "If each unit was seen in several of them, as in conditions, leave out ",
    if (one) c("`| ", titles, "` or "), "`strata`, and ",
    if (!is.null(study$wave)) {
      "add those labels to `wave`"
    } else if (one) {
      c("give `wave = ", quote_values(titles), "`")
    } else {
      "give the conditions as `wave`"
    },
    ". Give both columns as `unit` only if its labels start again in each ",
    "stratum, so that the same label stands for different people. Otherwise ",
    "that makes the p-value too small."
  )
}

is_constant_within <- function(x, unit) {
  first <- match(unit, unit)
  if (is.data.frame(x)) {
    return(all(vapply(x, is_constant_within, NA, unit)))
  }
  !is_dist(x) && identical(bare(take_along(x, first)), bare(x))
}

# With `score`, each unit's rows are one element. Any two units may meet, unless
# the user has named the waves.
with_scored_units <- function(study, rules, units) {
  rows <- split(units$order, units$unit[units$order])
  names(rows) <- key_text(rules$people)
  by_unit <- function(side) lapply(rows, take_some, x = side)
  drop_pairs(dropped = NULL, revise(
    study,
    x = by_unit(study$x), y = by_unit(study$y), n = length(rows),
    m = length(rows),
    rules = if (is.null(study$wave)) rules else within_waves(rules, units$waves)
  ))
}

# The rules, in which a unit changes places only with one of the same `waves`.
within_waves <- function(rules, waves) {
  if (max(waves) > 1L) {
    sets <- list(code = waves, keys = paste("set of waves", unique(waves)))
    rules$strata <- cross_strata(
      c(if (!is.null(rules$strata)) list(rules$strata), list(sets))
    )
  }
  rules
}

# Takes the units that have no such match out of the rules.
among_same_waves <- function(study) {
  named <- !is.null(study$wave)
  units <- study$units
  rules <- within_waves(study$rules, units$waves)
  alone <- stratum_sizes(rules)[stratum_of(rules)] == 1L
  by_size <- !named && max(units$waves) == length(unique(tabulate(units$unit)))
  same <- if (by_size) "as many rows" else "the same waves"
  remedy <- paste0(
    "To compare units of any size, ", if (named) "leave out `wave`, and ",
    "give `score` or take one value for each unit on one side."
  )
  if (all(alone)) {
    stop_input("No two units have ", same, ", so none can move. ", remedy)
  }
  if (any(alone)) {
    warn(
      "These units have no other of ", same,
      if (!is.null(study$rules$strata)) " in their stratum", ", and so never ",
      "move: ", list_words(quote_values(rules$people[alone])), ". ", remedy
    )
  }
  study$units$movable <- which(!alone)
  study$rules <- items_among(rules, which(!alone))
  if (length(study$rules$strata$keys) == 1L) {
    study$rules$strata <- NULL
  }
  study
}

# Turns draws of units, one in each column, into draws of rows: for each row,
# the row whose value it takes.
draws_of_rows <- function(units, draws) {
  if (is.null(units)) {
    return(draws)
  }
  unit <- units$unit
  sizes <- tabulate(unit)
  if (units$moves_x) {
    draws[c(draws) + nrow(draws) * (c(col(draws)) - 1L)] <- row(draws)
  }
  source <- matrix(seq_along(sizes), length(sizes), ncol(draws))
  source[units$movable, ] <- units$movable[draws]
  source[] <- (cumsum(sizes) - sizes)[source]
  place <- if (units$shared) 1L else units$place
  matrix(units$order[source[unit, ] + place], length(unit))
}

# The cells of rows that the `used` cells of movable units stand for.
cells_of_rows <- function(units, used) {
  all <- diag(max(units$unit)) == 1
  all[units$movable, units$movable] <- used
  all[units$unit, units$unit] & outer(units$place, units$place, `==`)
}

# An n by m matrix: is this cell a real pair, or in some rearrangement of this
# `kind` of null?
null_cells <- function(study, kind) {
  apart <- if (kind == "derangements") rules_apart(study$rules)
  used <- usable_cells(apart %||% study$rules)
  if (is.null(study$units)) used else cells_of_rows(study$units, used)
}
