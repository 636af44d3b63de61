# Correlations of tables of objects with missing cells. Each rearrangement has
# its own cells in common, on which src/score/refitted.c fits the model again.

# With covariates or several terms.
gaps_scorer <- function(model, units) {
  fit <- fit_with_gaps(model)
  tests <- lapply(fit$terms, function(term) {
    explained <- is_explained(term$y, least_outcome)
    list(
      fixed = c(term$x$basis, list(term$x$left / term$x$size)),
      moved = if (explained) 0 * term$y$left else term$y$left / term$y$size,
      in_y = term$in_y, fault = faults_left(term$y, explained)
    )
  })
  faults <- rep("explained", length(fit$live))
  faults[fit$live] <- vapply(tests, `[[`, "", "fault")
  residual_scorer(
    model, fit, gaps_kernel(model, tests, fit$in_x, model$stratum, fit$live),
    finish_live,
    units = units, faults = faults
  )
}

# With nothing to allow for. The correlation is over all strata together.
plain_gaps_scorer <- function(model, units) {
  present <- lapply(model[c("x", "y")], function(cells) !is.na(c(cells)))
  sides <- Map(function(side, present) {
    standardise(model[[side]][present, , drop = FALSE], 1L, side, TRUE)
  }, names(present), present)
  test <- list(
    fixed = list(sides$x$within), moved = sides$y$within, in_y = present$y
  )
  noise <- nrow(model$y) + 4 * (sides$x$noise + sides$y$noise)
  new_scorer(
    about_model(model), gaps_kernel(model, list(test), present$x, 1L, TRUE),
    units = units, tolerance = 64 * epsilon * unname(noise)
  )
}

# Each of `tests` has:
#
# fixed  a list of orthonormal columns, of which the last is tested. They have a
#        value for each cell that is `in_x`
# in_y   the cells that the outcome has
# moved  its residuals in those, of length 1
#
# Cells that no relabelling fills on either side are not listed as gaps, since
# they may be most of all. They hold 0, in strata of their own.
gaps_kernel <- function(model, tests, in_x, stratum, live) {
  n <- model$n
  directed <- model$triangles == 2L
  stratum <- rep_len(stratum, length(in_x))
  places <- cells_of_objects(matrix(seq_len(n^2), n), directed)
  listed <- function(cells) {
    at <- arrayInd(places[cells], c(n, n))
    list(row = at[, 1L], column = at[, 2L])
  }
  in_all <- function(values, present) replace(0 * present, present, values)
  gaps <- lapply(tests, function(test) {
    used <- (tabulate(stratum[in_x | test$in_y], max(stratum)) > 0L)[stratum]
    list(
      columns = length(test$fixed),
      in_x = listed(used & !in_x), in_y = listed(used & !test$in_y)
    )
  })
  fixed <- unlist(lapply(tests, `[[`, "fixed"), recursive = FALSE)
  new_kernel(
    "refitted", n, length(tests),
    basis = lapply(fixed, in_all, in_x),
    moved = lapply(tests, function(test) {
      squares_of(in_all(test$moved, test$in_y), n, directed)
    }),
    triangles = model$triangles, gaps = gaps, stratum = stratum,
    present = as.integer(in_x), sizes = tabulate(stratum[in_x], max(stratum)),
    live = live
  )
}

# A term that is not `live` gets 0.
finish_live <- function(sums, kernel) {
  values <- matrix(0, length(kernel$live), ncol(sums))
  values[kernel$live, ] <- sums
  values
}

# The fit of a model in which some cells may be missing. Each side's residuals
# are taken on all the rows that it and the columns allowed for have.
#
# kept, live  as from fit_terms(), on the rows that all columns have
# in_x        the rows that all but the outcome have
# terms       for each that is live: `in_y`, the rows of the outcome's
#             residuals; and the residuals `x` and `y`, as from residuals_of(),
#             each with the `basis` that was taken out
# tolerance   as in a scorer, for a correlation
fit_with_gaps <- function(model) {
  all <- c(model$covariates, model$terms)
  in_x <- stats::complete.cases(all, model$x, logical(nrow(model$y)))
  # The real pairs must have enough cells in common.
  shared <- which(in_x & !is.na(model$y[, 1L]))
  fit <- if (is.null(model$x) || ncol(model$x) == 1L) {
    fit_terms(model, shared, length(shared))
  } else {
    c(fit_basis(all, model$stratum, length(shared), 2L), live = TRUE)
  }
  terms <- lapply(which(fit$live), function(term) {
    at <- length(model$covariates) + term
    others <- all[fit$kept[seq_along(all)] & seq_along(all) != at]
    on_rows <- function(values, present) {
      stratum <- strata_among(model$stratum, present)
      columns <- lapply(others, `[`, present)
      basis <- fit_basis(columns, stratum, sum(present), 0L)$basis
      parts <- residuals_of(values[present, , drop = FALSE], basis, stratum)
      c(parts, list(basis = basis))
    }
    in_y <- stats::complete.cases(others, model$y)
    y <- on_rows(model$y, in_y)
    if (is.null(model$terms) || !all(is.na(y$faults))) {
      residual_faults(y, is_explained(y, least_outcome), model, "y")
    }
    list(x = on_rows(model$x %||% cbind(all[[at]]), in_x), y = y, in_y = in_y)
  })
  noise <- vapply(terms, function(term) max(term$y$noise / term$y$size), 0)
  list(
    kept = fit$kept, live = fit$live, in_x = in_x, terms = terms,
    tolerance = partial_tolerance(
      length(shared), fit$noise + replace(0 * fit$live, fit$live, noise)
    )
  )
}
