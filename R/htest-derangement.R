#' Are two things related, or do two groups differ?
#'
#' A randomisation test, or permutation test, for data in pairs with two roles,
#' such as patient and therapist, or a treatment and its outcome. It gives the
#' statistic for the real pairs, its mean for mismatched pairs, and a valid
#' p-value: if the pairing means nothing, p is at most 0.05 at most 5% of the
#' time. Only with covariates is it approximate. The printed result says what
#' was tested, and what was moved.
#'
#' @section Forms of data:
#' To start from your question, see `vignette("testing", package = "derange")`.
#'
#' | You have | Call it with | The statistic is |
#' |---|---|---|
#' | two numbers for each pair | `x, y` or `y ~ x, data` | their correlation |
#' | pairs within sites | `y ~ x \| site, data` | the same |
#' | several rows for each pair | `y ~ x, data, unit = "id"` | the same |
#' | two groups | `y ~ group, data` | the difference in means |
#' | before and after | `y ~ time \| id, data` | the same |
#' | two labels for each pair | `x, y` | the share that agree |
#' | covariates | `y ~ x, data, covariates = "z"` | the partial correlation |
#' | several predictors | `y ~ x + z, data` | the same, for each |
#' | several outcomes | `cbind(y1, y2) ~ x, data` | a correlation for each |
#' | tables or arrays of outcomes | `x, y` | a correlation for each cell |
#' | two [dist] objects | `x, y` | their correlation: Mantel's test |
#' | two square matrices | `x, y, move = "both"` | the same: QAP |
#' | a vector and a network | `x, y, move = "both"` | the same |
#' | a row for each dyad | `y ~ x, data, between = c("a", "b")` | the same |
#' | a matrix or array of scores | `scores` | the mean score of the pairs |
#' | a way to score one pair | `x, y, score = f` | the mean score |
#' | a statistic of your own | `x, y, statistic = f` | `f(x, y)` |
#'
#' The real pairs are those in the same position, or on the diagonal. Names are
#' not used to pair them, and you are warned if they suggest another order. A
#' formula means what it does to [lm()]. After `|`, `school:class` and
#' `school/class` both mean the combinations.
#'
#' A side with two labels gives the other side's mean for the second label minus
#' that for the first. Two sides of labels that share values give the share of
#' pairs that agree. Ordered factors and dates count as numbers.
#'
#' In a matrix of scores, `[i, j]` scores `x[i]` with `y[j]`. Cells that no
#' rearrangement can reach may hold anything. Columns beyond the diagonal, or
#' with `score` elements of `y` beyond those of `x`, are **spare candidates**
#' who have no real partner. The null then gives each row a different column.
#'
#' @section Rows that belong together:
#' In a long table, the rows of one couple or family are alike, and moving them
#' one by one finds effects that are not there. `unit` moves them together. The
#' statistic is still taken over all rows.
#'
#' - If one side is constant within each unit, any unit may take any other's
#'   value.
#' - Otherwise each row meets the row of the same `wave`, such as a visit, in
#'   another unit. A unit changes places only with one that has the same waves.
#'   One that has no such match stays, with a warning.
#' - Without `wave`, a row's wave is its place in its unit, before `na.rm` drops
#'   anything. Give `wave` if the rows of missed visits are absent.
#' - With `score`, `a` and `b` are the rows of one unit each, of any size.
#'
#' `strata` still has a label for each row, and `forbid` is then among the
#' units, by their labels.
#'
#' @section Distances and networks:
#' Pairs that share an object are not independent, so the objects are relabelled
#' as wholes. The diagonal is left out of the built-in statistics. Your own
#' `statistic` gets the whole matrices, diagonal included.
#'
#' - One side may be a vector with a value for each object. Two numbers are as
#'   far apart as their difference, and two labels 0 if the same and 1 if not.
#' - With `between`, the table has a row for each pair of objects. It is tested
#'   as the square matrices would be. If any pair stands in both orders, the
#'   ties have a direction. A pair that is absent is a missing cell.
#' - If only one triangle of a matrix is filled, give [as.dist()] of it.
#'
#' @section Covariates:
#' `covariates` are allowed for. In `y ~ x + z`, each column of the model matrix
#' is tested in its own row, allowing for the others, as `summary(lm())` does.
#' On distances these are the partial Mantel test and MRQAP.
#'
#' **These p-values are approximate,** and they allow only for a straight-line
#' effect of each covariate. No partial Mantel test corrects for spatial
#' autocorrelation: in the guide's study it rejected over a quarter of true
#' nulls there. Covariates take no `score`, no `forbid`, and no side that is
#' constant within each unit.
#'
#' @section Several outcomes:
#' Report `p.adjusted`, which keeps the chance of any false finding at your
#' level. Each `p.value` is that of the outcome's own test under the same seed,
#' if that test would move the same things. It may not with `unit`, where it
#' matters whether all outcomes are constant within units, or with `na.rm`. An
#' outcome that is constant or missing is named in a warning, and the others are
#' tested without it.
#'
#' For outcomes along time or on a grid, `adjust = "cluster"` finds weak, broad
#' effects more often than the default. **Its `p.adjusted` speaks for a cluster
#' as a whole.** It does not show that any one outcome has an effect, or where
#' an effect starts and ends.
#'
#' [derange-tests] explains the nulls, the p-values, both adjustments and the
#' method for covariates.
#'
#' @inheritParams cycle_census
#' @param x,y The data, with one element, row or slice along the first dimension
#'   for each pair: vectors, lists, matrices, arrays, data frames or `dist`
#'   objects. Or `x` is a numeric matrix, data frame or array of scores, and `y`
#'   is `NULL`. Or `x` is a formula, and `y` may be its data frame. For
#'   `plot()`, `x` is a result.
#' @param statistic `"pearson"` or `"spearman"` for a correlation;
#'   `"difference"` for the difference in means, where one side has two values;
#'   a function that returns one number or several; or `NULL` for the default. A
#'   function gets `x` and a rearranged `y`, or with covariates their residuals;
#'   or the matrix of scores, with its columns rearranged so that the pairs are
#'   on the diagonal. Pass it other arguments through a closure.
#' @param alternative A string: `"two.sided"`, or `"greater"` or `"less"` for a
#'   real statistic above or below the null.
#' @param ... Must be empty. For `plot()`, graphical parameters.
#' @param null A string: `"permutations"`, `"rotations"`, `"shifts"` or
#'   `"derangements"`.
#' @param strata A vector with a label for each pair, and then for each spare
#'   candidate; a data frame of several such; names of columns of `data`; or
#'   `NULL`. Rearranging stays within strata.
#' @param forbid A logical matrix in which `[i, j]` keeps `x[i]` from meeting
#'   `y[j]`, or a two-column table of such `i` and `j`, or `NULL`.
#' @param times A whole number: how many rearrangements to draw.
#' @param exact `TRUE` to list the null set even if it is larger than `times`,
#'   `FALSE` to draw from it even if it is not, or `NULL`.
#' @param score A function, or `NULL`. `score(a, b)` gives one number or several
#'   for one element of `x` and one of `y`. It is called once for each pair that
#'   can occur, so use it when scoring is slow. With `cl` the workers share the
#'   pairs, under either `rng`.
#' @param adjust A string: `"maxT"`, `"cluster"`, or any method of [p.adjust()].
#' @param na.rm `TRUE` or `FALSE`: drop the pairs that have a missing value in
#'   any outcome, or a missing stratum or unit? The result says how many were
#'   `dropped`. With distances, missing cells are left out.
#' @param method A string: `"auto"`, or with `forbid`, `"walk"`.
#' @param mix A whole number, or `NULL`: how many swaps the walk attempts in
#'   each stratum between two rearrangements. The default is 5 for each pair.
#' @param data A data frame that holds the variables of a formula, or `NULL`.
#' @param unit A vector with a label for each row, a data frame of several such,
#'   names of columns of `data`, or `NULL`: the rows that move together.
#' @param move A string, or `NULL`. `"both"` moves the rows and columns of a
#'   square matrix `y` together. `"rows"` moves only its rows. So does `NULL`,
#'   with a warning if the data look like distances or networks.
#' @param threshold A number, or `NULL`: the z-score beyond which an outcome
#'   joins a cluster. The default is 1.96, or 1.64 for one side.
#' @param neighbours A two-column table of names or numbers, a logical matrix,
#'   or `NULL`: which places of the outcomes' first dimension touch, such as
#'   electrodes. By default each touches the next.
#' @param subset A condition, row numbers or names, or `NULL`: the rows to use,
#'   as in [lm()]. For distances and networks, the objects.
#' @param wave A vector with a label for each row, a data frame of several such,
#'   names of columns of `data`, or `NULL`: which visit of its `unit` a row is.
#' @param between A table of two columns of ids, their names in `data`, or
#'   `NULL`: the two objects that each row is about.
#' @param covariates A vector or factor, a table or list of several, names of
#'   columns of `data`, or `NULL`: what to allow for. With distances, a `dist`,
#'   a square matrix or a list of those.
#' @return For one outcome, a list of class `derange_test` and `htest`. Its
#'   `null.distribution` holds the statistic of each rearrangement, which
#'   `plot()` shows. Its `estimate` holds the `observed` statistic and its
#'   `mismatched` mean. With `score`, it keeps the `scores`.
#'
#'   For several, a data frame of class [derange_tests][print.derange_tests],
#'   with the columns `outcome`, `observed`, `mismatched`, `p.value` and
#'   `p.adjusted`. `scores` and `dropped` are then attributes. With
#'   `adjust = "cluster"` it also has `cluster` and `mass`, which are `NA`
#'   outside a cluster. `broom::tidy()` takes either kind of result.
#'
#'   The mismatched mean is the mean when nobody keeps their real partner. It is
#'   exact for correlations of columns and for mean scores, without `forbid`,
#'   `unit` or covariates. Otherwise it comes from up to `times` further draws.
#'   It is `NA`, with a warning, if the rules allow no such draw.
#' @seealso [pairing_test()] for pairs with no roles, and
#'   `vignette("testing", package = "derange")`.
#' @concept permutation test
#' @concept Mantel test
#' @concept partial correlation
#' @concept MRQAP
#' @examples
#' # Do patients who respond to one drug respond to the other?
#' set.seed(1)
#' first <- sleep$extra[sleep$group == 1]
#' second <- sleep$extra[sleep$group == 2]
#' test <- derangement_test(first, second)
#' test
#' plot(test)
#'
#' # Is one drug better than the other, in the same patients?
#' derangement_test(extra ~ group | ID, sleep)
#'
#' # Allowing for a covariate, and testing each of several predictors
#' derangement_test(mpg ~ qsec, mtcars, covariates = "wt")$p.value
#' derangement_test(mpg ~ qsec + wt + factor(am), mtcars)
#'
#' # A formula: plain, within strata, and for several outcomes
#' derangement_test(mpg ~ wt, mtcars, "spearman")$p.value
#' derangement_test(mpg ~ wt | cyl, mtcars)$p.value
#' derangement_test(cbind(mpg, qsec) ~ wt, mtcars)
#'
#' # A long table, in which each chick has one diet and many weights
#' derangement_test(weight ~ I(Diet != 1), ChickWeight, unit = "Chick")
#'
#' # Distances, and square matrices that need not be symmetric
#' derangement_test(dist(swiss[1]), dist(swiss[2:3]), times = 999)$p.value
#' advice <- matrix(rpois(64, 2), 8)
#' derangement_test(advice, t(advice), move = "both")$p.value
#'
#' # A table with a row for each pair of people
#' dyads <- setNames(data.frame(t(combn(8, 2))), c("a", "b"))
#' dyads$talk <- rpois(28, 3)
#' dyads$liking <- dyads$talk + rnorm(28)
#' derangement_test(liking ~ talk, dyads, between = c("a", "b"))$p.value
#'
#' # Recordings of 20 pairs at 60 times, tested in clusters along time
#' a <- matrix(rnorm(20 * 60), 20)
#' b <- matrix(rnorm(20 * 60), 20) + 0.8 * a * (col(a) %in% 21:40)
#' plot(derangement_test(a, b, adjust = "cluster"))
#'
#' # Each pair of recordings scored once; or the same from a matrix of scores
#' derangement_test(a, b, score = cor)$p.value
#' derangement_test(cor(t(a), t(b)))$p.value
#'
#' # A statistic of your own
#' derangement_test(first, second, function(x, y) mean(abs(x - y)), "less")
#' @export
derangement_test <- function(x, y = NULL, statistic = NULL,
                             alternative = c("two.sided", "greater", "less"),
                             ...,
                             null = c(
                               "permutations", "rotations", "derangements",
                               "shifts"
                             ),
                             strata = NULL, forbid = NULL, times = 9999,
                             exact = NULL, rng = "R", threads = 1, cl = NULL,
                             score = NULL, adjust = "maxT", na.rm = FALSE,
                             method = "auto", mix = NULL, data = NULL,
                             unit = NULL, move = NULL, threshold = NULL,
                             neighbours = NULL, subset = NULL, wave = NULL,
                             between = NULL, covariates = NULL) {
  guard_memory(with_progress({
    check_dots_empty(...)
    kind <- check_null(null)
    plan <- check_test_plan(
      alternative, times, exact,
      check_stream(rng, threads, cl, !is.null(score) || kind == "shifts"),
      adjust, threshold, neighbours
    )
    check_given(x, "x")
    study <- read_study(environment())
    check_null_rules(kind, study$rules, plan)
    walk <- check_test_walk(method, mix, kind, study$rules, plan)
    scoring <- if (is.null(score)) 0 else 0.8
    if (!is.null(score)) {
      study <- with_progress(score_pairs(study, kind, cl), to = scoring)
    }
    scorer <- study_scorer(study, kind)
    found <- with_progress(
      run_test(scorer, study$rules, kind, plan, walk), from = scoring
    )
    report_study(study, scorer, found, kind, plan)
  }))
}
