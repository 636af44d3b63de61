# The partial correlation, with the null of Freedman and Lane (1983).
#
# Let a and b be the residuals of x and y, scaled to length 1, and let Q be an
# orthonormal basis of the covariates. A rearrangement P moves b, and the
# covariates are taken out of Pb again. That leaves its product with a as it
# was, and shortens it, so that the correlation is
#
#   a'Pb / sqrt(1 - |Q'Pb|^2).
#
# No model is fitted again. P keeps to the strata, so their means stay 0.

# As in src/score/statistic.h.
least_unexplained <- 1e-10

# Besides the usual fields, the scorer says that it is `partial`, and names the
# covariates that were `allowed` for and those that were `left_out`.
partial_scorer <- function(study, names, dropping) {
  sample <- study$sample
  if (isTRUE(study$units$shared)) {
    refuse_covariates(
      "a side that is constant within each `unit`",
      "Take one row for each unit, such as its means. Or give `wave`, so that ",
      "units move row by row."
    )
  }
  design <- if (sample$form == "objects") {
    design_of_objects(sample, study$stratum, dropping)
  } else {
    design_of_rows(sample, study$stratum)
  }
  design$names <- names
  ranked <- identical(sample$statistic, "spearman")
  if (ranked) {
    design <- ranked_design(design)
  }
  scorer <- if (is.function(sample$statistic) || design$gaps) {
    refitting_scorer(design, sample, study$units)
  } else if (is.null(sample$terms) && design$k > 1L) {
    observe(outcomes_scorer(design), study$units)
  } else {
    observe(terms_scorer(design, sample$n), study$units)
  }
  if (!is.function(sample$statistic)) {
    scorer$name <- paste("partial", statistic_names[[sample$statistic]])
  }
  titles <- names(design$covariates)
  scorer$allowed <- unique(titles[scorer$kept[seq_along(titles)]])
  scorer$left_out <- setdiff(titles, scorer$allowed)
  scorer$partial <- TRUE
  scorer
}

# A design has a row for each pair, or for each cell of the tables of objects:
#
# terms       NULL, or a list of the columns to test, each allowing for the rest
# x           without terms, a matrix of the columns to test
# y           a matrix of outcomes
# k           the number of outcomes, for each term
# covariates  a list of columns
# stratum     each row's stratum, as a number from 1; or a single 1
# triangles   how many the cells come from: 0 for pairs, and 2 if directed
# gaps        whether any cell is missing
# names       what to call `x` and `y`
design_of_rows <- function(sample, stratum) {
  y <- numeric_columns(sample$y, "y")
  x <- if (is.null(sample$terms)) numeric_columns(sample$x, "x")
  if (!is.null(x)) {
    check_same_outcomes(x, y)
  }
  list(
    terms = if (is.null(x)) model_columns(sample$terms, sample$model),
    x = x, y = y, k = max(ncol(x), ncol(y)),
    covariates = covariate_columns(sample$covariates),
    stratum = match(stratum, unique(stratum)), triangles = 0L, gaps = FALSE
  )
}

# The cells between two strata move only among themselves, and so are a stratum.
design_of_objects <- function(sample, stratum, dropping) {
  tested <- sample$terms %||% sample["x"]
  tables <- c(sample["y"], tested, sample$covariates)
  directed <- any(vapply(tables, is_directed, NA))
  cells <- lapply(tables, cells_of_objects, directed)
  gaps <- check_cells_present(
    stats::setNames(cells, paste0("`", names(cells), "`")), sample, dropping
  )
  map_variables(cells, function(cells, name) {
    if (!is.finite(sum(cells, na.rm = TRUE)) && any(is.infinite(cells))) {
      stop_input(name, " has an infinite distance. Make it NA, or finite.")
    }
  })
  joined <- 1L
  if (max(stratum) > 1L) {
    both <- function(a, b) {
      if (directed) a * sample$n + b else pmin(a, b) * sample$n + pmax(a, b)
    }
    joined <- cells_of_objects(outer(stratum + 0, stratum, both), directed)
  }
  terms <- cells[1L + seq_along(tested)]
  list(
    terms = if (!is.null(sample$terms)) terms,
    x = if (is.null(sample$terms)) one_column(terms[[1L]]),
    y = one_column(cells[[1L]]), k = 1L,
    covariates = cells[-seq_len(1L + length(tested))],
    stratum = match(joined, unique(joined)), triangles = 1L + directed,
    gaps = gaps
  )
}

ranked_design <- function(design) {
  for (part in c("x", "y", "terms", "covariates")) {
    values <- design[[part]]
    design[part] <- list(if (is.matrix(values)) {
      column_ranks(values)
    } else if (!is.null(values)) {
      lapply(values, rank, na.last = "keep")
    })
  }
  design
}

# How far rounding may move a partial correlation of n values, whose data have
# so many epsilons of `noise`.
partial_tolerance <- function(n, noise) {
  unname(pmin(epsilon * (16 * (n + 16) + 4 * noise), 1e-6))
}

# For each column, NA or why its residuals cannot be tested.
faults_left <- function(parts, explained) {
  ifelse(explained & is.na(parts$faults), "explained", parts$faults)
}

# The faults of the columns of one `side`, given its residuals. A side of one
# column must have none.
residual_faults <- function(parts, explained, design, side) {
  faults <- faults_left(parts, explained)
  if (length(faults) == 1L && !is.na(faults)) {
    name <- design$names[[side]]
    if (faults == "missing") {
      check_complete(design[[side]], name, FALSE)
    }
    stop_input(
      if (faults == "constant") {
        c(name, " is constant")
      } else {
        c(
          "The covariates", if (max(design$stratum) > 1L) " and strata",
          " explain all of ", name
        )
      },
      ", so nothing is left to test.",
      if (faults == "explained") {
        titles <- unique(names(c(design$covariates, design$terms)))
        c(" Leave out one of ", list_words(paste0("`", titles, "`"), "or"), ".")
      }
    )
  }
  faults
}

