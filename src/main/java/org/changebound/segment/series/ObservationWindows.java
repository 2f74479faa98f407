package org.changebound.segment.series;

import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.changebound.base.Setting;
import org.changebound.input.table.ReadOptions;
import org.changebound.input.time.Intervals;
import org.changebound.input.time.Times;

/** Finds the times at which events could be seen. */
final class ObservationWindows {
  private ObservationWindows() {}

  /** What the user said, or else the usual times; less what was not observed. */
  static Intervals of(ReadOptions options, Intervals usual, Times times) {
    Intervals watch =
        options.hasAny(Setting.OBSERVED)
            ? new Intervals(parse(Setting.OBSERVED, options, times))
            : usual;
    double[] gaps = parse(Setting.UNOBSERVED, options, times);
    for (int i = 0; i < gaps.length; i += 2) {
      watch = watch.without(gaps[i], gaps[i + 1]);
    }
    if (watch.isEmpty()) {
      throw options.fault(
          "no time is left in which events were observed. Check %s and %s, or the file's good times.",
          Setting.OBSERVED, Setting.UNOBSERVED);
    }
    return watch;
  }

  private static double[] parse(Setting setting, ReadOptions options, Times times) {
    DoubleStream.Builder all = DoubleStream.builder();
    for (String interval : options.values(setting)) {
      double[] ends =
          Stream.of(interval.split("\\.\\.", -1))
              .mapToDouble(end -> times.parse(end.strip()).orElse(Double.NaN))
              .toArray();
      if (ends.length != 2 || !(ends[0] < ends[1])) {
        String dated = times.isCalendar() ? "2024-01-31..2024-02-02T12:00" : "100..160";
        String example = times.spelling() == Times.Spelling.CLOCK ? "08:00..09:30" : dated;
        throw options.fault(
            "%s takes FROM..TO with FROM before TO, as in %s, but got '%s'.",
            setting, example, interval);
      }
      all.add(ends[0]).add(ends[1]);
    }
    return all.build().toArray();
  }
}
