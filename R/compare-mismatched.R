# The mismatched mean: the mean statistic when nobody keeps their real partner.

has_exact_mean <- function(scorer, rules) {
  isTRUE(scorer$kind %in% c("products", "scores", "agreement")) &&
    is.null(scorer$units %||% scorer$finish %||% rules$barred) &&
    is.null(scorer$of_units %||% scorer$partial)
}

# `apart` are the rules that say so, and `rules` those of the null.
mismatched_mean <- function(scorer, rules, apart, plan, walk = NULL) {
  if (!can_mismatch(rules)) {
    return(rep(NA_real_, scorer$k))
  }
  if (has_exact_mean(scorer, rules)) {
    return(mismatched_sum(scorer, stratum_of(rules)))
  }
  plan["exact"] <- list(NULL)
  unknown <- function(why) {
    warn("The mismatched mean is NA: ", why, ". The p-value is not affected.")
    rep(NA_real_, scorer$k)
  }
  # A mean needs fewer draws than a p-value, which matters where they are slow.
  fewer <- ceiling(max(plan$times / 10, min(plan$times, 1000)))
  draws <- function() {
    if (!is.null(walk)) {
      plan$times <- fewer
      return(null_of_walk(apart, plan, walk$mix, "onward"))
    }
    null <- null_of_rules(apart, plan)
    if (isTRUE(scorer$partial) && !null$listed) {
      null$count <- fewer
    }
    null
  }
  tryCatch(
    null_mean(scorer, draws()),
    derange_error_impossible = function(error) {
      unknown("under `forbid`, somebody always keeps their real partner")
    },
    derange_error_limit = function(error) {
      unknown("its derangements are too hard to draw")
    }
  )
}

# Has every stratum more than its one pair? Warns if not.
can_mismatch <- function(rules) {
  sizes <- stratum_sizes(rules)
  real <- stratum_of(rules)[seq_len(rules$n - (rules$spare %||% 0))]
  single <- intersect(which(sizes == 1 + rules$paired), real)
  if (length(single) > 0L && !is.null(rules$strata)) {
    warn(
      "The mismatched mean is NA, because a stratum holds a single pair, ",
      "which cannot be mismatched: ",
      list_words(quote_values(rules$strata$keys[single])), ". The p-value is ",
      "not affected. Leave such pairs out to get the mean."
    )
  }
  length(single) == 0L
}

# The exact mean, if the only other rule is `stratum`. Everybody must have
# somebody to go to.
mismatched_sum <- function(scorer, stratum) {
  n <- scorer$n
  own <- stratum[seq_len(n)]
  others <- tabulate(own)[own] - 1
  if (scorer$kind == "agreement") {
    data <- scorer$data
    return(mismatched_agreement(data[[1L]], data[[2L]], own, others))
  }
  if (scorer$kind == "products") {
    # Each stratum of `y` adds up to 0.
    return(-colSums(matrix(c(scorer$x) * c(scorer$y) / others, n)))
  }
  spares <- tabulate(stratum[-seq_len(n)], max(stratum))
  to_spare <- spare_chance(tabulate(own, max(stratum)), spares)[own]
  chance <- matrix(to_spare, n, scorer$m)
  chance[, seq_len(n)] <- (1 - spares[own] * to_spare) / pmax(others, 1)
  chance[cbind(seq_len(n), seq_len(n))] <- 0
  drop(c(chance) %*% matrix(scorer$x, ncol = scorer$k))
}

# The chance that a given one of n rows takes a given spare column. The share of
# all choices that leave no row with its own comes by inclusion and exclusion.
spare_chance <- function(n, spares) {
  share <- function(n, m) {
    k <- seq_len(min(n, 30))
    1 + sum(cumprod(-(n - k + 1) / (m - k + 1) / k))
  }
  unlist(Map(function(n, m) {
    if (m > n && n > 0) share(n - 1, m - 1) / share(n, m) / m else 0
  }, n, n + spares))
}
