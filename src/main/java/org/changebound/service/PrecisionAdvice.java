package org.changebound.service;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.changebound.base.Caller;
import org.changebound.base.Setting;
import org.changebound.study.result.PointState;
import org.changebound.study.result.RunState;
import org.changebound.study.result.Snapshot;
import org.changebound.study.spec.Study;
import org.changebound.study.spec.StudyFile;
import org.changebound.study.trial.StoppingRule;
import org.changebound.study.trial.TrialPlan;
import org.changebound.text.Text;

/** What a finished run says of intervals that are wide, or wider than was asked for. */
public final class PrecisionAdvice {
  private static final double WIDE = 0.03;
  private static final double SUGGESTED = 0.01;

  private PrecisionAdvice() {}

  /** For a run that was asked for no precision. */
  public static Optional<String> onWideIntervals(Snapshot end, StudyFile file, Options options) {
    if (end.study().precision() != null || pointsWiderThan(WIDE, end).isEmpty()) {
      return Optional.empty();
    }
    Caller caller = options.caller();
    Setting.Choice precision = Setting.PRECISION.of(SUGGESTED);
    return Optional.of(
        caller.say(
            "Some intervals are wide. To run until each is within ±1%%, by the quickest means, add %s%s.",
            file.namedKeys().contains("trials")
                ? caller.spell(precision, Setting.SET.of("trials=null"))
                : precision,
            options.has(Setting.OUT) ? caller.say(", with a new %s", Setting.OUT) : ""));
  }

  /** For a run whose cap on the trials came before its precision. */
  public static Optional<String> onMissedPrecision(Snapshot end, Caller caller) {
    Study study = end.study();
    return Optional.ofNullable(study.precision())
        .map(precision -> pointsWiderThan(precision, end))
        .filter(points -> !points.isEmpty())
        .map(
            points ->
                caller.say(
                    "The precision was not reached within the cap of %s%s. To go on, raise the cap, as with %s.",
                    Text.count(study.trials(), "trial"),
                    study.points().size() == 1 ? "" : " at " + Text.few(points, study::describe),
                    Setting.SET.of("trials=" + 10 * study.trials())));
  }

  /** Intervals that cannot be trusted count as wide. An unfinished run has none. */
  private static List<Integer> pointsWiderThan(double precision, Snapshot end) {
    Study study = end.study();
    if (end.state() != RunState.FINISHED || study.estimators().isEmpty()) {
      return List.of();
    }
    return IntStream.range(0, end.points().size())
        .filter(
            point -> {
              PointState state = end.points().get(point);
              TrialPlan plan = study.planAt(point);
              StoppingRule rule = state.stoppingRule(study, point, precision);
              return plan.stoppingGroups().stream()
                  .anyMatch(group -> !rule.isMetBy(state.trials(), group, plan));
            })
        .boxed()
        .toList();
  }
}
