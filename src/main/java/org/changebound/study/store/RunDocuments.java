package org.changebound.study.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.changebound.base.Identity;
import org.changebound.base.InputException;
import org.changebound.study.bound.Bound;
import org.changebound.study.estimator.Fingerprint;
import org.changebound.study.estimator.StudyCode;
import org.changebound.study.result.Activity;
import org.changebound.study.result.BoundProgress;
import org.changebound.study.result.Cost;
import org.changebound.study.result.EventLog;
import org.changebound.study.result.History;
import org.changebound.study.result.JobFailure;
import org.changebound.study.result.PointState;
import org.changebound.study.spec.Study;
import org.changebound.study.trial.TrialPlan;
import org.changebound.study.trial.TrialProgress;
import org.changebound.study.trial.scenario.Scenario;
import org.changebound.study.trial.scenario.Scenarios;
import org.changebound.text.Json;

/**
 * A run as named documents in the current format. Work is stored under its scenario's key, so a
 * larger study finds it, and a bound or an estimator that a study no longer names stays for the
 * next one that does.
 */
final class RunDocuments {
  private static final String STUDY = "study";
  private static final String COMMAND = "command";
  private static final String PORT = "dashboard port";

  // A directory may lack these, as earlier releases did not write them.
  private static final String COST = "cost";
  private static final String EVENTS = "events";
  private static final String WORK_DONE = "work done";
  // It matters only while its process lives, so its form may change freely.
  private static final String ACTIVITY = "activity";

  private static final String CODE = "code";
  private static final String CODE_OF = "code of ";
  private static final String BOUND = "bound ";

  private static final ObjectMapper MAPPER = Json.MAPPER.copy();

  static {
    MAPPER.registerSubtypes(Scenarios.types());
  }

  private final Path file;
  private final Map<String, JsonNode> documents;
  private final boolean migrated;

  RunDocuments(Path file, RunDatabase.Contents contents) {
    this.file = file;
    migrated = contents.version() < Migrations.CURRENT_VERSION;
    if (!contents.documents().keySet().containsAll(List.of(STUDY, COMMAND, PORT))) {
      throw RunDatabase.damaged(file, "its study is missing");
    }
    try {
      documents = Migrations.upgrade(contents.version(), contents.documents());
    } catch (IllegalArgumentException | ClassCastException | IndexOutOfBoundsException e) {
      throw unreadable();
    }
  }

  /** All documents, if they are no longer as the file has them. */
  Optional<Map<String, JsonNode>> migrated() {
    return migrated ? Optional.of(documents) : Optional.empty();
  }

  StudyRecord study() {
    return read(STUDY, StudyRecord.class).orElseThrow();
  }

  /** The code that drew the stored trials' series; empty if there are none. */
  Optional<Fingerprint> codeOfSeries() {
    return tracks().anyMatch(track -> trialsIn(track.getValue()) > 0)
        ? fingerprint(CODE)
        : Optional.empty();
  }

  /** The code that an estimator last ran with here. */
  Optional<Fingerprint> codeOf(String owner) {
    return fingerprint(CODE_OF + owner);
  }

  /** The owners of all code that has stored trials, named in the stored study or not. */
  Set<String> ownersOfTrials() {
    return tracks()
        .map(Map.Entry::getValue)
        .filter(track -> trialsIn(track) > 0)
        .flatMap(RunDocuments::ownersOf)
        .collect(Collectors.toSet());
  }

  /** Forgets every track that has come from some code, and returns the names of their documents. */
  List<String> removeTracksOf(Set<String> owners) {
    List<String> names =
        tracks()
            .filter(track -> ownersOf(track.getValue()).anyMatch(owners::contains))
            .map(Map.Entry::getKey)
            .toList();
    names.forEach(documents::remove);
    return names;
  }

  private Stream<Map.Entry<String, JsonNode>> tracks() {
    return documents.entrySet().stream()
        .filter(each -> each.getKey().startsWith(TrackRecord.PREFIX));
  }

  private static long trialsIn(JsonNode track) {
    return track.at("/progress/whole/trials").asLong() + track.at("/progress/tail/trials").asLong();
  }

  private static Stream<String> ownersOf(JsonNode track) {
    return track.path("owners").valueStream().map(JsonNode::asText);
  }

  private Optional<Fingerprint> fingerprint(String name) {
    return Optional.ofNullable(documents.get(name))
        .map(
            stored -> {
              Map<String, String> parts = new TreeMap<>();
              stored.forEachEntry((part, digest) -> parts.put(part, digest.asText()));
              return new Fingerprint(parts);
            });
  }

  static Map<String, Object> code(StudyCode code) {
    Map<String, Object> named = new HashMap<>(Map.of(CODE, code.series().parts()));
    code.estimators().forEach((owner, each) -> named.put(CODE_OF + owner, each.parts()));
    return named;
  }

  /** The run as it was left, whichever version of a method gave its bounds. */
  StoredRun asLeft() {
    return run(study().toStudy(), read(COMMAND, String.class).orElseThrow(), false);
  }

  /** The stored work as the start of a study. What an outdated method gave is left to do again. */
  StoredRun toResume(Study study, String command) {
    return run(study, command, true);
  }

  private StoredRun run(Study study, String command, boolean currentOnly) {
    List<PointState> points =
        IntStream.range(0, study.points().size())
            .mapToObj(point -> point(study, point, currentOnly))
            .toList();
    return new StoredRun(
        study, points, command, read(PORT, Integer.class).orElseThrow(), activity(currentOnly));
  }

