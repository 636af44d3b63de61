#' How the tests work
#'
#' The nulls, p-values, intervals and adjustments of [derangement_test()] and
#' [pairing_test()].
#'
#' @section Which null:
#' The null is the set of rearrangements with which the real pairs are compared.
#'
#' - `"permutations"` is valid. It rearranges `y` in every way, within `strata`
#'   if given, and lets a real pair stay together. With `forbid` it is uniform
#'   over the permitted permutations: the test for truncated data of Diaconis,
#'   Graham and Holmes (2001).
#' - `"rotations"` uses mismatches only, and is valid. It puts the pairs in a
#'   random circle, and turns it step by step. The circle is random, so **the
#'   p-value depends on the seed** even when every turn is used. It cannot go
#'   below \eqn{1/n}, or \eqn{2/n} two-sided.
#' - `"shifts"` does the same with the pairs in the order given, and so needs no
#'   seed. It is the shift predictor of neuroscience. It takes all \eqn{n - 1}
#'   shifts, and is valid if the order has nothing to do with the data. It is
#'   nearly so for two long series in time that have no trend.
#' - `"derangements"` gives p-values that are **too small**. It is here to
#'   reproduce published analyses.
#'
#' Rotations and shifts take no `strata`, `forbid`, spare candidates or units
#' that move only among their own size.
#' `vignette("testing", package = "derange")` compares the nulls.
#'
#' @section The p-value:
#' If the null set is no larger than `times`, it is listed in full. Otherwise
#' \eqn{p = (b + 1) / (times + 1)}, where \eqn{b} draws were at least as extreme
#' as the real pairs. The 1 stands for the real pairing, which is also added to
#' a full list that lacks it. Two-sided is twice the smaller tail, capped at 1.
#'
#' Values that differ only by rounding are ties. Rescaling the data does not
#' change the p-value, and with a built-in statistic shifting does not either.
#' To judge a near tie, your own `statistic` is called six more times, on data
#' that are changed in their last digits.
#'
#' @section The interval:
#' An effect \eqn{b} is in the interval if the same test of \eqn{y - b x}, on
#' the same rearrangements, does not reject. Five sums for each rearrangement
#' give its statistic for every \eqn{b}, so the ends are found without running
#' the test again. The interval is valid wherever the p-value is, if the effect
#' is the same for everybody. With covariates or the studentised statistic, a
#' small sample may accept effects on both sides of one that it rejects. The
#' interval then spans them, unless that one is 0.
#'
#' @section Unequal spreads:
#' If the smaller of two groups is the more variable, the default test finds a
#' difference in means too often. So does a correlation, if the spread of `y`
#' depends on `x`. The studentised statistic is
#' \eqn{\sum a b / \sqrt{\sum (a b)^2}}{sum(a * b) / sqrt(sum((a * b)^2))},
#' where \eqn{a} and \eqn{b} are the residuals of `x` and `y`, taken afresh in
#' each rearrangement. With `unit`, the products are summed within each unit
#' before they are squared. It is valid whenever the default is, and in large
#' samples also when only the effect is zero (Chung and Romano 2013; DiCiccio
#' and Romano 2017).
#'
#' @section Max-T:
#' The default adjustment is the step-down max-T of Westfall and Young (1993).
#' Each outcome becomes a z-score against its own null, so units do not matter.
#' It is then ranked among the largest z-scores of itself and all less extreme
#' outcomes. Unlike Holm's method, this gains power when outcomes are
#' correlated. Two-sided, it uses the size of the z-score.
#'
#' @section Clusters:
#' `adjust = "cluster"` is the cluster-mass test of Maris and Oostenveld (2007),
#' on the same z-scores. A *cluster* is a connected set of outcomes that are all
#' beyond `threshold` on the same side. Its *mass* is the sum of their absolute
#' z-scores. Its p-value is the share of rearrangements whose largest mass is as
#' large. Outcomes touch along each dimension of their array, or in the order of
#' their columns. Choose `threshold` before you look at the data.
#'
#' @section Covariates:
#' The statistic is the partial correlation: the correlation of the residuals of
#' `x` and `y`, once the covariates and any strata are taken out of both. It is
#' \eqn{t / \sqrt{t^2 + df}}{t / sqrt(t^2 + df)} for the t value of [lm()].
#' `"spearman"` ranks every variable first, and then forms products and
#' contrasts.
#'
#' The null rearranges the residuals of `y`, and takes the covariates out of
#' each rearrangement again (Freedman and Lane 1983; Winkler et al. 2014).
#' Residuals are not quite exchangeable, so the p-value is approximate. The
#' guide to testing shows how near it comes. The same method serves distances
#' and networks; Dekker, Krackhardt and Snijders (2007) compare it with others.
#'
#' Where units move row by row, a trend over the waves could be taken for the
#' effect of a covariate. So the waves are taken out too, within each set of
#' units that have the same waves, and the line *Tested* says so. They stay in
#' only where that can do no harm: if the predictors have the same mean in every
#' wave, or if neither they nor the outcomes show a trend in an F test at 1%.
#' The effect and the studentised statistic always allow for the waves.
#'
#' A covariate that is constant, or a sum of others, is left out, as [lm()]
#' does. In `y ~ x + z`, each row has the `p.value` of its own call with
#' `covariates` under the same seed.
#'
#' @section Missing distances:
#' With `na.rm = TRUE`, objects that have no distance at all are dropped. Each
#' rearrangement then uses the cells that are present in both tables, and one
#' that leaves no correlation counts as 0. Your own `statistic` gets those cells
#' as two vectors. The p-value is valid if, under the null, the gaps of one
#' table have nothing to do with the other table.
#'
#' Gaps move with their table. So where the tables share their gaps, as in a
#' table of dyads with absent rows, a relabelling has fewer cells in common than
#' the real data, and the test loses power. It is refused if less than half of
#' the cells would be kept on average. With 30 objects and half of the pairs, it
#' found an effect 48% of the time where gaps in one table alone gave 72%. With
#' a quarter of the pairs it found 17%.
#'
#' @section Tight rules:
#' When `forbid` leaves each row few options, uniform draws are slow or out of
#' reach. `method = "walk"` then takes the rearrangements from a chain of small
#' changes that passes through the real pairs (Besag and Clifford 1989). Its
#' p-value is valid for any `mix`; too small a `mix` only costs power.
#' `"auto"` turns to the walk if uniform draws are out of reach, and the title
#' of the result says so. If they are merely slow, ask for the walk yourself.
#'
#' @references
#' Besag, J. and Clifford, P. (1989). Generalized Monte Carlo significance
#' tests. *Biometrika*, 76(4), 633--642. \doi{10.1093/biomet/76.4.633}
#'
#' Chung, E. and Romano, J. P. (2013). Exact and asymptotically robust
#' permutation tests. *The Annals of Statistics*, 41(2), 484--507.
#' \doi{10.1214/13-AOS1090}
#'
#' Dekker, D., Krackhardt, D. and Snijders, T. A. B. (2007). Sensitivity of
#' MRQAP tests to collinearity and autocorrelation conditions. *Psychometrika*,
#' 72(4), 563--581. \doi{10.1007/s11336-007-9016-1}
#'
#' Diaconis, P., Graham, R. L. and Holmes, S. P. (2001). Statistical problems
#' involving permutations with restricted positions. In *State of the Art in
#' Probability and Statistics*, 195--222. Institute of Mathematical Statistics.
#' \doi{10.1214/lnms/1215090070}
#'
#' DiCiccio, C. J. and Romano, J. P. (2017). Robust permutation tests for
#' correlation and regression coefficients. *Journal of the American Statistical
#' Association*, 112(519), 1211--1220. \doi{10.1080/01621459.2016.1202117}
#'
#' Freedman, D. and Lane, D. (1983). A nonstochastic interpretation of reported
#' significance levels. *Journal of Business & Economic Statistics*, 1(4),
#' 292--298. \doi{10.1080/07350015.1983.10509354}
#'
#' Maris, E. and Oostenveld, R. (2007). Nonparametric statistical testing of
#' EEG- and MEG-data. *Journal of Neuroscience Methods*, 164(1), 177--190.
#' \doi{10.1016/j.jneumeth.2007.03.024}
#'
#' Westfall, P. H. and Young, S. S. (1993). *Resampling-Based Multiple Testing*.
#' Wiley.
#'
#' Winkler, A. M., Ridgway, G. R., Webster, M. A., Smith, S. M. and Nichols,
#' T. E. (2014). Permutation inference for the general linear model.
#' *NeuroImage*, 92, 381--397. \doi{10.1016/j.neuroimage.2014.01.060}
#' @name derange-tests
NULL

# roxygen lists a help page's arguments in the order of its first function. This
# one puts those of derangement_test() in the order in which they are needed.
#' @name derangement_test
#' @aliases NULL
#' @usage NULL
#' @order 1
arguments_by_need <- function(x, data, conf.int, statistic, alternative, unit,
                              wave, covariates, strata, subset, na.rm, times,
                              adjust, between, move, draws, threshold,
                              neighbours, score, null, exact, forbid, method,
                              rng, threads, cl) {
  NULL
}
