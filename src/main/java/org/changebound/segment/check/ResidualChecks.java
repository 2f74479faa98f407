package org.changebound.segment.check;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.FastMath;
import org.changebound.base.Text;
import org.changebound.segment.model.NeighbourPairs;
import org.changebound.segment.model.Noise;
import org.changebound.segment.summary.Fit;
import org.changebound.series.CountSeries;
import org.changebound.series.Observations;

/** What a fit leaves unexplained: signs that the rate is no series of steps. */
public final class ResidualChecks {
  // In standard deviations.
  private static final double TREND = 3.6;
  private static final double AUTOCORRELATION = 3;
  private static final double TOO_ALIKE = 4;
  private static final double MOST_RESIDUAL = 4;
  // Segments longer than this on average are past the memory of the wandering rival.
  private static final double LONGEST_WANDER = 250;
  // What each step may gain in log likelihood over a smooth rival, by its free place and rate
  // alone.
  private static final double STEP_ALLOWANCE = 2.8;
  private static final double WANDER_ALLOWANCE = 5;

  private final Observations data;
  private final List<Fit.Segment> segments;
  private final Noise noise;
  private final SmoothRivals rivals;

  private ResidualChecks(Observations data, Fit fit, Noise noise) {
    this.data = data;
    segments = fit.segments();
    this.noise = noise;
    rivals = new SmoothRivals(data, noise);
  }

  public static List<String> warnings(CountSeries series, Observations data, Fit fit, Noise noise) {
    var checks = new ResidualChecks(data, fit, noise);
    // One event a row leaves no scatter between rows to check.
    if (series.rowsAreEvents()) {
      return checks.trend().stream().toList();
    }
    return checks
        .rollingWindow()
        .map(List::of)
        .orElseGet(
            () ->
                Stream.of(checks.trend(), checks.autocorrelation(), checks.outliers(series))
                    .flatMap(Optional::stream)
                    .toList());
  }

  /**
   * In a sum over w rows, neighbours differ w times less than Poisson counts, and twice that two
   * apart.
   */
  private Optional<String> rollingWindow() {
    var pairs = new NeighbourPairs(data, 1);
    double scatter = pairs.terms().map(term -> Math.min(term, 20)).average().orElse(1);
    // For the logarithm, whose spread does not depend on how small the scatter is.
    if (!(scatter > 0
        && scatter < 0.7
        && -FastMath.log(scatter) > TOO_ALIKE * Math.sqrt(3.0 / pairs.size()))) {
      return Optional.empty();
    }
    double twoApart =
        new NeighbourPairs(data, 2).terms().map(term -> Math.min(term, 20)).average().orElse(0);
    if (twoApart < 1.35 * scatter
        || pairs.terms().filter(term -> term > 0).count() * 8 < pairs.size()) {
      return Optional.empty();
    }
    return Optional.of(
        ("Neighbouring rows are too alike for counts, as in a rolling window or moving average over about %s rows. Rows that share their events"
                + " invent changes and make intervals too narrow. Give the counts themselves, or only rows that do not overlap.")
            .formatted(Math.round(1 / scatter)));
  }

  /**
   * The score test of a slope inside each segment, in the direction in which its neighbours lead.
   */
  private Optional<String> trend() {
    double score = 0;
    double information = 0;
    for (int k = 0; k < segments.size(); k++) {
      Fit.Segment segment = segments.get(k);
      double rise = segment.rate() - segments.get(Math.max(0, k - 1)).rate();
      double next = segments.get(Math.min(segments.size() - 1, k + 1)).rate() - segment.rate();
      if (!(segment.rate() > 0 && rise * next >= 0)) {
        continue;
      }
      double exposure =
          Arrays.stream(data.exposure(), segment.firstRow() - 1, segment.lastRow()).sum();
      double weight = (rise + next < 0 ? -1 : 1) / noise.excessAt(segment.rate());
      double passed = 0;
      for (int row = segment.firstRow() - 1; row < segment.lastRow(); row++) {
        double place = (passed + data.exposure()[row] / 2) / exposure - 0.5;
        double mean = segment.rate() * data.exposure()[row];
        score += weight * place * ((double) data.counts()[row] - mean);
        information += Math.abs(weight) * place * place * mean;
        passed += data.exposure()[row];
      }
    }
    if (!((segments.size() == 1 ? Math.abs(score) : score) > TREND * Math.sqrt(information))
        && !hasStaircase()) {
      return Optional.empty();
    }
    return Optional.of(
        "The rate has a trend: it drifts inside the segments too. A trend is cut into steps, so the changes need not mark real events, and each rate is only a mean over its rows.");
  }

