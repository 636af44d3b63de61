# What a scorer keeps only for the report.

# name        what to call the statistic
# outcomes    the names of the outcomes, or NULL
# shape       NULL, or the grid that they lie on, as from shape_of()
# columnwise  whether each column of `x` meets its own column of `y`
# groups      NULL, or the groups of a difference, as from two_groups()
# effect      NULL, or the size of what is tested, as from effect_of()
# gain        about how much of that effect one unit of the scorer's value is
# terms       NULL, or the terms, for each of which every outcome has a row
# waves       whether the waves were allowed for
# allowed     the covariates that were allowed for
# left_out    and those that added nothing
about_scorer <- function(name, outcomes = NULL, shape = NULL,
                         columnwise = FALSE, groups = NULL, effect = NULL,
                         gain = NULL, terms = NULL, waves = FALSE,
                         allowed = NULL, left_out = NULL) {
  as.list(environment())
}

# How the outcomes of a model are called and lie. A side with a single column
# has no say in that. With terms, each outcome has a row for each of them.
about_model <- function(model, name = model$statistic$name, ...) {
  effect <- model$effect
  if (!is.null(model$terms)) {
    shape <- attr(model$y, "shape")
    return(about_scorer(name, term_names(model), shape, effect = effect, ...))
  }
  wide <- Filter(function(side) ncol(side) == model$k, model[c("x", "y")])
  first <- function(f, ...) Find(Negate(is.null), lapply(wide, f, ...))
  about_scorer(
    name, first(colnames), first(attr, "shape"),
    columnwise = length(wide) == 2L && model$k > 1L, groups = model$groups,
    effect = effect, ...
  )
}

# The name of each term for each outcome.
term_names <- function(model, outcomes = colnames(model$y), k = model$k) {
  terms <- names(model$terms)
  outcomes <- rep(outcome_names(outcomes, k), each = length(terms))
  if (k == 1L) terms else paste(outcomes, "~", terms)
}

# An outcome without a name goes by its number.
outcome_names <- function(names, k) {
  if (is.null(names)) 1:k else ifelse(is.na(names) | names == "", 1:k, names)
}
