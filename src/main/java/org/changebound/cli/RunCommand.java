package org.changebound.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.changebound.base.Caller;
import org.changebound.base.ErrorMessages;
import org.changebound.base.InputException;
import org.changebound.base.Resources;
import org.changebound.base.Setting;
import org.changebound.process.BackgroundWriter;
import org.changebound.process.Interrupts;
import org.changebound.process.Logging;
import org.changebound.process.ThisProcess;
import org.changebound.study.DurableRun;
import org.changebound.study.engine.cluster.Endpoint;
import org.changebound.study.estimator.user.Estimators;
import org.changebound.study.monitor.Dashboard;
import org.changebound.study.monitor.MonitoredRun;
import org.changebound.study.monitor.TerminalProgress;
import org.changebound.study.report.ResultsJson;
import org.changebound.study.report.RunTable;
import org.changebound.study.result.RunState;
import org.changebound.study.result.Snapshot;
import org.changebound.study.spec.Study;
import org.changebound.study.spec.StudyFile;
import org.changebound.study.store.RunDirectory;
import org.changebound.text.Text;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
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

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "The run directory (default: runs/ and the study's name).")
  @Nullable Path out;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "Changes one key, such as trials or model.beta. Repeatable.")
  List<String> overrides = new ArrayList<>();

  @Mixin BudgetOption budgetOption = new BudgetOption();
  @Mixin WorkerOptions workerOptions = new WorkerOptions();
  @Mixin EstimatorOptions estimatorOptions = new EstimatorOptions();

  @Option(
      names = "--port",
      paramLabel = "P",
      description = "The dashboard's port on loopback (default: 8642 if it is free; 0 for any).")
  @Nullable Integer port;

  @Option(names = "--no-dashboard", description = "Open no port for the dashboard.")
  boolean noDashboard;

  @Option(
      names = "--listen",
      paramLabel = "HOST:PORT",
      description = "Accept remote workers here. With --workers 0, they do all the work.")
  @Nullable String listen;

  @Option(
      names = "--keys",
      paramLabel = "DIR",
      description = "Keys for mutual TLS, needed for any --listen address but loopback.")
  @Nullable Path keys;

  @Option(names = "--json", description = "Print results.json in place of the table.")
  boolean json;

  @Override
  public Integer call() {
    checkFlags();
    try (Estimators estimators = estimatorOptions.estimators()) {
      StudyFile file =
          StudyFile.read(studyFile, budgetOption.after(overrides), estimators, Caller.FLAGS);
      Path directory = directory(file.study());
      String command =
          spec.root().commandLine().getParseResult().originalArgs().stream()
              .map(Text::shellWord)
              .collect(Collectors.joining(" ", "changebound ", ""));
      Snapshot end;
      // The terminal is waited for only once all is stored and written.
      try (var messages = new BackgroundWriter(spec.commandLine().getErr())) {
        Interrupts.defer();
        try (var progress =
            new TerminalProgress(new PrintWriter(messages), TerminalProgress.stderrIsTerminal())) {
          end = work(file, estimators, command, progress, now -> Interrupts.requested());
        } finally {
          Interrupts.allStored();
        }
      }
      out().print(json ? ResultsJson.of(end) : RunTable.of(end));
      out().flush();
      return conclude(progress(), end, directory, command);
    }
  }

  /** Works until the study is settled or stops is true, and writes its results. */
  Snapshot work(
      StudyFile file,
      Estimators estimators,
      String command,
      TerminalProgress progress,
      Predicate<Snapshot> stops) {
    Path directory = directory(file.study());
    Endpoint endpoint =
        listen == null
            ? null
            : Endpoint.parse(Setting.LISTEN, listen, keys, Caller.FLAGS).checkFree(Caller.FLAGS);
    Logging.silence();
    // A named port is taken first, so that a bad one leaves no directory behind.
    try (Dashboard named = port == null ? null : Dashboard.on(port, Caller.FLAGS);
        var run = new DurableRun(file, estimators, directory, command, Caller.FLAGS);
        Dashboard usual =
            named != null || noDashboard
                ? null
                : Dashboard.preferring(usualPort(run), Caller.FLAGS)) {
      Logging.toDirectory(directory, progress::say);
      Logger log = LoggerFactory.getLogger(RunCommand.class);
      log.info("version {}: {}", Resources.version(), command);
      announce(progress, run.snapshot(), directory, endpoint);
      Dashboard dashboard = named == null ? usual : named;
      run.directory().saveDashboardPort(dashboard == null ? 0 : dashboard.port());
      if (dashboard != null) {
        dashboard.show(new MonitoredRun(run::snapshot, command, directory.toString()));
        progress.say("Dashboard: " + Dashboard.address(dashboard.port()));
      }
      Snapshot end =
          run.work(
              workerOptions.workers,
              endpoint,
              now -> {
                progress.show(now);
                return !stops.test(now);
              });
      log.info("{} with {}", end.state().label(), Text.count(end.trialsDone(), "trial"));
      run.writeOutputs().ifPresent(progress::say);
      Interrupts.allStored();
      if (dashboard != null) {
        dashboard.awaitLastScrape(() -> stops.test(end), progress::say);
      }
      return end;
    }
  }

  void checkFlags() {
    if (listen == null && workerOptions.workers == 0) {
      throw new InputException(
          "--workers 0 leaves nobody to do the work. Add --listen, or give it at least 1.");
    }
    workerOptions.atLeast(listen == null ? 1 : 0);
    checkRange("--port", port, 0, 65_535);
    if (port != null && noDashboard) {
      throw new InputException(
          "--port and --no-dashboard contradict each other. Give one of them.");
    }
    if (keys != null && listen == null) {
      throw new InputException(
          "--keys has no use without --listen. Add --listen HOST:PORT, or drop --keys.");
    }
  }

  Path directory(Study study) {
    if (out != null) {
      return out;
    }
    String name = study.name().replaceAll("[^\\w.-]+", "-").replaceAll("^[.-]+|[.-]+$", "");
    return Path.of(
        "runs", name.isEmpty() ? "study" : name.substring(0, Math.min(name.length(), 80)));
  }

  /** The port of the last run here, so that a page left open finds the resumed one. */
  private static int usualPort(DurableRun run) {
    int last = run.directory().stored().dashboardPort();
    return last == 0 ? Dashboard.DEFAULT_PORT : last;
  }

  private void announce(
      TerminalProgress progress, Snapshot start, Path directory, @Nullable Endpoint endpoint) {
    long stored = start.trialsDone();
    progress.say(
        "%s %s in %s: %s%s, %s."
            .formatted(
                stored == 0 ? "Running" : "Resuming",
                start.study().name(),
                directory,
                Text.count(start.points().size(), "point"),
                stored == 0 ? "" : ", " + Text.count(stored, "trial") + " stored",
                Text.count(workerOptions.workers, "worker")));
    warnIfLong(progress, start.study(), start.points(), workerOptions.workers);
    estimatorOptions.commands().keySet().stream()
        .filter(name -> !start.study().estimators().contains(name))
        .forEach(
            name ->
                progress.say(
                    "The study does not list the estimator %s, so it is not run. Add it with --set 'estimators=[%1$s]'."
                        .formatted(name)));
    if (endpoint != null && start.pointsFinished() == start.points().size()) {
      progress.say("Nothing is left to do. Workers that are waiting are being sent home.");
    } else if (endpoint != null) {
      progress.say(
          "Workers can join with: changebound worker --join "
              + endpoint
              + (keys == null ? "" : " --keys " + Text.shellWord(keys.toString())));
    }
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
