# How often a 95% interval holds the true effect. It needs nulls.R. Each form
# simulates a sample with an effect of 1, and gives its interval.

interval_of <- function(..., times = 199) {
  derangement_test(..., times = times, conf.int = TRUE)$conf.int
}

covering <- list(
  "Two groups" = function() {
    x <- rep(0:1, c(12, 18))
    interval_of(factor(x), x + skewed(30))
  },
  "Before and after" = function() {
    time <- rep(0:1, 15)
    id <- rep(1:15, each = 2)
    interval_of(factor(time), time + rnorm(15)[id] + skewed(30), strata = id)
  },
  "Strata" = function() {
    site <- rep(1:4, 10)
    x <- site + rnorm(40)
    interval_of(x, x - site^2 + skewed(40), strata = site)
  },
  "A group for each unit" = function() {
    id <- rep(1:24, rep(3:5, 8))
    x <- sample(rep(0:1, 12))[id]
    interval_of(factor(x), x + rnorm(24)[id] + skewed(96), unit = id)
  },
  "Units with waves" = function() {
    id <- rep(1:24, each = 4)
    x <- 1:4 + rnorm(24)[id] + rnorm(96)
    interval_of(x, x + (1:4)^2 + rnorm(24)[id] + skewed(96), unit = id)
  },
  "Covariates" = function() {
    z <- rnorm(30)
    x <- z + skewed(30)
    interval_of(x, x + 2 * z + skewed(30), covariates = z)
  },
  "Networks" = function() {
    x <- network()
    interval_of(x, x + network(), move = "both")
  },
  "Networks with a covariate" = function() {
    z <- network()
    x <- z + network()
    interval_of(x, x + z + network(), move = "both", covariates = z)
  },
  "A treatment, against its design" = function() {
    arms <- function(...) {
      draw_teams(staff, 12, balance = "rating", tolerance = 0.1, ...)
    }
    trial <- merge(arms(), staff, by.x = "member", by.y = "name")
    trial$y <- (trial$team == 2) + 2 * trial$rating + skewed(24)
    interval_of(y ~ team, trial, draws = arms(times = 199), times = 9999)
  }
)
