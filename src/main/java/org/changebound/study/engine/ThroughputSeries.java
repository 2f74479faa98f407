package org.changebound.study.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.changebound.study.result.Activity;

/** A process's throughput over all its time, in stretches that double as it goes on. */
final class ThroughputSeries {
  static final int MOST_STRETCHES = 120;

  /** The totals at a stretch's end. */
  private record Mark(double seconds, long trials, double busySeconds) {}

  private List<Mark> marks = new ArrayList<>(List.of(new Mark(0, 0, 0)));
  private double stretch = 1;
  private List<Activity.Throughput> means = List.of();

  /** Takes the totals so far. */
  void add(double seconds, long trials, double busySeconds) {
    if (seconds - marks.get(marks.size() - 1).seconds < stretch) {
      return;
    }
    marks.add(new Mark(seconds, trials, busySeconds));
    if (marks.size() > MOST_STRETCHES) {
      marks =
          IntStream.rangeClosed(0, MOST_STRETCHES / 2)
              .mapToObj(i -> marks.get(2 * i))
              .collect(Collectors.toCollection(ArrayList::new));
      stretch *= 2;
    }
    means =
        IntStream.range(1, marks.size())
            .mapToObj(i -> mean(marks.get(i - 1), marks.get(i)))
            .toList();
  }

  List<Activity.Throughput> means() {
    return means;
  }

  private static Activity.Throughput mean(Mark from, Mark to) {
    double seconds = to.seconds - from.seconds;
    return new Activity.Throughput(
        to.seconds,
        (double) (to.trials - from.trials) / seconds,
        (to.busySeconds - from.busySeconds) / seconds);
  }
}
