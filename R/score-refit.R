# Tests with covariates that need a small fit for each rearrangement. The user's
# `statistic` needs the residuals themselves. And with missing cells, each
# rearrangement has its own cells on which to take the covariates out.
# score-partial.R has the method, and the fields of a design.

refitting_scorer <- function(design, sample, units) {
  if (!design$gaps) {
    for (side in c("x", "y")) {
      check_complete(design[[side]], design$names[[side]], FALSE)
    }
  }
  all <- c(design$covariates, design$terms)
  present <- is_present(c(all, list(design$x)), nrow(design$y))
  # The real pairs must have enough cells in common.
  shared <- which(present & !is.na(design$y[, 1L]))
  fit <- if (is.null(design$x) || ncol(design$x) == 1L) {
    fit_terms(design, shared, length(shared))
  } else {
    c(fit_basis(all, design$stratum, length(shared), 2L), live = TRUE)
  }
  # The residuals are data, so that compare-ties.R can measure their rounding.
  models <- lapply(which(fit$live), function(term) {
    at <- length(design$covariates) + term
    x <- design$x %||% cbind(all[[at]])
    others <- all[fit$kept[seq_along(all)] & seq_along(all) != at]
    model_of(x, others, present, design)
  })
  residuals <- lapply(models, `[[`, "residuals")
  models <- lapply(models, `[[`, "fixed")
  evaluate <- refitted(
    models, cell_mover(sample$n, design$triangles),
    statistic_of_residuals(sample, design), fit$live
  )
  scorer <- function_scorer(
    evaluate, "pairs", list(residuals, seq_len(sample$n)), sample, units
  )
  scorer$kept <- fit$kept
  if (!is.null(design$terms)) {
    each <- scorer$k %/% length(fit$live)
    outcomes <- scorer$outcomes[seq(1L, scorer$k, length(fit$live))]
    scorer$outcomes <- term_names(design, outcomes, each)
    scorer$faults[!rep(fit$live, each)] <- "explained"
  }
  if (!is.function(sample$statistic)) {
    noise <- fit$noise + max(vapply(models, `[[`, 0, "noise"))
    scorer$tolerance <- rep(partial_tolerance(length(shared), noise), scorer$k)
  }
  scorer
}

# For each of n rows, whether all the `columns` have it.
is_present <- function(columns, n) {
  gaps <- lapply(Filter(anyNA, columns), function(column) c(is.na(column)))
  !Reduce(`|`, gaps, logical(n))
}

# What the test of `x` needs, allowing for the columns `others`. Rows that are
# not present hold 0.
#
# residuals  those of `x` and `y`, in the units of the data
# fixed      the `basis` of the others as a matrix, the `stratum`, the rows that
#            are present `in_x` and `in_y`, and the `noise` of y's residuals
model_of <- function(x, others, in_x, design) {
  in_y <- is_present(c(others, list(design$y)), length(in_x))
  on_rows <- function(values, present) {
    stratum <- strata_among(design$stratum, present)
    columns <- lapply(others, `[`, present)
    basis <- fit_basis(columns, stratum, sum(present), 0L)$basis
    parts <- residuals_of(values[present, , drop = FALSE], basis, stratum)
    values[] <- 0
    values[present, ] <- parts$left *
      rep(parts$length * is.na(parts$faults), each = sum(present))
    c(parts, list(values = values, basis = basis))
  }
  x <- on_rows(x, in_x)
  y <- on_rows(design$y, in_y)
  if (is.null(design$terms) || !all(is.na(y$faults))) {
    residual_faults(y, is_explained(y, least_outcome), design, "y")
  }
  basis <- matrix(0, length(in_x), length(x$basis))
  basis[in_x, ] <- as.double(unlist(x$basis))
  list(
    residuals = list(x = x$values, y = y$values),
    fixed = list(
      basis = basis, stratum = rep_len(design$stratum, length(in_x)),
      in_x = in_x, in_y = in_y, noise = max(y$noise / y$size)
    )
  )
}

# A function that turns a rearrangement of n rows or objects into one of the
# rows of the design.
cell_mover <- function(n, triangles) {
  if (triangles == 0L) {
    return(identity)
  }
  directed <- triangles == 2L
  places <- cells_of_objects(matrix(seq_len(n^2), n), directed)
  numbers <- matrix(squares_of(seq_along(places) + 0, n, directed)[1:n^2], n)
  function(order) numbers[order, order][places]
}

# The statistic of a rearrangement, for each outcome and within that each term.
# A term that is not `live` gets 0.
refitted <- function(models, move, statistic, live) {
  force(list(models, move, statistic, live))
  function(residuals, order) {
    rows <- move(order)
    values <- Map(function(model, residuals) {
      both <- model$in_x & model$in_y[rows]
      x <- residuals$x[both, , drop = FALSE]
      y <- residuals$y[rows[both], , drop = FALSE]
      left <- refit(
        cbind(x, y), model$basis[both, , drop = FALSE], model$stratum[both]
      )
      first <- seq_len(ncol(x))
      statistic(left[, first, drop = FALSE], left[, -first, drop = FALSE], x, y)
    }, models, residuals)
    if (length(live) == 1L) {
      return(values[[1L]])
    }
    all <- matrix(0, length(live), length(values[[1L]]))
    all[live, ] <- do.call(rbind, values)
    stats::setNames(c(all), rep(names(values[[1L]]), each = length(live)))
  }
}

# The residuals of `values` on the strata and on some rows of a basis.
refit <- function(values, basis, stratum) {
  if (nrow(values) == 0L) {
    return(values)
  }
  if (all(stratum == stratum[1L])) {
    return(stats::.lm.fit(cbind(1, basis), values)$residuals)
  }
  stratum <- match(stratum, unique(stratum))
  centred <- function(x) {
    x - (rowsum(x, stratum) / tabulate(stratum))[stratum, , drop = FALSE]
  }
  basis <- centred(basis)
  basis <- basis[, sqrt(colSums(basis^2)) > least_left, drop = FALSE]
  stats::.lm.fit(basis, centred(values))$residuals
}

# A function of the residuals `a` and `b`, and of what they were before the fit.
statistic_of_residuals <- function(sample, design) {
  statistic <- sample$statistic
  if (!is.function(statistic)) {
    return(correlation_left)
  }
  like <- function(original) {
    if (design$triangles > 0L && !design$gaps) {
      table_like(original, sample$n, design$triangles == 2L)
    } else if (design$triangles == 0L && NCOL(original) > 1L) {
      numbers <- as_numbers(original)
      shape <- list(dim(numbers), dimnames(numbers))
      function(values) array(values, shape[[1L]], shape[[2L]])
    } else {
      c
    }
  }
  as_x <- like(if (is.null(design$terms) || design$triangles > 0L) sample$x)
  as_y <- like(sample$y)
  function(a, b, ...) statistic(as_x(a), as_y(b))
}

# A rearrangement that leaves no correlation counts as 0.
correlation_left <- function(a, b, x, y) {
  squares <- c(sum(a^2), sum(b^2))
  if (all(squares > least_unexplained * c(sum(x^2), sum(y^2)))) {
    sum(a * b) / prod(sqrt(squares))
  } else {
    0
  }
}

# A function that makes a table such as `original` from its cells.
table_like <- function(original, n, directed) {
  if (is_dist(original) && !directed) {
    return(function(cells) structure(c(cells), Size = n, class = "dist"))
  }
  function(cells) matrix(squares_of(c(cells), n, directed)[1:n^2], n)
}