  /**
   * Whether three or more changes in one direction fit hardly better than a smooth rise or fall.
   */
  private boolean hasStaircase() {
    for (int first = 0, last = 1; last < segments.size(); last++) {
      boolean turns =
          last + 1 == segments.size()
              || !((segments.get(last).rate() - segments.get(last - 1).rate())
                      * (segments.get(last + 1).rate() - segments.get(last).rate())
                  > 0);
      if (turns) {
        if (last - first >= 3
            && 4 * (last - first) >= segments.size()
            && rivals.gainOfTrend(segments.subList(first, last + 1))
                > -STEP_ALLOWANCE * (last - first)) {
          return true;
        }
        first = last;
      }
    }
    return false;
  }

  private Optional<String> autocorrelation() {
    double products = 0;
    double squares = 0;
    double rows = 0;
    for (Fit.Segment segment : segments) {
      double last = 0;
      for (int row = segment.firstRow() - 1; row < segment.lastRow(); row++) {
        double mean = segment.rate() * data.exposure()[row];
        if (mean > 0) {
          double residual =
              ((double) data.counts()[row] - mean)
                  / Math.sqrt(mean * noise.excessAt(segment.rate()));
          residual = Math.max(-MOST_RESIDUAL, Math.min(MOST_RESIDUAL, residual));
          products += residual * last;
          squares += residual * residual;
          last = residual;
          rows++;
        }
      }
    }
    // Each fitted rate takes about one from the sum of products.
    double correlation = products / squares + segments.size() / rows;
    boolean left =
        correlation > Math.max(0.05, AUTOCORRELATION / Math.sqrt(rows)) && squares > 0.3 * rows;
    // A rate that wanders slowly is cut into so many steps that little correlation is left.
    boolean absorbed =
        !left
            && segments.size() > 4
            && rows < LONGEST_WANDER * segments.size()
            && rivals.gainOfWandering(segments) > -WANDER_ALLOWANCE * (segments.size() - 1);
    if (rows < 20 || !(left || absorbed)) {
      return Optional.empty();
    }
    return Optional.of(
        "The counts have autocorrelation: neighbouring rows are more alike than steps explain. A rate that wanders, or a rolling window,"
            + " invents changes and makes intervals too narrow. Merging rows with --bin lessens it.");
  }

  /** One such row may be the burst that was sought; several look like faults. */
  private Optional<String> outliers(CountSeries series) {
    List<Integer> lone =
        IntStream.range(0, segments.size())
            .filter(this::isLone)
            .mapToObj(k -> segments.get(k).lastRow())
            .toList();
    if (lone.size() < 2) {
      return Optional.empty();
    }
    return Optional.of(
        "%s lone outliers, single rows far from those around them, each count as two changes: %s%s. If they are faults in the data, write NA for them."
            .formatted(
                Text.grouped(lone.size()),
                lone.stream().limit(5).map(series::label).collect(Collectors.joining(", ")),
                lone.size() > 5 ? " and more" : ""));
  }

  private boolean isLone(int k) {
    Fit.Segment segment = segments.get(k);
    double before = segments.get(Math.max(0, k - 1)).rate();
    double after = segments.get(Math.min(segments.size() - 1, k + 1)).rate();
    return segment.firstRow() == segment.lastRow()
        && (segment.rate() - before) * (segment.rate() - after) >= 0;
  }
}
