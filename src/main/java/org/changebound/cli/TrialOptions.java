package org.changebound.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.changebound.base.Setting;
import org.changebound.process.Logging;
import org.changebound.service.Options;
import org.changebound.service.RunService;
import org.changebound.study.estimator.user.Estimators;
import org.changebound.study.spec.Study;
import org.changebound.study.spec.StudyFile;
import org.changebound.study.store.RunDirectory;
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
                Flag.of(Setting.POINT, "P", "Only this point of the sweep, counted from 0.")),
            Stream.of(others))
        .toList();
  }

  /** Reads a study file, a run's study or the default study. Its estimators play no part. */
  static Study study(@Nullable Path source, Options options) {
    List<String> all = new ArrayList<>(RunService.overrides(options));
    all.add("estimators=[map]");
    options.text(Setting.TRIALS).ifPresent(trials -> all.add("trials=" + trials));
    Estimators builtIn = Estimators.onClassPath();
    if (source != null && Files.isDirectory(source)) {
      Logging.silence();
      String text = RunDirectory.definition(source);
      return StudyFile.parse(text, source.toString(), all, builtIn, options.caller()).study();
    }
    return StudyFile.read(source, all, builtIn, options.caller()).study();
  }

  static List<Integer> points(Study study, Options options) {
    int count = study.points().size();
    return options
        .integer(Setting.POINT, 0, count - 1)
        .map(List::of)
        .orElseGet(() -> IntStream.range(0, count).boxed().toList());
  }
}
