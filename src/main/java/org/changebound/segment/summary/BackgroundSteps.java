package org.changebound.segment.summary;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.changebound.segment.background.Backgrounds;
import org.changebound.segment.fit.AdjustedRows;
import org.changebound.segment.laplace.FittedCurve;
import org.changebound.segment.laplace.LaplaceFit;
import org.changebound.segment.model.Jumps;
import org.changebound.segment.model.RunningTotals;
import org.changebound.segment.search.PlacePosterior;
import org.changebound.segment.search.StepScan;
import org.changebound.segment.search.StepSearch;

/** Steps on a background. Their sizes are taken as normal on the log scale. */
final class BackgroundSteps implements Steps {
  // In a run of zeros a fit falls without end. Under this share of its upper limit, it is 0.
  private static final double AS_GOOD_AS_ZERO = 0.01;

  private final AdjustedRows rows;
  private final LaplaceFit fit;
  private final StepScan scan;
  private final FittedCurve curve;
  private final SegmentRates rates;
  private final double[] probabilitiesReal;
  private final int[] edges;

  /** The fit has a cell for each row, and its steps are at the peaks of their places. */
  BackgroundSteps(AdjustedRows rows, LaplaceFit peaked) {
    this.rows = rows;
    // Holds one scan at a time, since the scans of a long series take much memory.
    probabilitiesReal =
        Arrays.stream(StepSearch.logOdds(peaked)).map(RowPosterior::chance).toArray();
    fit = StepSearch.centred(peaked);
    scan = new StepScan(fit);
    curve = fit.curve();
    rates = new SegmentRates(new RunningTotals(rows.data()), fit.noise());
    edges = IntStream.rangeClosed(0, fit.steps().length + 1).map(fit::edge).toArray();
  }

  @Override
  public int[] edges() {
    return edges;
  }

  @Override
  public SegmentRates rates() {
    return rates;
  }

  @Override
  public double[] probabilitiesReal() {
    return probabilitiesReal;
  }

  @Override
  public PlacePosterior places(int k) {
    return scan.places(k + 1);
  }

  @Override
  public Optional<PlacePosterior> furtherPlaces(int k) {
    return scan.furtherPlaces(k);
  }

  @Override
  public double logHazardOfMore() {
    return scan.logHazard();
  }

  @Override
  public Optional<RowPosterior> exactRows() {
    return Optional.empty();
  }

  /** None: on a background, a segment's mean rate is reported given its own rows. */
  @Override
  public double placeVariance(int fixedEnd, int movingEnd, PlacePosterior places) {
    return 0;
  }

  @Override
  public Jumps.Estimate logRatio(int earlier, int later) {
    return new StepSizes(fit, scan).logRatio(earlier, later);
  }

  @Override
  public RateRatio within(int first, int last) {
    return new StepSizes(fit, scan).within(first, last, rates.totals());
  }

  @Override
  public RateRatio across(int k, FittedChanges.Segment before, FittedChanges.Segment after) {
    return new StepSizes(fit, scan).across(k, k + 1);
  }

  @Override
  public FittedRate course(List<FittedChanges.Segment> segments) {
    FittedCurve fitted = curve;
    AdjustedRows known = rows;
    int size = edges[edges.length - 1];
    double meanBackground =
        IntStream.range(0, size).mapToDouble(fitted::background).average().orElseThrow();
    double meanSeason = fitted.meanSeason();
    return row -> {
      double factor = known.cycleAt(row) * known.measuredAt(row);
      double rate = fitted.rate(row);
      return new FittedRate.Point(
          rate * factor,
          fitted.low(row) * factor,
          fitted.high(row) * factor,
          fitted.background(row) / meanBackground * known.measuredAt(row),
          known.cycleAt(row) * rate / fitted.rateWithoutSeason(row) / meanSeason);
    };
  }

  @Override
  public Optional<RateRange> range(IntStream counted, FittedRate course) {
    if (fit.setting().background().equals(Backgrounds.FLAT)) {
      return Optional.empty();
    }
    int lowest = -1;
    int highest = -1;
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    for (var each = counted.iterator(); each.hasNext(); ) {
      int row = each.nextInt();
      double rate = curve.rateWithoutSeason(row);
      lowest = rate < least ? row : lowest;
      highest = rate > most ? row : highest;
      least = Math.min(least, rate);
      most = Math.max(most, rate);
    }
    return lowest < 0
        ? Optional.empty()
        : Optional.of(new RateRange(extreme(lowest, course), extreme(highest, course)));
  }

  private RateRange.Extreme extreme(int row, FittedRate course) {
    double rate = curve.rateWithoutSeason(row) * curve.meanSeason();
    FittedRate.Point point = course.at(row);
    double share = rate / point.rate();
    return point.rate() < AS_GOOD_AS_ZERO * point.high()
        ? new RateRange.Extreme(row + 1, 0, 0, share * point.high())
        : new RateRange.Extreme(row + 1, rate, share * point.low(), share * point.high());
  }
}
