# The user's `statistic` with covariates. It needs the residuals themselves, so
# R takes the covariates out again for each rearrangement, on the cells that
# both sides then have. score-partial.R has the method.

refitting_scorer <- function(model, study) {
  if (!model$gaps) {
    for (side in c("x", "y")) {
      check_complete(model[[side]], model$names[[side]], FALSE)
    }
  }
  fit <- fit_with_gaps(model)
  # The residuals are data, so that compare-ties.R can measure their rounding.
  residuals <- lapply(fit$terms, function(term) {
    list(
      x = in_data_units(term$x, fit$in_x), y = in_data_units(term$y, term$in_y)
    )
  })
  fits <- lapply(fit$terms, function(term) {
    basis <- matrix(0, length(fit$in_x), length(term$x$basis))
    basis[fit$in_x, ] <- as.double(unlist(term$x$basis))
    list(
      basis = basis, stratum = rep_len(model$stratum, nrow(basis)),
      in_x = fit$in_x, in_y = term$in_y
    )
  })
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
  residual_scorer(
    model, fit,
    about = about, own = own, units = study$units, faults = faults,
    tolerance = NULL
  )
}

# The residuals of these `parts`, with 0 in the rows that are not `present`.
in_data_units <- function(parts, present) {
  values <- matrix(0, length(present), ncol(parts$left))
  values[present, ] <- parts$left *
    rep(parts$length * is.na(parts$faults), each = sum(present))
  values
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
      statistic(left[, first, drop = FALSE], left[, -first, drop = FALSE])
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

# The statistic, as a function of the residuals `a` and `b`.
statistic_of_residuals <- function(study, model) {
  statistic <- study$statistic$of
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
  function(a, b) statistic(as_x(a), as_y(b))
}

# A function that makes a table such as `original` from its cells.
table_like <- function(original, n, directed) {
  if (is_dist(original) && !directed) {
    return(function(cells) structure(c(cells), Size = n, class = "dist"))
  }
  function(cells) matrix(squares_of(c(cells), n, directed)[1:n^2], n)
}
