package org.changebound.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import org.changebound.base.Caller;
import org.changebound.base.ErrorMessages;
import org.changebound.base.Setting;
import org.changebound.process.BackgroundWriter;
import org.changebound.process.Interrupts;
import org.changebound.process.ThisProcess;
import org.changebound.service.OfferedEstimators;
import org.changebound.service.Options;
import org.changebound.service.PrecisionAdvice;
import org.changebound.service.RunService;
import org.changebound.study.estimator.user.Estimators;
import org.changebound.study.monitor.TerminalProgress;
import org.changebound.study.report.ResultsJson;
import org.changebound.study.report.RunTable;
import org.changebound.study.result.RunState;
import org.changebound.study.result.Snapshot;
import org.changebound.study.spec.StudyFile;
import org.changebound.study.store.RunDirectory;
import org.changebound.text.Text;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "run",
    description = "Run a study, or resume or top up the one in its directory.",
    footer = "  changebound run examples/three-changes.conf --set trials=50000 --out runs/mine")
final class RunCommand extends Subcommand {
  private static final int FAILURES_SHOWN = 5;

  @Parameters(
      arity = "0..1",
      paramLabel = "STUDY",
      description = "A study file (default: the paper's study).")
  @Nullable Path studyFile;

  @Override
  List<Flag> flags() {
    return List.of(
        Flag.of(
            Setting.PRECISION,
            "P",
            "Runs until each 95%% interval is within ±P (0.01 is 1%%), by the quickest unbiased means."),
        Flag.of(
            Setting.OUT,
            "DIR",
            "The run directory (default: runs/ and the study's name, with any --precision)."),
        Flag.of(
                Setting.SET,
                "KEY=VALUE",
                "Changes one key, such as trials or model.beta. Repeatable.")
            .repeatable(),
        Flag.BUDGET,
        Flag.CORES,
        Flag.JARS,
        Flag.COMMANDS,
        Flag.GENERATORS,
        Flag.of(
                Setting.REDO,
                "NAME",
                "Replaces this estimator's stored results, as after a change to its code. Repeatable.")
            .repeatable(),
        Flag.of(
            Setting.PORT,
            "P",
            "The dashboard's port on loopback (default: 8642 if it is free; 0 for any)."),
        Flag.of(Setting.NO_DASHBOARD, "", "Open no port for the dashboard."),
        Flag.of(
            Setting.LISTEN,
            "HOST:PORT",
            "Accept remote workers here. With --workers 0, they do all the work."),
        Flag.of(
            Setting.KEYS,
            "DIR",
            "Keys for mutual TLS, needed for any --listen address but loopback."),
        Flag.of(Setting.JSON, "", "Print results.json in place of the table."));
  }

  @Override
  public Integer call() {
    Options options = options();
    var service = new RunService(options);
    try (Estimators estimators = OfferedEstimators.open(options, List.of())) {
      StudyFile file =
          StudyFile.read(studyFile, RunService.overrides(options), estimators, options.caller());
      Path directory = service.directory(file.study());
      String command = commandToResume();
      Snapshot end;
      // Closing this waits for the terminal, so that comes only after all is stored and written.
      try (var messages = new BackgroundWriter(spec.commandLine().getErr())) {
        Interrupts.defer();
        try (var progress =
            new TerminalProgress(new PrintWriter(messages), TerminalProgress.stderrIsTerminal())) {
          end = service.work(file, estimators, command, progress, now -> Interrupts.requested());
        } finally {
          Interrupts.allStored();
        }
      }
      out()
          .print(
              options.has(Setting.JSON)
                  ? ResultsJson.of(end)
                  : RunTable.of(end, directory.toString()));
      out().flush();
      int code = conclude(progress(), end, directory, command);
      PrecisionAdvice.onMissedPrecision(end, options.caller())
          .or(() -> PrecisionAdvice.onWideIntervals(end, file, options))
          .ifPresent(progress()::say);
      return code;
    }
  }

  /** The command as it was typed, but for what would throw the new results away again. */
  private String commandToResume() {
    String redo = Caller.FLAGS.name(Setting.REDO);
    var command = new StringBuilder("changebound");
    for (var words = spec.root().commandLine().getParseResult().originalArgs().iterator();
        words.hasNext(); ) {
      String word = words.next();
      if (word.equals(redo) && words.hasNext()) {
        words.next();
      } else if (!word.startsWith(redo + "=")) {
        command.append(' ').append(Text.shellWord(word));
      }
    }
    return command.toString();
  }

  private static int conclude(
      TerminalProgress progress, Snapshot end, Path directory, String command) {
    progress.say("Results, figure and report.html are in " + directory + ".");
    List<String> failures = end.failures(directory.toString());
    failures.stream().limit(FAILURES_SHOWN).forEach(failure -> progress.say("error: " + failure));
    if (failures.size() > FAILURES_SHOWN) {
      progress.say(
          "To see all %s failures: changebound status %s"
              .formatted(failures.size(), Text.shellWord(directory.toString())));
    }
    if (end.state() == RunState.FINISHED) {
      return 0;
    }
    if (Interrupts.requested()) {
      progress.say("Interrupted; the results are partial. To resume: " + command);
      return ThisProcess.INTERRUPTED;
    }
    if (failures.isEmpty()) {
      progress.say(
          "error: "
              + ErrorMessages.STOPPED_EARLY
              + " See "
              + directory.resolve(RunDirectory.LOG)
              + ".");
    }
    progress.say("To resume, and try what failed again: " + command);
    return ThisProcess.FAILED;
  }
}
