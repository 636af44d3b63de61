# The sweep's checks of the effect and its interval.

# The effect is the coefficient of lm(), with what the null holds fixed as
# factors. Ranks and agreement have none.
judge_effect <- function(case, test, model) {
  if (has_effect(case)) {
    judge_equal(
      "effect", field_of(test, "effect", model)[!model$held, ],
      from_fits(model, model$allowed, slope_in)[!model$held, ]
    )
  } else if (!all(is.na(test[["effect"]]))) {
    sweep_fault("effect", "there is one for ", case$statistic)
  }
}

# An interval changes no p-value, and leaves out 0 just when p is at most 0.05.
# The data get an effect that is found about half the time, and the number of
# rearrangements lets p be 0.05 itself.
judge_interval <- function(case, data, model) {
  if (!has_effect(case)) {
    return(invisible())
  }
  live <- which(!model$held)
  side <- sample(c("two.sided", "greater", "less"), 1L)
  size <- if (side == "less") -0.4 else 0.4
  data <- with_effect_of(case, data, live[1L], size)
  under_seed <- function(...) {
    seeded(sweep_test(case, data, alternative = side, times = 79, ...))
  }
  answer <- under_seed(conf.int = TRUE)
  if (!is.null(answer$refusal)) {
    if (!has_missing_cells(case)) {
      sweep_fault("interval", answer$refusal)
    }
    return(invisible())
  }
  p_values <- function(test) c(test$p.value, test[["p.adjusted"]])
  judge_equal(
    "interval changes p", p_values(answer$test), p_values(under_seed()$test)
  )
  found <- function(field) field_of(answer$test, field, model)[live, ]
  leaves_out <- found("conf.low") > 0 | found("conf.high") < 0
  if (!identical(leaves_out, found("p.value") <= 0.05)) {
    sweep_fault("interval", side, ", ", toString(sprintf(
      "%.3g to %.3g with p = %g",
      found("conf.low"), found("conf.high"), found("p.value")
    )))
  }
}
