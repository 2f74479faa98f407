package org.changebound.input.time;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.changebound.numeric.SortedArrays;

/**
 * How far a file's clock is ahead of UTC, in seconds, as summer time comes and goes.
 *
 * @param first that of the file's first time; NaN if it names no zone
 * @param since the moments, rising, from which each of the values holds
 */
public record Offsets(double first, double[] since, double[] values) {
  // Summer time changes twice a year. Offsets that change more often are those of several places.
  private static final double SHORTEST_SEASON = 28.0 * Times.DAY;
  private static final double LARGEST_SHIFT = 3600;

  static Offsets fixed(double offset) {
    return new Offsets(offset, new double[0], new double[0]);
  }

  /** From each row's time and offset. A change is put at the first time that shows it. */
  static Offsets of(double first, double[] positions, float[] offsets) {
    if (IntStream.range(0, offsets.length)
        .allMatch(row -> Float.isNaN(offsets[row]) || offsets[row] == first)) {
      return fixed(first);
    }
    // Each moment, to the second, with its offset in the low bits, so that a sort orders both.
    long[] ordered =
        IntStream.range(0, offsets.length)
            .filter(row -> !Float.isNaN(offsets[row]) && !Double.isNaN(positions[row]))
            .mapToLong(
                row -> ((long) Math.floor(positions[row]) << 18) + (long) offsets[row] + Times.DAY)
            .sorted()
            .toArray();
    IntToDoubleFunction offset = i -> (double) ((ordered[i] & ((1 << 18) - 1)) - Times.DAY);
    int[] changes = Spacing.runStarts(ordered.length, offset).toArray();
    double[] since = Arrays.stream(changes).mapToDouble(i -> (double) (ordered[i] >> 18)).toArray();
    double[] values = Arrays.stream(changes).mapToDouble(offset).toArray();
    boolean seasonal =
        IntStream.range(1, since.length)
            .allMatch(
                i ->
                    Math.abs(values[i] - values[i - 1]) <= LARGEST_SHIFT
                        && since[i] - since[i - 1] > (i == 1 ? 0 : SHORTEST_SEASON));
    return seasonal ? new Offsets(first, since, values) : fixed(first);
  }

  /** 0 if the file names no zone. */
  double at(double position) {
    if (since.length == 0) {
      return Double.isNaN(first) ? 0 : first;
    }
    return values[Math.max(0, SortedArrays.lastAtMost(since, position))];
  }

  /** The moment at which the file's clock shows a time. */
  double positionOf(double local) {
    double ahead = Math.max(at(local - Times.DAY), at(local + Times.DAY));
    return local - at(local - ahead);
  }
}
