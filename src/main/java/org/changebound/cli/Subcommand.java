package org.changebound.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.changebound.base.InputException;
import org.changebound.process.Logging;
import org.changebound.study.engine.Engine;
import org.changebound.study.monitor.TerminalProgress;
import org.changebound.study.result.PointState;
import org.changebound.study.result.Snapshot;
import org.changebound.study.schedule.Workload;
import org.changebound.study.spec.Study;
import org.changebound.text.Text;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** What every command shares: its streams, and checks of its flags. */
abstract class Subcommand implements Callable<Integer> {
  private static final double LONG_WORK_SECONDS = 1200;

  @Spec CommandSpec spec;

  final PrintWriter out() {
    return spec.commandLine().getOut();
  }

  final TerminalProgress progress() {
    return new TerminalProgress(spec.commandLine().getErr(), TerminalProgress.stderrIsTerminal());
  }

  /** Refuses, before any work, a file that cannot be written or that is one of the inputs. */
  static void checkOutput(String flag, @Nullable Path file, Path... inputs) {
    if (file == null) {
      return;
    }
    Path folder = file.toAbsolutePath().getParent();
    if (folder == null || !Files.isDirectory(folder)) {
      throw new InputException(
          flag + ": the directory of " + file + " does not exist. Create it first.");
    }
    if (Files.exists(file)
        && (!Files.isRegularFile(file)
            || Stream.of(inputs).anyMatch(input -> isSameFile(input, file)))) {
      throw new InputException(
          flag + " would replace " + file + ", which is the input or no plain file. Name another.");
    }
  }

  private static boolean isSameFile(Path first, Path second) {
    try {
      return Files.isSameFile(first, second);
    } catch (IOException absent) {
      return false;
    }
  }

  static void checkRange(String flag, @Nullable Number value, double least, double most) {
    if (value != null && !(value.doubleValue() >= least && value.doubleValue() <= most)) {
      throw new InputException(
          "%s must be from %s to %s, but is %s."
              .formatted(
                  flag, Text.exact(least), Text.exact(most), Text.exact(value.doubleValue())));
    }
  }

  /** Says so, before it starts, if work will take long. */
  static void warnIfLong(
      TerminalProgress progress, Study study, List<PointState> points, int workers) {
    int cores = Math.max(1, Math.min(workers, Runtime.getRuntime().availableProcessors()));
    double seconds = Workload.coreSeconds(study, points) / cores;
    if (seconds > LONG_WORK_SECONDS) {
      progress.say(
          "This is long work: %s %s on %s."
              .formatted(
                  study.precision() == null && !study.hasStatisticalBound()
                      ? "roughly"
                      : "up to roughly",
                  Text.duration(seconds),
                  Text.count(cores, "core")));
    }
  }

  /** Computes a study's bounds in memory. */
  static Snapshot computeBounds(Study study, int workers, TerminalProgress progress) {
    Logging.withoutDirectory();
    try (progress) {
      warnIfLong(progress, study, PointState.allFresh(study), workers);
      return Engine.complete(study, workers, progress::show);
    }
  }
}