  private Activity activity(boolean toResume) {
    boolean hasWork =
        documents.keySet().stream()
            .anyMatch(name -> name.startsWith(TrackRecord.PREFIX) || name.startsWith(BOUND));
    var history =
        new History(
            read(COST, Cost.class).orElse(hasWork ? Cost.UNKNOWN : Cost.NONE),
            read(EVENTS, EventLog.class).orElse(EventLog.EMPTY),
            toResume ? Double.NaN : read(WORK_DONE, Double.class).orElse(Double.NaN));
    try {
      return toResume || !documents.containsKey(ACTIVITY)
          ? Activity.before(history)
          : MAPPER.convertValue(documents.get(ACTIVITY), Activity.class).brief(history);
    } catch (IllegalArgumentException ofAnotherRelease) {
      return Activity.before(history);
    }
  }

  /** The documents that must be written to turn a run's activity into a newer one. */
  static Map<String, Object> changes(Activity before, Activity after) {
    Map<String, Object> changed = new HashMap<>();
    if (Identity.isReplaced(before, after)) {
      changed.put(COST, after.history().cost());
      changed.put(WORK_DONE, after.history().workDone());
      changed.put(ACTIVITY, after.brief(History.NONE));
    }
    if (Identity.isReplaced(before.history().events(), after.history().events())) {
      changed.put(EVENTS, after.history().events());
    }
    return changed;
  }

  private PointState point(Study study, int point, boolean currentOnly) {
    PointState fresh = PointState.fresh(study, point);
    Scenario scenario = study.scenario(point);
    BoundProgress bounds = fresh.bounds();
    for (Bound bound : study.boundsAt(point)) {
      BoundRecord stored = read(boundKey(bound, scenario), BoundRecord.class).orElse(null);
      if (stored != null
          && (!currentOnly || stored.version() == bound.version(study.model(point)))) {
        bounds = stored.state().under(study.certifiedBudget()).addTo(bounds, bound);
      }
    }
    BoundProgress progress = bounds;
    TrialPlan plan = study.planAt(point);
    TrialProgress trials =
        fresh
            .trials()
            .with(
                plan.tracks(),
                (track, none) ->
                    read(TrackRecord.name(plan, track), TrackRecord.class)
                        .map(TrackRecord::progress)
                        .orElse(none));
    List<JobFailure> failures =
        read("failures " + scenario.key(), FailureRecord[].class).stream()
            .flatMap(Arrays::stream)
            .map(failure -> failure.toFailure(progress))
            .toList();
    return new PointState(trials, bounds, failures);
  }

  static Map<String, Object> header(StoredRun run) {
    return Map.of(
        STUDY, StudyRecord.of(run.study()), COMMAND, run.command(), PORT, run.dashboardPort());
  }

  /** The documents that must be written to turn a run's points into newer ones. */
  static Map<String, Object> changes(StoredRun run, List<PointState> newer) {
    Map<String, Object> changed = new LinkedHashMap<>();
    for (int point = 0; point < newer.size(); point++) {
      PointState before = run.points().get(point);
      PointState after = newer.get(point);
      Scenario scenario = run.study().scenario(point);
      if (Identity.isReplaced(before.trials(), after.trials())) {
        TrialPlan plan = run.study().planAt(point);
        after
            .trials()
            .tracks()
            .forEach(
                (track, progress) -> {
                  if (Identity.isReplaced(before.trials().of(track), progress)) {
                    changed.put(
                        TrackRecord.name(plan, track), TrackRecord.of(plan, track, progress));
                  }
                });
      }
      if (Identity.isReplaced(before.bounds(), after.bounds())) {
        addBounds(changed, scenario, before.bounds(), after.bounds());
      }
      if (!after.boundFailures().equals(before.boundFailures())) {
        changed.put(
            "failures " + scenario.key(),
            after.boundFailures().stream().map(FailureRecord::of).toList());
      }
    }
    return changed;
  }

  private static void addBounds(
      Map<String, Object> changed, Scenario scenario, BoundProgress before, BoundProgress after) {
    BiConsumer<Bound, BoundRecord.State> put =
        (bound, state) ->
            changed.put(
                boundKey(bound, scenario),
                new BoundRecord(bound.version(scenario.prior().orElseThrow()), state));
    for (var found : after.found().values().entrySet()) {
      if (Identity.isReplaced(before.found().values().get(found.getKey()), found.getValue())) {
        put.accept(found.getKey(), BoundRecord.stateOf(found.getValue()));
      }
    }
    for (var kept : after.unfinished().entrySet()) {
      if (Identity.isReplaced(before.unfinished().get(kept.getKey()), kept.getValue())) {
        put.accept(kept.getKey(), new BoundRecord.Unfinished(kept.getValue().vectors()));
      }
    }
  }

  private <T> Optional<T> read(String name, Class<T> type) {
    try {
      return Optional.ofNullable(documents.get(name)).map(json -> MAPPER.convertValue(json, type));
    } catch (IllegalArgumentException e) {
      throw unreadable();
    }
  }

  private InputException unreadable() {
    return RunDatabase.damaged(file, "a record cannot be read");
  }

  private static String boundKey(Bound bound, Scenario scenario) {
    return BOUND + bound.name() + " " + scenario.key();
  }
}
