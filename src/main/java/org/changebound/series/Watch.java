package org.changebound.series;

import static org.changebound.base.Setting.OBSERVED;
import static org.changebound.base.Setting.UNOBSERVED;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.changebound.base.InputException;
import org.changebound.base.Setting;
import org.changebound.numeric.Sorted;
import org.changebound.table.ReadOptions;
import org.changebound.table.Times;

/** The times at which events could be seen: sorted intervals that do not overlap. */
final class Watch {
  private final double[] starts;
  private final double[] ends;
  // The watched time before each interval.
  private final double[] before;

  /** From starts and ends in turn, in any order. */
  private Watch(double[] edges) {
    List<double[]> merged = new ArrayList<>();
    for (double[] next :
        IntStream.range(0, edges.length / 2)
            .mapToObj(i -> new double[] {edges[2 * i], edges[2 * i + 1]})
            .filter(each -> each[1] > each[0])
            .sorted(Comparator.comparingDouble(each -> each[0]))
            .toList()) {
      double[] last = merged.isEmpty() ? null : merged.get(merged.size() - 1);
      if (last != null && next[0] <= last[1]) {
        last[1] = Math.max(last[1], next[1]);
      } else {
        merged.add(next);
      }
    }
    starts = merged.stream().mapToDouble(each -> each[0]).toArray();
    ends = merged.stream().mapToDouble(each -> each[1]).toArray();
    before = new double[starts.length];
    Arrays.setAll(before, i -> i == 0 ? 0 : before[i - 1] + ends[i - 1] - starts[i - 1]);
  }

  /** What the user said, or else the file, or else the given guess; less what was not observed. */
  static Watch of(ReadOptions options, double[] declared, double[] guess, Times times) {
    double[] observed =
        options.hasAny(OBSERVED)
            ? parse(OBSERVED, options, times)
            : declared.length > 0
                ? Arrays.stream(declared).map(at -> at / times.unixScale()).toArray()
                : guess;
    var watch = new Watch(observed);
    double[] gaps = parse(UNOBSERVED, options, times);
    for (int i = 0; i < gaps.length; i += 2) {
      watch = watch.without(gaps[i], gaps[i + 1]);
    }
    if (watch.starts.length == 0) {
      throw new InputException(
          "no time is left in which events were observed. Check --observed and --unobserved, or the file's good times.");
    }
    return watch;
  }

  double start() {
    return starts[0];
  }

  double end() {
    return ends[ends.length - 1];
  }

  /** The watched time up to a moment. */
  double elapsed(double position) {
    int interval = Sorted.lastAtMost(starts, position);
    return interval < 0
        ? 0
        : before[interval] + Math.min(position, ends[interval]) - starts[interval];
  }

  boolean holds(double position) {
    int interval = Sorted.lastAtMost(starts, position);
    return interval >= 0 && position <= ends[interval];
  }

  private Watch without(double from, double to) {
    return new Watch(
        IntStream.range(0, starts.length)
            .boxed()
            .flatMapToDouble(
                i ->
                    DoubleStream.of(
                        starts[i], Math.min(ends[i], from), Math.max(starts[i], to), ends[i]))
            .toArray());
  }

  private static double[] parse(Setting setting, ReadOptions options, Times times) {
    return options.values(setting).stream()
        .flatMapToDouble(
            interval -> {
              double[] ends =
                  Stream.of(interval.split("\\.\\.", -1))
                      .mapToDouble(end -> times.parse(end.strip()).orElse(Double.NaN))
                      .toArray();
              if (ends.length != 2 || !(ends[0] < ends[1])) {
                throw new InputException(
                    "%s takes FROM..TO with FROM before TO, as in %s, but got '%s'."
                        .formatted(
                            options.say("%s", setting),
                            times.spelling() == Times.Spelling.CLOCK
                                ? "08:00..09:30"
                                : times.isCalendar() ? "2024-01-31..2024-02-02T12:00" : "100..160",
                            interval));
              }
              return Arrays.stream(ends);
            })
        .toArray();
  }
}
