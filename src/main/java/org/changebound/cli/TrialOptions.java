package org.changebound.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.changebound.base.Caller;
import org.changebound.process.Logging;
import org.changebound.study.estimator.user.Estimators;
import org.changebound.study.spec.Study;
import org.changebound.study.spec.StudyFile;
import org.changebound.study.store.RunDirectory;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Which of a study's trials {@code simulate} and {@code score} are about. */
final class TrialOptions {
  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "Changes one key of the study. Repeatable.")
  List<String> overrides = new ArrayList<>();

  @Option(
      names = "--trials",
      paramLabel = "N",
      description = "Trials for each point; short for --set trials=N.")
  @Nullable String trials;

  @Option(
      names = "--point",
      paramLabel = "P",
      description = "Only this point of the sweep, counted from 0.")
  @Nullable Integer point;

  /**
   * Reads a study file, the study of a run directory, or the default study. Its estimators play no
   * part.
   */
  Study study(@Nullable Path source) {
    List<String> all = new ArrayList<>(overrides);
    all.add("estimators=[map]");
    if (trials != null) {
      all.add("trials=" + trials);
    }
    Estimators builtIn = Estimators.onClassPath();
    if (source != null && Files.isDirectory(source)) {
      Logging.silence();
      return StudyFile.parse(
              RunDirectory.definition(source), source.toString(), all, builtIn, Caller.FLAGS)
          .study();
    }
    return StudyFile.read(source, all, builtIn, Caller.FLAGS).study();
  }

  List<Integer> points(Study study) {
    Subcommand.checkRange("--point", point, 0, study.points().size() - 1);
    return point == null
        ? IntStream.range(0, study.points().size()).boxed().toList()
        : List.of(point);
  }
}
