package org.changebound.segment.summary;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.changebound.numeric.GammaFunctions;
import org.changebound.segment.model.Noise;
import org.changebound.segment.model.RunningTotals;
import org.changebound.segment.model.SegmentWeights;
import org.changebound.segment.search.ChangeSearch;
import org.changebound.segment.search.PlacePosterior;

/**
 * A series' changes and segments, each summarised between its own neighbours. Rows count from 1.
 */
public record Fit(List<Change> changes, List<Segment> segments, RowPosterior rows) {
  static final double TAIL = 0.025;

  /**
   * One change, by the last row before it.
   *
   * @param real the probability that there is a change between its neighbours
   * @param probability that it is exactly here, if it is real
   * @param low the start of its central 95% interval
   */
  public record Change(
      int lastRow, double real, double probability, double meanRow, int low, int high) {
    public static Change at(int lastRow, double real, PlacePosterior places) {
      return new Change(
          lastRow,
          real,
          places.probabilityAt(lastRow),
          lastRow + places.mean(place -> place - lastRow),
          Math.min(lastRow, places.quantile(TAIL)),
          Math.max(lastRow, places.quantile(1 - TAIL)));
    }
  }

  /** The rows' own count over their exposure, with a 95% interval. */
  public record Segment(int firstRow, int lastRow, double rate, double low, double high) {}

  /** The edges that a search found, with each change moved to the median of its places. */
  public static int[] centred(ChangeSearch search) {
    int[] edges = search.edges().clone();
    for (int i = 1; i <= search.changes(); i++) {
      edges[i] =
          PlacePosterior.between(search.weights(), edges[i - 1], edges[i + 1], edges[i]).centre();
    }
    return edges;
  }

  public static Fit inferred(ChangeSearch search, Noise noise) {
    SegmentWeights weights = search.weights();
    double[] real = realities(search);
    int[] edges = centred(search);
    RowPosterior rows =
        weights.rows() <= PlacePosterior.EXACT_ROWS
            ? RowPosterior.exact(
                new SegmentWeights(weights.evidence(), weights.prior(), real.length - 1),
                real.length)
            : RowPosterior.local(search, real);
    return of(weights, noise, edges, real, places -> rows);
  }

  /** The given changes, where they are. */
  public static Fit given(ChangeSearch search, Noise noise) {
    return of(
        search.weights(),
        noise,
        search.edges(),
        realities(search),
        places -> RowPosterior.given(places, search.weights().rows()));
  }

  private static double[] realities(ChangeSearch search) {
    return IntStream.rangeClosed(1, search.changes())
        .mapToDouble(i -> RowPosterior.chance(search.logOdds(i)))
        .toArray();
  }

  private static Fit of(
      SegmentWeights weights,
      Noise noise,
      int[] edges,
      double[] real,
      Function<List<PlacePosterior>, RowPosterior> rows) {
    // Made on demand, as a long series can have more changes than their cells have room for.
    List<PlacePosterior> places =
        new AbstractList<>() {
          @Override
          public PlacePosterior get(int k) {
            return PlacePosterior.between(weights, edges[k], edges[k + 2], edges[k + 1]);
          }

          @Override
          public int size() {
            return real.length;
          }
        };
    RunningTotals totals = weights.evidence().totals();
    List<Change> changes = new ArrayList<>();
    double[] doubt = new double[real.length + 1];
    for (int k = 0; k < real.length; k++) {
      PlacePosterior place = places.get(k);
      int left = edges[k];
      int right = edges[k + 2];
      double before = totals.rate(left, edges[k + 1]);
      double after = totals.rate(edges[k + 1], right);
      changes.add(Change.at(edges[k + 1], real[k], place));
      doubt[k] += place.mean(row -> square(totals.rate(left, row) - before));
      doubt[k + 1] += place.mean(row -> square(totals.rate(row, right) - after));
    }
    List<Segment> segments =
        IntStream.range(0, doubt.length)
            .mapToObj(k -> segment(totals, noise, edges[k], edges[k + 1], doubt[k]))
            .toList();
    return new Fit(changes, segments, rows.apply(places));
  }

  /** Jeffreys' interval, widened for the noise and for the variance that its ends' places add. */
  private static Segment segment(
      RunningTotals totals, Noise noise, int start, int end, double doubt) {
    double exposure = totals.exposure(start, end);
    if (exposure == 0) {
      return new Segment(start + 1, end, Double.NaN, Double.NaN, Double.NaN);
    }
    double count = totals.count(start, end);
    double rate = count / exposure;
    double excess = noise.excessAt(rate) + doubt * exposure * exposure / (count + 0.5);
    double shape = count / excess + 0.5;
    return new Segment(
        start + 1,
        end,
        rate,
        count == 0 ? 0 : GammaFunctions.quantile(shape, TAIL) * excess / exposure,
        GammaFunctions.quantile(shape, 1 - TAIL) * excess / exposure);
  }

  private static double square(double x) {
    return x * x;
  }
}
