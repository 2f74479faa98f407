package org.changebound.segment.series;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.changebound.text.Text;

/** Turns running totals into the counts between them. */
final class RunningTotal {
  private RunningTotal() {}

  /**
   * Replaces each total by its rise, in place; NaN is missing. The first row has no rise. Where the
   * total falls to under half, the counter was reset at an unknown moment, and that row is missing.
   * A smaller fall is a correction, and either neighbour may hold the same error the other way.
   *
   * @param spansGaps whether a rise after missing rows gets their exposure too
   * @return the warnings
   */
  static List<String> difference(double[] totals, double[] exposure, boolean spansGaps) {
    int[] known =
        IntStream.range(0, totals.length).filter(row -> !Double.isNaN(totals[row])).toArray();
    double[] given = totals.clone();
    Arrays.fill(totals, Double.NaN);
    List<Integer> corrections = new ArrayList<>();
    int resets = 0;
    for (int i = 1; i < known.length; i++) {
      double before = given[known[i - 1]];
      double now = given[known[i]];
      if (now >= before) {
        totals[known[i]] = spansGaps || known[i] == known[i - 1] + 1 ? now - before : Double.NaN;
        exposure[known[i]] *= known[i] - known[i - 1];
      } else if (2 * now < before && !isBack(given, known, i)) {
        resets++;
      } else {
        corrections.add(i);
      }
    }
    for (int i : corrections) {
      totals[known[i - 1]] = Double.NaN;
      totals[known[Math.min(i + 1, known.length - 1)]] = Double.NaN;
    }
    List<String> warnings = new ArrayList<>();
    if (resets > 0) {
      warnings.add(ofResets(resets));
    }
    if (!corrections.isEmpty()) {
      warnings.add(
          "The total falls in "
              + Text.count(corrections.size(), "row")
              + ", as after a correction. Each such row and its two neighbours were taken as missing.");
    }
    return warnings;
  }

  static String ofResets(long resets) {
    return "The total starts again in %s, as a counter does when it is reset. Each such row was taken as missing."
        .formatted(Text.count(resets, "row"));
  }

  /** Whether a fall is undone by the next row, and so was a glitch. */
  private static boolean isBack(double[] totals, int[] known, int i) {
    return i + 1 < known.length && totals[known[i + 1]] >= totals[known[i - 1]];
  }
}
