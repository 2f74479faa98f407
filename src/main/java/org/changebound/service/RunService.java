package org.changebound.service;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.changebound.base.Caller;
import org.changebound.base.Resources;
import org.changebound.base.Setting;
import org.changebound.process.Interrupts;
import org.changebound.process.Logging;
import org.changebound.study.DurableRun;
import org.changebound.study.engine.cluster.Endpoint;
import org.changebound.study.estimator.user.Estimators;
import org.changebound.study.monitor.Dashboard;
import org.changebound.study.monitor.MonitoredRun;
import org.changebound.study.monitor.TerminalProgress;
import org.changebound.study.result.Cost;
import org.changebound.study.result.Snapshot;
import org.changebound.study.result.StoredWork;
import org.changebound.study.spec.Overrides;
import org.changebound.study.spec.Study;
import org.changebound.study.spec.StudyFile;
import org.changebound.text.Text;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs a study into its directory, with its log, its dashboard and its remote workers. */
public final class RunService {
  private final Options options;
  private final Caller caller;
  private final int workers;
  private final Optional<Integer> port;

  public RunService(Options options) {
    this.options = options;
    caller = options.caller();
    if (!options.has(Setting.LISTEN) && options.text(Setting.WORKERS).equals(Optional.of("0"))) {
      throw caller.fault(
          "%s leaves nobody to do the work. Add %s, or give it at least 1.",
          Setting.WORKERS.of(0), Setting.LISTEN);
    }
    workers = Workers.count(options, options.has(Setting.LISTEN) ? 0 : 1);
    port = options.integer(Setting.PORT, 0, 65_535);
    if (port.isPresent() && options.has(Setting.NO_DASHBOARD)) {
      throw caller.fault(
          "%s and %s contradict each other. Give one of them.", Setting.PORT, Setting.NO_DASHBOARD);
    }
    if (options.has(Setting.KEYS) && !options.has(Setting.LISTEN)) {
      throw caller.fault(
          "%s has no use without %s. Add %s, or drop %1$s.",
          Setting.KEYS, Setting.LISTEN, Setting.LISTEN.of("HOST:PORT"));
    }
  }

  /** What a request changes in its study. */
  public static Overrides overrides(Options options) {
    List<String> all = new ArrayList<>(options.texts(Setting.SET));
    options
        .number(Setting.CERTIFIED_BUDGET)
        .ifPresent(budget -> all.add("certified-budget=" + Text.exact(budget)));
    Double precision = options.number(Setting.PRECISION).orElse(null);
    if (precision != null && !(precision > 0 && precision < 1)) {
      throw options.fault(
          "%s must be between 0 and 1 (0.01 means 1%%), but is %s.",
          Setting.PRECISION, Text.clipped(options.text(Setting.PRECISION).orElseThrow()));
    }
    return new Overrides(all, precision);
  }

  /** A precision draws other series than the study alone, so it gets a directory of its own. */
  public Path directory(Study study) {
    String name = study.name().replaceAll("[^\\w.-]+", "-").replaceAll("^[.-]+|[.-]+$", "");
    String stem = name.isEmpty() ? "study" : name.substring(0, Math.min(name.length(), 80));
    String suffix =
        options
            .number(Setting.PRECISION)
            .map(
                each ->
                    "-precision-" + BigDecimal.valueOf(each).stripTrailingZeros().toPlainString())
            .orElse("");
    return options.path(Setting.OUT).orElse(Path.of("runs", stem + suffix));
  }

