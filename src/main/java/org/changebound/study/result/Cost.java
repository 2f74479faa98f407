package org.changebound.study.result;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.changebound.text.Text;

/**
 * The time that a run has taken, over all its resumes. It is stored with the run.
 *
 * @param seconds by the clock, while an engine was running
 * @param coreSeconds for which workers held a task
 * @param parts of those, the largest first. The rest went to messages, and to tasks that were lost
 *     or are still running.
 * @param complete false if a release that kept no times did some of the work
 */
public record Cost(double seconds, double coreSeconds, List<Part> parts, boolean complete) {
  public static final Cost NONE = new Cost(0, 0, List.of(), true);
  public static final Cost UNKNOWN = new Cost(0, 0, List.of(), false);

  /**
   * The time of one bound or estimator.
   *
   * @param kind "bound", "estimator", or "trials" for what a point's estimators share
   */
  public record Part(String kind, String name, double coreSeconds) {}

  public Cost plus(Cost later) {
    Map<List<String>, Part> merged = new LinkedHashMap<>();
    for (Part part : Stream.concat(parts.stream(), later.parts.stream()).toList()) {
      merged.merge(
          List.of(part.kind, part.name),
          part,
          (one, other) -> new Part(one.kind, one.name, one.coreSeconds + other.coreSeconds));
    }
    return new Cost(
        seconds + later.seconds,
        coreSeconds + later.coreSeconds,
        merged.values().stream()
            .sorted(Comparator.comparingDouble(Part::coreSeconds).reversed())
            .toList(),
        complete && later.complete);
  }

  /** The parts, and then the rest if that is worth a mention. */
  public List<Part> breakdown() {
    double rest = coreSeconds - parts.stream().mapToDouble(Part::coreSeconds).sum();
    return Stream.concat(
            parts.stream(),
            Stream.of(new Part("other", "messages, and running or lost tasks", rest))
                .filter(other -> rest > 0.02 * coreSeconds))
        .toList();
  }

  /** Such as "12 min, and 0.41 core-hours". */
  public String describe() {
    return "%s%s, and %s core-hours"
        .formatted(
            complete ? "" : "at least ", Text.duration(seconds), Text.plain(coreSeconds / 3600, 2));
  }
}
