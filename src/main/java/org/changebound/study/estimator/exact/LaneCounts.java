package org.changebound.study.estimator.exact;

import org.changebound.numeric.IntConversions;
import org.changebound.numeric.Stirling;
import org.changebound.numeric.StirlingLanes;

/** The counts of many series side by side, and what a segment's tables say of them. */
final class LaneCounts {
  static final int ARRAYS_BESIDE_SUMS = 5;

  // The counts up to each place where a change can be. One place more stands for the series' end.
  final double[][] sums;

  private final int endPlace;
  private final int[][] wholeSums;
  private final int[] counts;
  private final StirlingLanes stirling;
  private int size;
  private long largestSum;
  // For the current row: whether the tables hold all its counts; if not, the lanes whose count is
  // still too small for Stirling's series.
  private boolean tabulated;
  private final int[] smallLanes;
  private int smallCount;

  LaneCounts(int endPlace, int lanes, LanePool pool) {
    this.endPlace = endPlace;
    sums = pool.take(endPlace + 1);
    wholeSums = new int[endPlace + 1][lanes];
    counts = new int[lanes];
    smallLanes = new int[lanes];
    stirling = new StirlingLanes(pool.take(ARRAYS_BESIDE_SUMS));
  }

  void load(int lane, int[] series) {
    long sum = 0;
    for (int t = 0; t < series.length; t++) {
      sum += series[t];
      int place = Math.min(t + 1, endPlace);
      sums[place][lane] = IntConversions.asDouble(sum);
      wholeSums[place][lane] = (int) sum;
    }
    largestSum = lane == 0 ? sum : Math.max(largestSum, sum);
    size = lane + 1;
  }

  long between(int start, int end, int lane) {
    return largestSum <= Integer.MAX_VALUE
        ? wholeSums[end][lane] - wholeSums[start][lane]
        : (long) (sums[end][lane] - sums[start][lane]);
  }

  /** Prepares for the steps from a start, which must then be fetched from the shortest on. */
  void beginRow(SegmentTerms terms, int start, int lastEnd) {
    int entries = terms.peak.upTo(largestSum).length;
    tabulated = true;
    for (int lane = 0; tabulated && largestSum >= entries && lane < size; lane++) {
      tabulated = between(start, lastEnd, lane) < entries;
    }
    smallCount = tabulated ? 0 : size;
    for (int lane = 0; lane < smallCount; lane++) {
      smallLanes[lane] = lane;
    }
  }

  /** The peaks and spreads of one step. Their bits are the same whether it is tabulated or not. */
  void fetch(SegmentTerms terms, int start, int end, int length, double[] peaks, double[] spreads) {
    double[] peakTable = terms.peak.upTo(largestSum);
    double[] spreadTable = terms.spreadsFor(largestSum, length);
    if (tabulated) {
      subtract(counts, wholeSums[end], wholeSums[start], size);
      lookUp(peakTable, spreadTable, counts, peaks, spreads, size);
      return;
    }
    stirling.compute(sums[end], sums[start], terms.alpha, peaks, spreads, size);
    keepSmall(sums[end], sums[start]);
    for (int i = 0; i < smallCount; i++) {
      int lane = smallLanes[i];
      int count = wholeSums[end][lane] - wholeSums[start][lane];
      peaks[lane] = peakTable[count];
      spreads[lane] = spreadTable[count];
    }
  }

  /** Keeps the lanes with a small count. It has no branch, as that could not be predicted. */
  private void keepSmall(double[] ends, double[] starts) {
    int kept = 0;
    for (int i = 0; i < smallCount; i++) {
      int lane = smallLanes[i];
      smallLanes[kept] = lane;
      kept += (int) (Double.doubleToRawLongBits(ends[lane] - starts[lane] - Stirling.FROM) >>> 63);
    }
    smallCount = kept;
  }

  /** C2 cannot vectorise this. */
  private static void lookUp(
      double[] peakTable,
      double[] spreadTable,
      int[] counts,
      double[] peaks,
      double[] spreads,
      int n) {
    for (int i = 0; i < n; i++) {
      int count = counts[i];
      peaks[i] = peakTable[count];
      spreads[i] = spreadTable[count];
    }
  }

  private static void subtract(int[] difference, int[] left, int[] right, int n) {
    for (int i = 0; i < n; i++) {
      difference[i] = left[i] - right[i];
    }
  }
}
