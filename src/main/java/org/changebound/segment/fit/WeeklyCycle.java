package org.changebound.segment.fit;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.changebound.base.Text;
import org.changebound.segment.model.RunningTotals;
import org.changebound.series.Observations;

/**
 * A pattern that repeats every seven rows, as daily counts have. Left in, it reads as two changes a
 * week, or as noise that hides real ones. Other periods are not sought, since a rate that is
 * switched at even intervals would pass for one.
 *
 * @param factors on the rate, by row number modulo 7; their mean is 1
 */
public record WeeklyCycle(double[] factors) {
  private static final int DAYS = 7;
  private static final int FEWEST_WEEKS = 5;
  // The F statistic, on 6 and many degrees of freedom, passes this once in 50,000 times.
  private static final double SIGNIFICANT = 5.3;

  /** Compares each row with the seven centred on it, so that changes and trends drop out. */
  public static Optional<WeeklyCycle> find(Observations data, RunningTotals totals) {
    double[] counts = new double[DAYS];
    double[] expected = new double[DAYS];
    double[] residuals = new double[DAYS];
    int[] rows = new int[DAYS];
    double squares = 0;
    for (int row = DAYS / 2; row + DAYS / 2 < data.rows(); row++) {
      double mean = data.exposure()[row] * totals.rate(row - DAYS / 2, row + DAYS / 2 + 1);
      if (mean > 0) {
        double residual = ((double) data.counts()[row] - mean) / Math.sqrt(mean);
        counts[row % DAYS] += (double) data.counts()[row];
        expected[row % DAYS] += mean;
        residuals[row % DAYS] += residual;
        rows[row % DAYS]++;
        squares += residual * residual;
      }
    }
    int used = Arrays.stream(rows).sum();
    double between =
        IntStream.range(0, DAYS)
            .mapToDouble(day -> residuals[day] * residuals[day] / Math.max(1, rows[day]))
            .sum();
    double statistic = between / DAYS / ((squares - between) / (used - DAYS));
    if (used < DAYS * (FEWEST_WEEKS - 1) || !(statistic > SIGNIFICANT * (1 + 16.0 / used))) {
      return Optional.empty();
    }
    double[] raw =
        IntStream.range(0, DAYS)
            .mapToDouble(day -> (counts[day] + 0.5) / (expected[day] + 0.5))
            .toArray();
    double mean = Arrays.stream(raw).average().orElseThrow();
    return Optional.of(new WeeklyCycle(Arrays.stream(raw).map(factor -> factor / mean).toArray()));
  }

  /** The same counts, with the pattern as part of their exposure. */
  public Observations takenOutOf(Observations data) {
    return new Observations(
        data.counts(),
        IntStream.range(0, data.rows())
            .mapToDouble(row -> data.exposure()[row] * factors[row % DAYS])
            .toArray());
  }

  public String warning() {
    var range = Arrays.stream(factors).summaryStatistics();
    return "The counts have a weekly cycle: a pattern of 7 rows, from %s to %s times the mean. It was taken out, so each rate is a mean over the cycle. To leave it in, use --dispersion 1."
        .formatted(Text.rounded(range.getMin(), 2), Text.rounded(range.getMax(), 3));
  }
}
