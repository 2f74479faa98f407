package org.changebound.study;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.changebound.base.Caller;
import org.changebound.base.Setting;
import org.changebound.study.engine.Engine;
import org.changebound.study.engine.Network;
import org.changebound.study.engine.TaskRunner;
import org.changebound.study.engine.cluster.Coordinator;
import org.changebound.study.engine.cluster.Endpoint;
import org.changebound.study.estimator.EstimatorSpec;
import org.changebound.study.estimator.StudyCode;
import org.changebound.study.estimator.user.Estimators;
import org.changebound.study.report.RunOutputs;
import org.changebound.study.report.Selection;
import org.changebound.study.result.Activity;
import org.changebound.study.result.Event;
import org.changebound.study.result.History;
import org.changebound.study.result.RunState;
import org.changebound.study.result.Snapshot;
import org.changebound.study.spec.EngineSettings;
import org.changebound.study.spec.Study;
import org.changebound.study.spec.StudyFile;
import org.changebound.study.store.RunDirectory;
import org.changebound.study.store.RunRequest;
import org.changebound.text.Text;
import org.jspecify.annotations.Nullable;

/**
 * A study running into a directory: resumed from it, stored as it goes, and written out at its end.
 */
public final class DurableRun implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(50);

  private final Path path;
  private final EngineSettings settings;
  private final Estimators estimators;
  private final RunDirectory directory;
  private volatile Snapshot latest;
  private @Nullable Snapshot outcome;
  private @Nullable Engine engine;

  /**
   * Claims the directory.
   *
   * @param redo the names of the estimators whose stored results are to be replaced
   * @param command what a user would type to resume the run
   */
  public DurableRun(
      StudyFile file,
      Estimators estimators,
      Path path,
      List<String> redo,
      String command,
      Caller caller) {
    this.path = path;
    this.estimators = estimators;
    settings = file.settings();
    Study study = file.study();
    Set<String> owners =
        redo.stream().map(name -> ownerToRedo(study, name, caller)).collect(Collectors.toSet());
    StudyCode code = estimators.code(study.estimators(), study.generators());
    var request = new RunRequest(study, code, owners, settings.answerBytes(), command);
    directory = RunDirectory.claim(path, request, RunOutputs.NAMES, caller);
    latest = directory.stored().snapshot(true);
  }

  /** A label will do for the name, unless that would cost results which have another label. */
  private static String ownerToRedo(Study study, String name, Caller caller) {
    List<EstimatorSpec> all = study.estimators();
    EstimatorSpec meant =
        Stream.concat(
                all.stream().filter(spec -> spec.name().equals(name)),
                all.stream().filter(spec -> spec.label().equals(name) || spec.title().equals(name)))
            .findFirst()
            .orElseThrow(
                () ->
                    caller.fault(
                        "%s: the study lists no estimator '%s'. %s",
                        Setting.REDO,
                        Text.clipped(name),
                        all.isEmpty()
                            ? "Drop it."
                            : Text.suggest(
                                name, all.stream().map(EstimatorSpec::name).distinct().toList())));
    boolean partOfIt =
        all.stream()
            .anyMatch(
                spec ->
                    spec.name().equals(meant.name())
                        && !List.of(spec.name(), spec.label(), spec.title()).contains(name));
    if (partOfIt) {
      throw caller.fault(
          "'%s' shares its code with other estimators of the study, and they can only be redone together. For that, write %s.",
          name, Setting.REDO.of(meant.name()));
    }
    return meant.owner();
  }

  public RunDirectory directory() {
    return directory;
  }

  /** Safe to call from any thread. The run counts as going until its results are written. */
  public Snapshot snapshot() {
    return latest;
  }

  /**
   * Works until the study is settled or the caller says to stop, and stores all that was finished.
   *
   * @param goOn is shown the run many times a second, and returns false to interrupt it. It must
   *     not block, as checkpoints are made between its calls.
   */
  public Snapshot work(int workers, @Nullable Endpoint listen, Predicate<Snapshot> goOn) {
    Snapshot end = directory.stored().snapshot(false);
    // Even with nothing to do it listens, to send waiting workers home.
    if (end.state() != RunState.FINISHED || listen != null) {
      Network network =
          listen == null ? null : new Coordinator(listen, end.study(), settings, estimators);
      History history = end.activity().history();
      history = history.with(opening(history, workers));
      directory.save(end.points(), Activity.before(history));
      var started =
          new Engine(
              end.study(),
              end.points(),
              history,
              settings,
              workers,
              TaskRunner.with(estimators),
              directory.answers(),
              network);
      engine = started;
      long saved = System.nanoTime();
      while (goOn.test(latest) && !started.await(POLL)) {
        Snapshot now = started.snapshot();
        if (now.state() == RunState.RUNNING) {
          latest = now;
        }
        if (System.nanoTime() - saved >= settings.checkpoint().toNanos()
            || directory.answers().isBehind()) {
          directory.save(now.points(), now.activity());
          saved = System.nanoTime();
        }
      }
      end = closed(started.stop());
      directory.save(end.points(), end.activity());
    }
    outcome = end;
    latest = new Snapshot(end.study(), RunState.RUNNING, end.points(), end.activity());
    return end;
  }

  private static Event opening(History history, int workers) {
    String how = " with " + Text.count(workers, "local worker") + ".";
    if (history.cost().complete() && history.events().latest().isEmpty()) {
      return Event.now(Event.Kind.STARTED, "Started" + how);
    }
    List<Event> earlier = history.events().latest();
    boolean cutOff =
        !earlier.isEmpty() && earlier.get(earlier.size() - 1).kind() != Event.Kind.ENDED;
    return Event.now(
        Event.Kind.RESUMED, (cutOff ? "Resumed after a kill or a crash," : "Resumed") + how);
  }

  private static Snapshot closed(Snapshot end) {
    String text =
        switch (end.state()) {
          case FINISHED -> "Finished.";
          case FAILED -> "Ended with failures.";
          default -> "Interrupted.";
        };
    Activity last = end.activity();
    return new Snapshot(
        end.study(),
        end.state(),
        end.points(),
        last.ended(last.history().with(Event.now(Event.Kind.ENDED, text))));
  }

  /** Writes the results, figures and report. Returns a warning if the PNG could not be drawn. */
  public Optional<String> writeOutputs() {
    directory.claimOutputs();
    Snapshot end = requireNonNull(outcome);
    Optional<String> warning =
        RunOutputs.write(path, Selection.ofAll(end), directory.stored().command());
    latest = end;
    return warning;
  }

  @Override
  public void close() {
    try (directory) {
      if (engine != null) {
        engine.close();
      }
    }
  }
}
