package org.changebound.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.changebound.base.Heartbeat;
import org.changebound.base.InputException;
import org.changebound.base.Setting;
import org.changebound.process.Logging;
import org.changebound.service.OfferedEstimators;
import org.changebound.service.Options;
import org.changebound.service.RunService;
import org.changebound.study.estimator.user.Estimators;
import org.changebound.study.spec.Overrides;
import org.changebound.study.spec.Study;
import org.changebound.study.spec.StudyFile;
import org.changebound.study.store.RunDirectory;
import org.changebound.study.trial.scenario.GeneratedScenario;
import org.changebound.study.trial.scenario.TrialRange;
import org.changebound.study.trial.scenario.Trials;
import org.jspecify.annotations.Nullable;

/** Which of a study's trials {@code simulate} and {@code score} are about. */
final class TrialOptions {
  private TrialOptions() {}

  static List<Flag> flagsAnd(Flag... others) {
    return Stream.concat(
            Stream.of(
                Flag.of(Setting.SET, "KEY=VALUE", "Changes one key of the study. Repeatable.")
                    .repeatable(),
                Flag.of(Setting.TRIALS, "N", "Trials for each point; short for --set trials=N."),
                Flag.of(Setting.POINT, "P", "Only this point of the sweep, counted from 0."),
                Flag.GENERATORS),
            Stream.of(others))
        .toList();
  }

  /** Reads a study file, a run's study or the default study. Its estimators play no part. */
  static Study study(@Nullable Path source, Options options) {
    List<String> all = new ArrayList<>(RunService.overrides(options).keys());
    all.addAll(List.of("estimators=[pelt]", "compare-to=null"));
    options.text(Setting.TRIALS).ifPresent(trials -> all.add("trials=" + trials));
    Estimators builtIn = Estimators.onClassPath();
    if (source != null && Files.isDirectory(source)) {
      Logging.silence();
      String text = RunDirectory.definition(source);
      return StudyFile.parse(text, source.toString(), Overrides.of(all), builtIn, options.caller())
          .study();
    }
    return StudyFile.read(source, Overrides.of(all), builtIn, options.caller()).study();
  }

  /**
   * The offered generators. One that the points need must repeat its series, or no estimate could
   * be matched with its truth.
   */
  static Estimators generators(Options options, Study study, List<Integer> points) {
    Logging.silence();
    Estimators offered = OfferedEstimators.open(options, List.of());
    try {
      points.stream()
          .map(study::planAt)
          .filter(plan -> plan.scenario().usersGenerator().isPresent())
          .forEach(plan -> requireRepeatable(plan.range(0, 1, offered)));
    } catch (RuntimeException e) {
      offered.close();
      throw e;
    }
    return offered;
  }

  private static void requireRepeatable(TrialRange range) {
    if (!Arrays.equals(firstCounts(range), firstCounts(range))) {
      throw new InputException(GeneratedScenario.NOT_REPEATABLE);
    }
  }

  private static int[] firstCounts(TrialRange range) {
    try (Trials trials = range.open(false, Heartbeat.NONE)) {
      trials.draw(range.first());
      return trials.counts();
    }
  }

  static List<Integer> points(Study study, Options options) {
    int count = study.points().size();
    return options
        .integer(Setting.POINT, 0, count - 1)
        .map(List::of)
        .orElseGet(() -> IntStream.range(0, count).boxed().toList());
  }
}
