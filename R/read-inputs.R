# What other packages add to the data of a test: codes for missing values,
# kinds of table, and NA as a level of a factor.

# A vector that haven read from SPSS may declare codes, such as 99, that mean
# missing. Turns those into NA, in a vector or in the parts of a list or table.
without_missing_codes <- function(x) {
  if (inherits(x, "haven_labelled_spss")) {
    values <- bare(x)
    limits <- attr(x, "na_range")
    values[values %in% attr(x, "na_values")] <- NA
    values[which(values >= limits[1L] & values <= limits[2L])] <- NA
    attributes(values) <- attributes(x)
    return(values)
  }
  if (is.list(x) && (is.data.frame(x) || !is.object(x))) {
    for (k in which(vapply(x, inherits, NA, "haven_labelled_spss"))) {
      x[[k]] <- without_missing_codes(x[[k]])
    }
  }
  x
}

# The data of a test pass through here once, as they come in. `x` is a vector,
# or a list or table of such, and `name` is what to call it.
plain_data <- function(x, name, dropping) {
  x <- plain_frame(without_missing_codes(x))
  if (!is.list(x) || (is.object(x) && !is.data.frame(x))) {
    return(with_named_levels(x, name, dropping))
  }
  for (k in which(vapply(x, is.factor, NA) | vapply(x, is.data.frame, NA))) {
    x[[k]] <- plain_data(x[[k]], names(x)[k] %||% name, dropping)
  }
  x
}

# Each subclass of data frame, such as data.table, has its own rules for `[`.
plain_frame <- function(x) {
  if (is.data.frame(x) && length(class(x)) > 1L) {
    attributes(x) <- list(
      names = names(x), row.names = .row_names_info(x, 0L), class = "data.frame"
    )
  }
  x
}

# A level that addNA() made is a label like any other, unless what is missing
# is to be dropped.
with_named_levels <- function(x, name, dropping) {
  level <- if (is.factor(x)) which(is.na(levels(x)))
  if (length(level) == 0L || !any(unclass(x) %in% level)) {
    return(x)
  }
  if (dropping) {
    warn(
      "`", name, "` has NA as a level, which `na.rm = TRUE` takes for ",
      "missing. To keep those rows, give the level a name, as in ",
      "`levels(f)[is.na(levels(f))] <- \"unknown\"`."
    )
    return(x)
  }
  taken <- make.unique(c(levels(x)[-level], "NA"))
  `attr<-`(x, "levels", replace(levels(x), level, taken[length(taken)]))
}
