package org.changebound.study.result;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import org.changebound.study.estimator.EstimatorSpec;
import org.changebound.study.spec.Study;
import org.changebound.study.trial.Tally;
import org.changebound.study.trial.TrackSums;
import org.changebound.study.trial.answer.Reasons;
import org.changebound.text.Text;
import org.jspecify.annotations.Nullable;

/**
 * What a reader must know before trusting an estimator's results: that it failed on some trials,
 * got through some only when tried again, or gave answers that cannot be true.
 */
public final class EstimatorWarnings {
  private static final int MOST_REASONS = 3;

  private record Example(int point, Reasons.Kind kind) {}

  private final Study study;
  private final Map<Integer, Tally> byPoint;
  private final @Nullable String directory;

  private EstimatorWarnings(Study study, Map<Integer, Tally> byPoint, @Nullable String directory) {
    this.study = study;
    this.byPoint = byPoint;
    this.directory = directory;
  }

  /** Without a directory they name no command, and so are the same wherever the run lies. */
  public static List<String> of(Snapshot run, @Nullable String directory) {
    return new EstimatorWarnings(run.study(), tallies(run), directory).all(spec -> true);
  }

  /** For a figure or a table of the estimators with these titles. */
  public static List<String> about(Snapshot run, Collection<String> titles) {
    return new EstimatorWarnings(run.study(), tallies(run), null)
        .all(spec -> titles.contains(spec.title()));
  }

  private static Map<Integer, Tally> tallies(Snapshot run) {
    Map<Integer, Tally> byPoint = new TreeMap<>();
    for (int point = 0; point < run.points().size(); point++) {
      byPoint.put(point, run.points().get(point).trials().total());
    }
    return byPoint;
  }

  public static List<String> of(Study study, List<MeasuredPoint> points) {
    Map<Integer, Tally> byPoint = new TreeMap<>();
    points.forEach(point -> byPoint.put(point.point(), point.tally()));
    return new EstimatorWarnings(study, byPoint, null).all(spec -> true);
  }

  private List<String> all(Predicate<EstimatorSpec> wanted) {
    List<String> warnings = new ArrayList<>();
    for (int estimator = 0; estimator < study.estimators().size(); estimator++) {
      if (!wanted.test(study.estimators().get(estimator))) {
        continue;
      }
      String subject = "The estimator " + study.estimators().get(estimator).title();
      if (sum(estimator, sums -> sums.failed().trials()) > 0) {
        warnings.add(
            "%s failed on %s. Its other measures are over the rest, which may be the easier ones. %s"
                .formatted(
                    subject,
                    share(estimator, TrackSums::failed),
                    reasons(estimator, TrackSums::failed)));
      }
      if (sum(estimator, sums -> sums.retried().trials()) > 0) {
        warnings.add(
            "%s crashed on %s, and answered when it was tried again. Its results are conditional on success; on-failure = count would measure that. %s"
                .formatted(
                    subject,
                    share(estimator, TrackSums::retried),
                    reasons(estimator, TrackSums::retried)));
      }
      long impossible = sum(estimator, TrackSums::impossible);
      if (impossible > 0) {
        warnings.add(
            "%s gave a change outside the series, or a negative rate, on %s. Those answers are scored as they are."
                .formatted(subject, Text.count(impossible, "trial")));
      }
    }
    return warnings;
  }

  private long sum(int estimator, ToLongFunction<TrackSums> count) {
    return byPoint.values().stream().map(tally -> tally.of(estimator)).mapToLong(count).sum();
  }

  /** Such as "12 of 5,000 trials (0.24%)". */
  private String share(int estimator, Function<TrackSums, Reasons> which) {
    long hit = sum(estimator, sums -> which.apply(sums).trials());
    long trials = sum(estimator, TrackSums::trials);
    return "%s of %s (%s)"
        .formatted(
            Text.grouped(hit),
            Text.count(trials, "trial"),
            Text.percent((double) hit / (double) trials));
  }

  /** The commonest over all points, and the first trial of the very commonest. */
  private String reasons(int estimator, Function<TrackSums, Reasons> which) {
    Map<String, Example> examples = new LinkedHashMap<>();
    Map<String, Long> counts = new HashMap<>();
    byPoint.forEach(
        (point, tally) -> {
          for (Reasons.Kind kind : which.apply(tally.of(estimator)).kinds()) {
            examples.putIfAbsent(kind.pattern(), new Example(point, kind));
            counts.merge(kind.pattern(), kind.trials(), Long::sum);
          }
        });
    ToLongFunction<Example> count = example -> requireNonNull(counts.get(example.kind.pattern()));
    List<Example> commonest =
        examples.values().stream()
            .sorted(Comparator.comparingLong(count).reversed())
            .limit(MOST_REASONS)
            .toList();
    Example first = commonest.get(0);
    long trial = first.kind.firstTrial();
    return "%s: %s. To replay one: %s"
        .formatted(
            examples.size() > MOST_REASONS
                ? "The commonest reasons"
                : examples.size() > 1 ? "The reasons" : "The reason",
            commonest.stream()
                .map(
                    each ->
                        "%s (%s)"
                            .formatted(
                                each.kind.example(), Text.count(count.applyAsLong(each), "trial")))
                .collect(Collectors.joining("; ")),
            directory == null
                ? "trial %s of point %s.".formatted(trial, first.point)
                : "changebound "
                    + JobFailure.simulateCommand(study, first.point, trial, directory));
  }
}
