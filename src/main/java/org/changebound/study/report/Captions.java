package org.changebound.study.report;

import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.changebound.model.Model;
import org.changebound.study.bound.Bound;
import org.changebound.study.bound.BoundRegistry;
import org.changebound.study.estimator.EstimatorRegistry;
import org.changebound.study.estimator.EstimatorSpec;
import org.changebound.study.estimator.StudyEstimator;
import org.changebound.study.result.JobFailure;
import org.changebound.study.result.RunState;
import org.changebound.study.result.Snapshot;
import org.changebound.study.spec.Point;
import org.changebound.study.spec.Study;
import org.changebound.study.trial.measure.Averaging;
import org.changebound.study.trial.scenario.Sampling;
import org.changebound.text.Text;

/** The words that tables, figures and the page share. */
final class Captions {
  static final String STATISTICAL =
      "The certified floor is statistical: each value is too high with a chance of at most 1e-9. It rests on the same solver as posterior-mean.";

  static final String UNDER_FLOOR =
      "!! The interval lies under the floor, so it is too low: the trials have missed rare errors, or the estimator has seen the truth. Trust the floor, or run more trials.\n";

  static final String TOLD = "† is told the number of changes.";

  private Captions() {}

  static String margin(Study study) {
    return "A change counts as found within "
        + Text.count(study.measures().margin(), "sample")
        + ".";
  }

  static String model(Model model) {
    return "T = %s, K = %s, tau = %s, alpha = %s, beta = %s"
        .formatted(
            model.length(), model.changes(), model.tau(), alphas(model), Text.brief(model.beta()));
  }

  /** What all of a study's points have in common. */
  static String study(Study study) {
    if (!study.hasModel()) {
      return Text.count(study.points().stream().map(Point::name).distinct().count(), "scenario")
          + ", seed "
          + study.seed();
    }
    Model first = study.model(0);
    List<String> parts = new ArrayList<>();
    shared(study, model -> "T = " + model.length()).ifPresent(parts::add);
    parts.add("K = " + first.changes());
    shared(study, model -> "tau = " + model.tau()).ifPresent(parts::add);
    parts.add(
        shared(study, model -> "alpha = " + alphas(model))
            .orElse("alpha1 = " + Text.brief(first.alpha().get(0))));
    shared(study, model -> "beta = " + Text.brief(model.beta())).ifPresent(parts::add);
    if (!study.estimators().isEmpty()) {
      parts.add(study.sampling().label() + " sampling");
      if (study.averaging() == Averaging.POSTERIOR) {
        parts.add("posterior averaging");
      }
      parts.add("seed " + study.seed());
    }
    return String.join(", ", parts);
  }

  /** How many trials stand behind the results, and whether more are to come. */
  static String extent(Snapshot run) {
    var trials = new LongSummaryStatistics();
    IntStream.range(0, run.points().size())
        .mapToObj(run::trialsOfEstimators)
        .forEach(trials::combine);
    String counts =
        run.study().estimators().isEmpty()
            ? "bounds only"
            : range(trials)
                + (trials.getMax() == 1 ? " trial" : " trials")
                + (run.points().size() > 1 ? " a point" : "");
    return run.state() == RunState.FINISHED
        ? counts
        : "PARTIAL (" + run.state().label() + "): " + counts;
  }

  /** Such as "5,000", or "320 to 5,000". */
  static String range(LongSummaryStatistics trials) {
    return (trials.getMin() < trials.getMax() ? Text.grouped(trials.getMin()) + " to " : "")
        + Text.grouped(trials.getMax());
  }

  /** Targeted sampling is advised only where large errors are rare. */
  static String fewErrors(Study study, boolean rare) {
    return "! Too few trials carry the error to trust the interval; its upper limit is a cautious one. "
        + (rare && study.sampling() != Sampling.TARGETED
            ? "Large errors are rare here, so use sampling = targeted.\n"
            : "Run more trials.\n");
  }

  /** Whole lines on the statistical floor; none if the study has no such floor. */
  static String statistical(Snapshot run) {
    return run.study().hasStatisticalBound()
        ? STATISTICAL + "\n" + FloorShortfall.describe(run)
        : "";
  }

  /** The title of the best floor, or of a bound. */
  static String bound(Study study, String name) {
    return BoundRegistry.find(name)
        .map(Bound::title)
        .orElse(study.hasStatisticalBound() ? "Best floor (statistical)" : "Best proven floor");
  }

  static String estimator(EstimatorSpec spec) {
    return spec.builtIn() && spec.title().equals(spec.name())
        ? EstimatorRegistry.find(spec.name()).map(StudyEstimator::title).orElse(spec.name())
        : spec.title();
  }

  static String status(Snapshot run, int point) {
    if (!run.points().get(point).failures().isEmpty()) {
      return "failed";
    }
    return run.isFinished(point) ? "complete" : "partial";
  }

  /** The status, or in its place what has failed, as in "covering failed". */
  static String statusInWords(Snapshot run, int point) {
    List<JobFailure> failures = run.points().get(point).failures();
    return failures.isEmpty()
        ? status(run, point)
        : failures.stream().map(JobFailure::label).collect(Collectors.joining("; "));
  }

  private static String alphas(Model model) {
    return model.alpha().stream().map(Text::brief).collect(Collectors.joining(", ", "(", ")"));
  }

  private static Optional<String> shared(Study study, Function<Model, String> part) {
    List<String> distinct =
        study.points().stream().map(Point::model).map(part).distinct().limit(2).toList();
    return distinct.size() == 1 ? Optional.of(distinct.get(0)) : Optional.empty();
  }
}
