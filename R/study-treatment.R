# A treatment against its design: `y ~ team`, with other draws of the call of
# draw_teams() that made the two arms. The outcomes and covariates stay, and
# each draw supplies its own `team`. If the treatment does nothing, the real
# split is just one more draw, so the test is exact with covariates too.

treatment_call <- paste(
  "`derangement_test(y ~ team, merge(real, outcomes), draws = draws)`, where",
  "`real` and `draws` come from one call of `draw_teams()`"
)

members_in <- function(data) {
  member <- as_column(data[["member"]]) %||% stop_input(
    "With `draws`, the data need the column `member`, which says who each row ",
    "is. Write ", treatment_call, "."
  )
  as_keys(member, "member")
}

# The study with the arms as the labels of `x`. `args` is the environment of the
# call.
with_arms <- function(study, args) {
  others <- c("strata", "unit", "wave", "between", "forbid", "score", "move")
  given <- c(
    sprintf("`%s`", others[lengths(study[others]) > 0L]),
    if (!is.null(study$terms)) "several terms",
    if (is.function(args$statistic)) "a `statistic` of your own"
  )
  if (length(given) > 0L) {
    stop_input(
      "`draws` cannot be combined with ", given[1L], ": the draws hold the ",
      "rules, and only the team changes. Write `y ~ team`, and give blocks or ",
      "other predictors as `covariates`."
    )
  }
  arm <- as_column(study$x)
  if (study$form != "rows" || length(arm) != length(study$member)) {
    stop_input(
      "With `draws`, ", study$names[["x"]], " must be the team of each row. ",
      "Write ", treatment_call, "."
    )
  }
  arm <- as_labels(arm, "team")
  if (nlevels(arm) > 2L) {
    stop_more_teams(c(study$names[["x"]], " has ", nlevels(arm), " teams"))
  }
  revise(study, x = factor(key_text(levels(arm))[arm], key_text(levels(arm))))
}

stop_more_teams <- function(fault) {
  stop_input(
    fault, ", but `derangement_test()` takes the `draws` of one round of two ",
    "teams. To ask whether teammates are alike, use `pairing_test()` with them."
  )
}

# The study with `draws` as a matrix with a column for each draw. An entry is a
# row whose real arm that person has in the draw. Somebody who has no row, or
# was dropped, counts in no draw.
with_treatments <- function(study, draws) {
  drawn <- read_treatments(draws)
  member <- study$member
  person <- match_people(member, drawn$people, "member")
  odd <- which(is.na(person) | duplicated(person))[1L]
  if (!is.na(odd)) {
    stop_input(
      "The data have the `member` ", quote_values(member[odd]),
      if (is.na(person[odd])) ", who is not in `draws`." else " twice.",
      " Give each person of the draws one row."
    )
  }
  labels <- study$levels$x
  arm <- match_people(drawn$labels, labels, "draws")
  if (anyNA(arm) || anyNA(study$x)) {
    stop_input(
      "The teams of `draws` are ", list_words(quote_values(drawn$labels)),
      ", but ", study$names[["x"]], " has ",
      list_words(quote_values(labels[unique(study$x)])), ". Keep the labels ",
      "that `draw_teams()` gave."
    )
  }
  sizes <- tabulate(study$x, 2L)
  check_two_labels(labels[sizes > 0L], study$names[["x"]])
  first <- colSums(drawn$team == 1L)
  if (!any(sizes[arm[1L]] <= first &
    sizes[arm[2L]] <= length(drawn$people) - first)) {
    stop_input(
      "The real teams have ", list_words(sizes), " people, which none of the ",
      "`draws` has room for. Draw with the call that made the real teams."
    )
  }
  rows <- match(arm, study$x)[drawn$team[person, , drop = FALSE]]
  revise(study, draws = matrix(rows, length(person)))
}

# The `people`, the `labels` of the two teams, and the `team` of each person as
# 1 or 2, with a column for each draw.
read_treatments <- function(draws) {
  kind <- kind_of_result(draws)
  if (is.na(kind) || !"draw" %in% names(draws) || nrow(draws) == 0L) {
    stop_input(
      "`draws` must be a table from `draw_teams()` with `times`, which has ",
      "the column `draw`, not ", describe(draws), "."
    )
  }
  if (kind != "teams") {
    stop_more_teams(c("`draws` holds ", kind))
  }
  coded <- function(title) {
    column <- result_column(draws, title, "draws")
    if (anyNA(column)) {
      stop_input("The column `", title, "` of `draws` has a missing value.")
    }
    values <- unique(column)
    list(keys = as_keys(values, "draws"), code = match(column, values))
  }
  rounds <- if ("round" %in% names(draws)) length(coded("round")$keys) else 1L
  team <- coded("team")
  if (rounds > 1L || length(team$keys) != 2L) {
    stop_more_teams(c("`draws` has ", if (rounds > 1L) {
      count_of(rounds, "round")
    } else {
      count_of(length(team$keys), "team")
    }))
  }
  member <- coded("member")
  draw <- coded("draw")
  size <- c(length(member$keys), length(draw$keys))
  if (prod(size) != nrow(draws)) {
    stop_unlike_draws("draws")
  }
  teams <- matrix(NA_integer_, size[1L], size[2L])
  teams[member$code + size[1L] * (draw$code - 1L)] <- team$code
  if (anyNA(teams)) {
    stop_unlike_draws("draws")
  }
  list(people = member$keys, labels = team$keys, team = teams)
}
