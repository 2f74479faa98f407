package org.changebound.study.bound.limit;

import java.util.Arrays;
import java.util.SortedMap;
import org.apache.commons.math3.util.FastMath;

/**
 * A smooth positive function of a whole number, known at some nodes, and interpolated in ln(n + 1)
 * on the low side. Between two nodes, the parabolas through the next node on either side err in
 * opposite directions to leading order; the lower is taken, which takes that error off.
 */
final class LogCurve {
  private static final int MOST_TERMS = 64;

  private final long[] nodes;
  private final double[] x;
  private final double[] logs;

  /** From the logarithm of the function at each node. */
  LogCurve(SortedMap<Long, Double> known) {
    nodes = known.keySet().stream().mapToLong(Long::longValue).toArray();
    x = Arrays.stream(nodes).mapToDouble(n -> FastMath.log1p((double) n)).toArray();
    logs = known.values().stream().mapToDouble(Double::doubleValue).toArray();
  }

  /** The sum of the function over the whole numbers from the first node to the last. */
  double sum() {
    double sum = 0;
    for (int i = 0; i < nodes.length; i++) {
      sum += FastMath.exp(logs[i]);
      double between = i + 1 < nodes.length ? (double) (nodes[i + 1] - nodes[i] - 1) : 0;
      double terms = Math.min(between, MOST_TERMS);
      for (int term = 0; term < terms; term++) {
        sum +=
            between / terms * between(i, (double) nodes[i] + 0.5 + (term + 0.5) * between / terms);
      }
    }
    return sum;
  }

  /** The function's value; 0 outside the nodes. */
  double at(long n) {
    int found = Arrays.binarySearch(nodes, n);
    if (found >= 0) {
      return FastMath.exp(logs[found]);
    }
    int left = -found - 2;
    return left < 0 || left + 1 == nodes.length ? 0 : between(left, (double) n);
  }

  private double between(int left, double n) {
    if (!Double.isFinite(logs[left] + logs[left + 1])) {
      return 0;
    }
    double at = FastMath.log1p(n);
    // A missing neighbour stands for the chord, which is on the low side of a peak.
    double bend = Math.max(bend(left - 1), bend(left));
    return FastMath.exp(logs[left] + (at - x[left]) * (slope(left) + bend * (at - x[left + 1])));
  }

  /** The second divided difference from a node on. */
  private double bend(int first) {
    double bend =
        first < 0 || first + 2 >= x.length
            ? 0
            : (slope(first + 1) - slope(first)) / (x[first + 2] - x[first]);
    return Double.isFinite(bend) ? bend : 0;
  }

  private double slope(int left) {
    return (logs[left + 1] - logs[left]) / (x[left + 1] - x[left]);
  }
}