# What is left of y is a result, however small a share of it, unless it is
# rounding.
least_outcome <- 1e-11

# Many outcomes with the same covariates. C takes them in panels.
outcomes_scorer <- function(design) {
  n <- nrow(design$y)
  k <- design$k
  fit <- fit_basis(design$covariates, design$stratum, n, 2L)
  sides <- Map(function(side, least) {
    parts <- residuals_of(design[[side]], fit$basis, design$stratum)
    explained <- is_explained(parts, least)
    weight <- ifelse(explained, 0, 1 / parts$size)
    list(
      faults = rep_len(residual_faults(parts, explained, design, side), k),
      values = parts$left * rep(weight, each = n), noise = parts$noise * weight
    )
  }, c("x", "y"), c(least_left, least_outcome))
  named <- Filter(function(side) ncol(side) == k, design[c("x", "y")])
  with_outcomes(list(
    kind = "products", n = n, m = n, k = k, x = sides$x$values,
    y = sides$y$values, basis = fit$basis, kept = fit$kept, offset = 0,
    scale = 1, outcomes = Find(Negate(is.null), lapply(named, colnames)),
    faults = ifelse(is.na(sides$x$faults), sides$y$faults, sides$x$faults),
    tolerance = partial_tolerance(n, fit$noise + sides$x$noise + sides$y$noise)
  ), design$x, design$y)
}

# One basis of the covariates and then the columns to test, on these `rows`.
fit_terms <- function(design, rows = NULL, n = nrow(design$y)) {
  tested <- design$terms %||% list(design$x)
  names(tested) <- names(design$terms) %||% gsub("`", "", design$names[["x"]])
  columns <- c(design$covariates, tested)
  stratum <- design$stratum
  if (!is.null(rows)) {
    columns <- lapply(columns, `[`, rows)
    stratum <- strata_among(stratum, rows)
  }
  is_tested <- seq_along(columns) > length(design$covariates)
  fit <- fit_basis(columns, stratum, n, 2L - is_tested)
  fit$live <- fit$kept[is_tested]
  if (!any(fit$live)) {
    design$names[["x"]] <- list_words(paste0("`", names(tested), "`"))
    parts <- residuals_of(cbind(columns[[length(columns)]]), list(), stratum)
    residual_faults(parts, TRUE, replace(design, "terms", list(NULL)), "x")
  }
  fit$own <- fit$own[, is_tested[fit$kept], drop = FALSE]
  fit
}

strata_among <- function(stratum, rows) {
  if (length(stratum) > 1L) match(stratum[rows], unique(stratum[rows])) else 1L
}

# The name of each term for each outcome; NULL without terms.
term_names <- function(design, outcomes = colnames(design$y), k = design$k) {
  terms <- names(design$terms)
  if (k == 1L || is.null(terms)) {
    return(terms)
  }
  outcomes <- outcomes %||% character(k)
  outcomes <- ifelse(nzchar(outcomes), outcomes, seq_len(k))
  paste(rep(outcomes, each = length(terms)), "~", terms)
}

# One column to test, or several terms. A term's a and Q together span the same
# space as those of any other term. So one basis U serves them all, and a is a
# known sum of its columns. C gives U'Pb, for each term's own b.
terms_scorer <- function(design, n) {
  fit <- fit_terms(design)
  y <- residuals_of(design$y, fit$basis, design$stratum)
  # b is what the whole model leaves of y, and what only the term explains.
  term <- rep(seq_len(ncol(fit$own)), design$k)
  outcome <- rep(seq_len(design$k), each = ncol(fit$own))
  alone <- c(crossprod(fit$own, y$along))
  size <- sqrt(y$size[outcome]^2 + alone^2)
  parts <- lapply(y[c("faults", "before", "noise")], `[`, outcome)
  explained <- is_explained(parts, least_outcome, size)
  if (design$k == 1L && all(explained)) {
    residual_faults(y, TRUE, design, "y")
  }
  weight <- ifelse(explained, 0, 1 / size)
  moved <- lapply(seq_along(term), function(j) {
    own <- alone[j] * fit$own[, term[j]]
    b <- (y$left[, outcome[j]] + combine_basis(fit$basis, own)) * weight[j]
    if (design$triangles == 0L) b else squares_of(b, n, design$triangles == 2L)
  })
  live <- rep(fit$live, design$k)
  by_outcome <- function(values, other) {
    replace(rep(other, length(live)), live, values)
  }
  list(
    kind = "crossed", n = n, m = n, k = length(live), basis = fit$basis,
    moved = moved, triangles = design$triangles, finish = "partial",
    sums = length(moved) * length(fit$basis), own = fit$own, live = live,
    kept = fit$kept, outcomes = term_names(design), offset = 0, scale = 1,
    faults = by_outcome(faults_left(parts, explained), "explained"),
    tolerance = by_outcome(
      partial_tolerance(nrow(design$y), fit$noise + parts$noise * weight), 0
    )
  )
}

# The sums are U'Pb. Its part along a is a'Pb, and the rest is Q'Pb.
finish_partial <- function(scorer, sums) {
  values <- matrix(0, scorer$k, ncol(sums))
  dim(sums) <- c(nrow(scorer$own), length(sums) / nrow(scorer$own))
  product <- colSums(sums * c(scorer$own))
  left <- 1 - colSums(sums^2) + product^2
  values[scorer$live, ] <- (left > least_unexplained) * product /
    sqrt(pmax(left, least_unexplained))
  values
}
