package org.changebound.segment.summary;

import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;
import org.changebound.numeric.SortedArrays;
import org.changebound.segment.fit.CandidateFit;
import org.changebound.segment.laplace.FittedCurve;
import org.changebound.segment.laplace.LaplaceFit;
import org.changebound.segment.model.RunningTotals;
import org.changebound.segment.search.PlacePosterior;
import org.changebound.segment.search.StepScan;
import org.jspecify.annotations.Nullable;

/** What a fit that was not chosen says of the chosen one's changes. */
final class RivalFit {
  // Enough rows of a segment for the mean of a background.
  private static final int ROWS_SAMPLED = 500;

  private final LaplaceFit fit;
  private final double weight;
  private final int[] lastRows;
  private final StepScan scan;
  private @Nullable FittedCurve curve;

  RivalFit(CandidateFit candidate) {
    fit = candidate.fit();
    weight = candidate.weight();
    lastRows = fit.lastRows();
    scan = new StepScan(fit);
  }

  double weight() {
    return weight;
  }

  int steps() {
    return lastRows.length;
  }

  /** What it takes from a change's probability under the chosen background. */
  double lost(ChangeSite site, double own) {
    // A fit whose pooled cells are too wide to show the step does not count against it.
    return weight * Math.max(0, own - chanceOfFurther(site).orElse(own));
  }

  /** The law of its number of steps, with those that it could have at the sites. */
  SortedMap<Integer, Double> numbers(List<ChangeSite> sites) {
    double[] chances =
        sites.stream().mapToDouble(site -> chanceOfFurther(site).orElse(0.0)).toArray();
    return RowPosterior.numbers(steps(), chances, sites.size());
  }

  /** Of its steps at the site together, or else of the one that it could have there. */
  Optional<RateRatio> factor(ChangeSite site) {
    int before = stepsUpTo(site.firstOwn() - 1);
    int after = stepsUpTo(site.lastOwn(fit.prior().rows()));
    if (after > before) {
      return Optional.of(new StepSizes(fit, scan).across(before, after));
    }
    return further(site)
        .map(places -> places.peak.place())
        .map(place -> RateRatio.ofJump(fit, scan.furtherJump(place), place));
  }

  /** Of the rows between two sites. Empty unless it has a step at each. */
  Optional<RateRatio> episodeFactor(ChangeSite start, ChangeSite end, RunningTotals totals) {
    int first = stepsUpTo(start.firstOwn() - 1) + 1;
    int last = stepsUpTo(end.lastOwn(fit.prior().rows())) - 1;
    return hasStep(start) && hasStep(end)
        ? Optional.of(new StepSizes(fit, scan).within(first, last, totals))
        : Optional.empty();
  }

  /** Empty unless it has just one step at the site, and a cell for each row. */
  Optional<PlacePosterior> places(ChangeSite site) {
    int rows = fit.prior().rows();
    int step = stepsUpTo(site.lastOwn(rows));
    return fit.cells() == rows && step == stepsUpTo(site.firstOwn() - 1) + 1
        ? Optional.of(scan.places(step))
        : Optional.empty();
  }

  /** The logarithm of its mean rate after the change over that before, without the season. */
  double logRatioAcross(ChangeSite site) {
    int at = site.place().lastRow();
    return FastMath.log(meanRate(at, site.right()) / meanRate(site.left(), at));
  }

  private double meanRate(int from, int to) {
    curve = curve == null ? fit.curve() : curve;
    int stride = 1 + (to - from) / ROWS_SAMPLED;
    return IntStream.iterate(from, row -> row < to, row -> row + stride)
        .mapToDouble(curve::rateWithoutSeason)
        .average()
        .orElseThrow();
  }

  private Optional<Double> chanceOfFurther(ChangeSite site) {
    return further(site)
        .map(places -> RowPosterior.chance(places.peak.logTotal() + scan.logHazard()));
  }

  /** Where it could have a step at the site, if it has none there. */
  private Optional<PlacePosterior> further(ChangeSite site) {
    return hasStep(site)
        ? Optional.empty()
        : scan.furtherPlacesAfter(site.firstOwn(), site.lastOwn(fit.prior().rows()));
  }

  private boolean hasStep(ChangeSite site) {
    return stepsUpTo(site.lastOwn(fit.prior().rows())) > stepsUpTo(site.firstOwn() - 1);
  }

  private int stepsUpTo(int row) {
    return SortedArrays.lastAtMost(lastRows, row) + 1;
  }
}
