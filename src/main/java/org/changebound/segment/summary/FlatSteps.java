package org.changebound.segment.summary;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;
import org.changebound.numeric.SortedArrays;
import org.changebound.segment.fit.AdjustedRows;
import org.changebound.segment.model.Jumps;
import org.changebound.segment.model.Noise;
import org.changebound.segment.model.SegmentWeights;
import org.changebound.segment.search.ChangeSearch;
import org.changebound.segment.search.PlacePosterior;

/** Changes between flat segments. */
final class FlatSteps implements Steps {
  private final AdjustedRows rows;
  private final ChangeSearch search;
  private final SegmentWeights weights;
  private final SegmentRates rates;
  private final int[] edges;

  /** The edges are the search's own, or the same changes each moved a little. */
  FlatSteps(AdjustedRows rows, ChangeSearch search, Noise noise, int[] edges) {
    this.rows = rows;
    this.search = search;
    this.edges = edges;
    weights = search.weights();
    rates = new SegmentRates(weights.evidence().totals(), noise);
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
    return IntStream.rangeClosed(1, changes())
        .mapToDouble(i -> RowPosterior.chance(search.logOdds(i)))
        .toArray();
  }

  @Override
  public PlacePosterior places(int k) {
    return PlacePosterior.between(weights, edges[k], edges[k + 2], edges[k + 1]);
  }

  @Override
  public Optional<PlacePosterior> furtherPlaces(int k) {
    return edges[k + 1] - edges[k] < 2 * weights.prior().shortest()
        ? Optional.empty()
        : Optional.of(
            PlacePosterior.between(weights, edges[k], edges[k + 1], (edges[k] + edges[k + 1]) / 2));
  }

  @Override
  public double logHazardOfMore() {
    return search.logHazardOfMore();
  }

  @Override
  public Optional<RowPosterior> exactRows() {
    return weights.rows() > PlacePosterior.EXACT_ROWS
        ? Optional.empty()
        : Optional.of(
            RowPosterior.exact(
                new SegmentWeights(weights.evidence(), weights.prior(), changes() - 1), changes()));
  }

  @Override
  public double placeVariance(int fixedEnd, int movingEnd, PlacePosterior places) {
    return rates.placeVariance(fixedEnd, movingEnd, places);
  }

  @Override
  public Jumps.Estimate logRatio(int earlier, int later) {
    Jumps.Estimate before = logRate(earlier);
    Jumps.Estimate after = logRate(later);
    return new Jumps.Estimate(after.mean() - before.mean(), after.variance() + before.variance());
  }

  @Override
  public RateRatio within(int first, int last) {
    return SegmentRates.ratio(
        rates.segment(edges[first], edges[last + 1], 0),
        rates.pooled(edges[first - 1], edges[first], edges[last + 1], edges[last + 2]));
  }

  @Override
  public RateRatio across(int k, FittedChanges.Segment before, FittedChanges.Segment after) {
    return SegmentRates.ratio(after, before);
  }

  @Override
  public FittedRate course(List<FittedChanges.Segment> segments) {
    return row -> {
      FittedChanges.Segment segment = segments.get(SortedArrays.lastAtMost(edges, row));
      double known = rows.cycleAt(row) * rows.measuredAt(row);
      return new FittedRate.Point(
          segment.rate() * known,
          segment.low() * known,
          segment.high() * known,
          rows.measuredAt(row),
          rows.cycleAt(row));
    };
  }

  @Override
  public Optional<RateRange> range(IntStream counted, FittedRate course) {
    return Optional.empty();
  }

  private Jumps.Estimate logRate(int k) {
    double count = rates.totals().count(edges[k], edges[k + 1]) + 0.5;
    double rate = count / rates.totals().exposure(edges[k], edges[k + 1]);
    return new Jumps.Estimate(
        FastMath.log(rate), Math.max(0, rates.noise().excessAt(rate)) / count);
  }
}
