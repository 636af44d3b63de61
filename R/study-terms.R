# The operators of a formula, which mean what they do to lm().

is_call_to <- function(expr, names) {
  is.call(expr) && is.name(expr[[1L]]) && as.character(expr[[1L]]) %in% names
}

# The terms() of one part of a formula, with only the variables that they use.
# A `.` stands for the `columns`.
terms_of <- function(part, columns = NULL) {
  refuse <- function(...) {
    stop_input("`", deparse1(part), "` in the formula ", ...)
  }
  read <- function(formula) {
    tryCatch(stats::terms(formula), error = function(error) {
      refuse(
        "is not made of terms (", conditionMessage(error), "). For ",
        "arithmetic, use `I()`."
      )
    })
  }
  whole <- with_dot_as(part, columns)
  terms <- read(stats::as.formula(call("~", whole), baseenv()))
  variables <- as.list(attr(terms, "variables"))[-1L]
  if (any(vapply(variables, is_call_to, NA, "|"))) {
    refuse("has a `|`. Write it once, last, as in `y ~ x | site + sex`.")
  }
  if (!is.null(attr(terms, "offset"))) {
    refuse("has an offset. Subtract it on the left, as in `I(y - z) ~ x`.")
  }
  if (length(labels(terms)) == 0L || attr(terms, "intercept") == 0L) {
    refuse(
      "must name a variable, and cannot take out the intercept. For ",
      "arithmetic, use `I()`."
    )
  }
  unused <- rowSums(attr(terms, "factors")) == 0
  if (any(unused) && !"." %in% all.vars(part)) {
    refuse(
      "takes out `", names(which(unused))[1L], "`, which is no term of it. ",
      "For arithmetic, use `I()`."
    )
  }
  if (any(unused)) read(stats::reformulate(labels(terms))) else terms
}

formula_operators <- c("+", "-", "*", "/", ":", "^", "%in%", "(")

# `part` with the sum of the `columns` for each `.`. terms() can do that too,
# but warns if a variable that is no such column follows the dot.
with_dot_as <- function(part, columns) {
  if (identical(part, quote(.)) && !is.null(columns)) {
    sum <- Reduce(function(a, b) call("+", a, b), lapply(columns, as.name))
    return(call("(", sum %||% 1))
  }
  if (is_call_to(part, formula_operators) && "." %in% all.vars(part)) {
    part[-1L] <- lapply(as.list(part)[-1L], with_dot_as, columns)
  }
  part
}

# The variables that follow a minus sign.
names_taken_out <- function(part) {
  if (is_call_to(part, formula_operators)) {
    c(
      if (is_call_to(part, "-")) plain_names(part[[length(part)]]),
      unlist(lapply(as.list(part)[-1L], names_taken_out))
    )
  }
}

# The variables that stand as they are, and not within a function.
plain_names <- function(part) {
  if (is_call_to(part, formula_operators)) {
    unlist(lapply(as.list(part)[-1L], plain_names))
  } else if (is.name(part)) {
    as.character(part)
  }
}
