# Tests with covariates that need a small fit for each rearrangement. The user's
# `statistic` needs the residuals themselves. And with missing cells, each
# rearrangement has its own cells on which to take the covariates out.
# score-partial.R has the method.

refitting_scorer <- function(model, study) {
  if (!model$gaps) {
    for (side in c("x", "y")) {
      check_complete(model[[side]], model$names[[side]], FALSE)
    }
  }
  all <- c(model$covariates, model$terms)
  present <- stats::complete.cases(all, model$x, logical(nrow(model$y)))
  # The real pairs must have enough cells in common.
  shared <- which(present & !is.na(model$y[, 1L]))
  fit <- if (is.null(model$x) || ncol(model$x) == 1L) {
    fit_terms(model, shared, length(shared))
  } else {
    c(fit_basis(all, model$stratum, length(shared), 2L), live = TRUE)
  }
  # The residuals are data, so that compare-ties.R can measure their rounding.
  fits <- lapply(which(fit$live), function(term) {
    at <- length(model$covariates) + term
    x <- model$x %||% cbind(all[[at]])
    others <- all[fit$kept[seq_along(all)] & seq_along(all) != at]
    fit_of_term(x, others, present, model)
  })
  residuals <- lapply(fits, `[[`, "residuals")
  fits <- lapply(fits, `[[`, "fixed")
  evaluate <- refitted(
    fits, cell_mover(study$n, model$triangles),
    statistic_of_residuals(study, model), fit$live
  )
  own <- own_of_rows(
    evaluate, list(residuals, seq_len(model$n)), model$n, study$units
  )
  about <- about_own(own)
  faults <- missing_if(is.na(as.double(own$value)))
  if (!is.null(model$terms)) {
    each <- length(faults) %/% length(fit$live)
    outcomes <- about$outcomes[seq(1L, length(faults), length(fit$live))]
    about <- revise(about, outcomes = term_names(model, outcomes, each))
    faults[!rep(fit$live, each)] <- "explained"
  }
  noise <- fit$noise + max(vapply(fits, `[[`, 0, "noise"))
  residual_scorer(
    model, fit,
    about = about, own = own, units = study$units, faults = faults,
    tolerance = if (model$statistic$key != "own") {
      rep(partial_tolerance(length(shared), noise), length(faults))
    }
  )
}

# What the test of `x` needs, allowing for the columns `others`. Rows that are
# not present hold 0.
#
# residuals  those of `x` and `y`, in the units of the data
# fixed      the `basis` of the others as a matrix, the `stratum`, the rows that
#            are present `in_x` and `in_y`, and the `noise` of y's residuals
fit_of_term <- function(x, others, in_x, model) {
  in_y <- stats::complete.cases(others, model$y)
  on_rows <- function(values, present) {
    stratum <- strata_among(model$stratum, present)
    columns <- lapply(others, `[`, present)
    basis <- fit_basis(columns, stratum, sum(present), 0L)$basis
    parts <- residuals_of(values[present, , drop = FALSE], basis, stratum)
    values[] <- 0
    values[present, ] <- parts$left *
      rep(parts$length * is.na(parts$faults), each = sum(present))
    c(parts, list(values = values, basis = basis))
  }
  x <- on_rows(x, in_x)
  y <- on_rows(model$y, in_y)
  if (is.null(model$terms) || !all(is.na(y$faults))) {
    residual_faults(y, is_explained(y, least_outcome), model, "y")
  }
  basis <- matrix(0, length(in_x), length(x$basis))
  basis[in_x, ] <- as.double(unlist(x$basis))
  list(
    residuals = list(x = x$values, y = y$values),
    fixed = list(
      basis = basis, stratum = rep_len(model$stratum, length(in_x)),
      in_x = in_x, in_y = in_y, noise = max(y$noise / y$size)
    )
  )
}

# A function that turns a rearrangement of n rows or objects into one of the
# rows of the model.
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
refitted <- function(fits, move, statistic, live) {
  force(list(fits, move, statistic, live))
  function(residuals, order) {
    rows <- move(order)
    values <- Map(function(fit, residuals) {
      both <- fit$in_x & fit$in_y[rows]
      x <- residuals$x[both, , drop = FALSE]
      y <- residuals$y[rows[both], , drop = FALSE]
      left <- refit(
        cbind(x, y), fit$basis[both, , drop = FALSE], fit$stratum[both]
      )
      first <- seq_len(ncol(x))
      statistic(left[, first, drop = FALSE], left[, -first, drop = FALSE], x, y)
    }, fits, residuals)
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
statistic_of_residuals <- function(study, model) {
  statistic <- study$statistic$of
  if (study$statistic$key != "own") {
    return(correlation_left)
  }
  like <- function(original) {
    if (model$triangles > 0L && !model$gaps) {
      table_like(original, study$n, model$triangles == 2L)
    } else if (model$triangles == 0L && NCOL(original) > 1L) {
      numbers <- as_numbers(original)
      shape <- list(dim(numbers), dimnames(numbers))
      function(values) array(values, shape[[1L]], shape[[2L]])
    } else {
      c
    }
  }
  as_x <- like(if (is.null(model$terms) || model$triangles > 0L) study$x)
  as_y <- like(study$y)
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