  /**
   * Works until the study is settled or stops is true, and writes its results.
   *
   * @param command what a user would type to resume the run
   */
  public Snapshot work(
      StudyFile file,
      Estimators estimators,
      String command,
      TerminalProgress progress,
      Predicate<Snapshot> stops) {
    Path directory = directory(file.study());
    Path keys = options.path(Setting.KEYS).orElse(null);
    Endpoint endpoint =
        options
            .text(Setting.LISTEN)
            .map(address -> Endpoint.parse(Setting.LISTEN, address, keys, caller).checkFree(caller))
            .orElse(null);
    Logging.silence();
    // A named port is taken first, so that a bad one leaves no directory behind.
    try (Dashboard named = port.map(number -> Dashboard.on(number, caller)).orElse(null);
        var run =
            new DurableRun(
                file, estimators, directory, options.texts(Setting.REDO), command, caller);
        Dashboard usual =
            named != null || options.has(Setting.NO_DASHBOARD)
                ? null
                : Dashboard.preferring(usualPort(run), caller)) {
      Logging.toDirectory(directory, progress::say);
      Logger log = LoggerFactory.getLogger(RunService.class);
      log.info("version {}: {}", Resources.version(), command);
      announce(progress, run.snapshot(), estimators, directory, endpoint);
      StoredWork.describe(run.directory().previous(), run.snapshot(), run.directory().answers())
          .forEach(progress::say);
      Dashboard dashboard = named == null ? usual : named;
      run.directory().saveDashboardPort(dashboard == null ? 0 : dashboard.port());
      if (dashboard != null) {
        dashboard.show(new MonitoredRun(run::snapshot, command, directory.toString()));
        progress.say("Dashboard: " + Dashboard.address(dashboard.port()));
      }
      Snapshot end =
          run.work(
              workers,
              endpoint,
              now -> {
                progress.show(now);
                return !stops.test(now);
              });
      log.info("{} with {}", end.state().label(), Text.count(end.trialsDone(), "trial"));
      run.writeOutputs().ifPresent(progress::say);
      Cost cost = end.activity().history().cost();
      if (cost.seconds() > 0) {
        progress.say("In all, this run has taken " + cost.describe() + ".");
      }
      if (!run.directory().answers().hasRoom() && file.settings().answerBytes() > 0) {
        progress.say(
            caller.say(
                "The kept answers have reached their limit, so later ones were not kept, and a new measure or pair will ask for those again. To keep more, add %s.",
                Setting.SET.of(
                    "engine.answers-megabytes=" + 4 * file.settings().answerBytes() / 1_000_000)));
      }
      Interrupts.allStored();
      if (dashboard != null) {
        dashboard.awaitLastScrape(() -> stops.test(end), progress::say);
      }
      return end;
    }
  }

  /** The port of the last run here, so that a page left open finds the resumed one. */
  private static int usualPort(DurableRun run) {
    int last = run.directory().stored().dashboardPort();
    return last == 0 ? Dashboard.DEFAULT_PORT : last;
  }

  private void announce(
      TerminalProgress progress,
      Snapshot start,
      Estimators estimators,
      Path directory,
      @Nullable Endpoint endpoint) {
    long stored =
        IntStream.range(0, start.points().size())
            .mapToLong(point -> Math.max(0, start.trialsOfEstimators(point).getMax()))
            .sum();
    String points =
        Text.count(start.points().size(), "point")
            + (stored == 0 ? "" : ", " + Text.count(stored, "trial") + " stored");
    String doing = (stored == 0 ? "Running " : "Resuming ") + start.study().name();
    progress.say(
        "%s in %s: %s, %s.".formatted(doing, directory, points, Text.count(workers, "worker")));
    Workers.warnIfLong(progress, start.study(), start.points(), workers);
    for (String name : estimators.offered()) {
      if (start.study().estimators().stream().noneMatch(spec -> spec.name().equals(name))) {
        progress.say(
            caller.say(
                "The study does not list the estimator %s, so it is not run. Add it with %s.",
                name, Setting.SET.of("estimators=[" + name + "]")));
      }
    }
    if (endpoint != null && start.pointsFinished() == start.points().size()) {
      progress.say("Nothing is left to do. Workers that are waiting are being sent home.");
    } else if (endpoint != null) {
      progress.say("Workers can join with: " + endpoint.joinCommand());
    }
  }
}
