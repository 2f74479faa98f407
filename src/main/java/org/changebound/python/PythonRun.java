package org.changebound.python;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.util.RawValue;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.changebound.base.ErrorMessages;
import org.changebound.base.RunException;
import org.changebound.base.Setting;
import org.changebound.process.BackgroundWriter;
import org.changebound.process.Interrupts;
import org.changebound.service.OfferedEstimators;
import org.changebound.service.Options;
import org.changebound.service.PrecisionAdvice;
import org.changebound.service.RunService;
import org.changebound.study.estimator.Fingerprint;
import org.changebound.study.estimator.user.Estimators;
import org.changebound.study.estimator.user.Launch;
import org.changebound.study.estimator.user.Program;
import org.changebound.study.estimator.user.PythonCallable;
import org.changebound.study.monitor.TerminalProgress;
import org.changebound.study.report.MeasuresCsv;
import org.changebound.study.report.ResultsCsv;
import org.changebound.study.report.ResultsJson;
import org.changebound.study.report.RunFigure;
import org.changebound.study.report.RunTable;
import org.changebound.study.report.Selection;
import org.changebound.study.result.EstimatorWarnings;
import org.changebound.study.result.JobFailure;
import org.changebound.study.result.ResultRow;
import org.changebound.study.result.RunState;
import org.changebound.study.result.Snapshot;
import org.changebound.study.spec.Overrides;
import org.changebound.study.spec.Study;
import org.changebound.study.spec.StudyFile;
import org.changebound.study.trial.Track;
import org.changebound.study.trial.answer.TrialFault;
import org.changebound.study.trial.scenario.Sampling;
import org.changebound.study.trial.scenario.Scenario;
import org.changebound.text.Csv;
import org.changebound.text.Text;
import org.jspecify.annotations.Nullable;

/**
 * {@code run} for Python. A failure is raised once the other estimators and the bounds are stored.
 * But a traceback should not wait for hours of built-in work, so that gets only a few more seconds.
 */
final class PythonRun {
  /** Its message ends in a traceback, which is passed on word for word. */
  static final class EstimatorFault extends RuntimeException {
    private static final long serialVersionUID = 1L;

    EstimatorFault(String message) {
      super(message);
    }
  }

  private static final Duration GRACE = Duration.ofSeconds(3);

  private record Place(String subject, Scenario scenario) {}

  private final PythonCall call;
  private final BooleanSupplier interrupted;
  private final Options options;
  // The fault of the earliest trial, for each callable at each point.
  private final Map<Place, PythonCallable.Fault> raised = new ConcurrentHashMap<>();
  private @Nullable Long giveUpNanos;

  PythonRun(PythonCall call, BooleanSupplier interrupted) {
    this.call = call;
    this.interrupted = interrupted;
    options = call.options();
  }

  void run() {
    var service = new RunService(options);

    List<PythonCallable> callables =
        call.request().path("callables").valueStream().map(this::callable).toList();
    Snapshot end;
    try (var estimators = OfferedEstimators.open(options, callables);
        var messages = new BackgroundWriter(call.messages());
        TerminalProgress progress = call.progress(new PrintWriter(messages))) {
      StudyFile file = study(estimators);
      Interrupts.defer();
      String out = PythonCaller.quoted(service.directory(file.study()).toString());
      String command = "the call of changebound.run in Python with out=" + out;
      end = service.work(file, estimators, command, progress, this::shouldStop);
      PrecisionAdvice.onWideIntervals(end, file, options).ifPresent(progress::say);
    }
    String directory = service.directory(end.study()).toString();
    checkFinished(end, directory);
    Map<String, Object> fields =
        PythonCall.answer(
            new RawValue(ResultsJson.of(end).replace('\n', ' ')),
            RunTable.of(end, directory),
            warnings(end, directory));
    fields.put(
        "tables",
        Map.of(
            "results",
            ResultsCsv.of(end, Csv::quoted),
            "measures",
            MeasuresCsv.measures(end, Csv::quoted),
            "timings",
            MeasuresCsv.timings(end, Csv::quoted)));
    fields.put("figure", RunFigure.of(Selection.ofAll(end)));
    fields.put(
        "stored",
        Map.of(
            "file",
            Path.of(directory).toAbsolutePath().toString(),
            "stamp",
            PythonReport.stamp(end)));
    call.send(fields, PythonCall.NOTHING);
  }

  private PythonCallable callable(JsonNode offer) {
    String name = offer.path("name").asText();

    return new PythonCallable(
        Program.Role.valueOf(offer.path("role").asText()),
        name,
        new Launch(words(offer.path("program")), words(offer.path("guard"))),
        offer.path("parcel").asText(),
        offer.path("batched").asBoolean(),
        new Fingerprint(digests(offer.path("parts")), digests(offer.path("formerParts"))),
        (scenario, fault) ->
            raised.merge(
                new Place(fault.subject(), scenario),
                fault,
                (one, other) -> one.trial() <= other.trial() ? one : other));
  }

  private static Map<String, String> digests(JsonNode parts) {
    Map<String, String> digests = new LinkedHashMap<>();
    parts.forEachEntry((part, digest) -> digests.put(part, digest.asText()));
    return digests;
  }

  private static List<String> words(JsonNode list) {
    return list.valueStream().map(JsonNode::asText).toList();
  }

  private StudyFile study(Estimators estimators) {
    Overrides overrides = RunService.overrides(options);
    return call.request().has("study")
        ? StudyFile.parseArgument(
            call.text("study"), "`study`", overrides, estimators, options.caller())
        : StudyFile.read(call.file().orElse(null), overrides, estimators, options.caller());
  }

  private void checkFinished(Snapshot end, String directory) {
    Study study = end.study();
    for (int point = 0; point < end.points().size(); point++) {
      for (TrialFault stop : end.points().get(point).trials().faults()) {
        PythonCallable.Fault fault = raisedAt(study.scenario(point), stop).orElse(null);
        if (fault != null) {
          throw new EstimatorFault(
              "%s %s on trial %s of %s.\n\n%s\n\nTo see that series: changebound %s"
                  .formatted(
                      fault.subject(),
                      fault.what(),
                      fault.trial(),
                      study.describe(point),
                      fault.detail().strip(),
                      JobFailure.simulateCommand(study, point, fault.trial(), directory)));
        }
      }
    }
    if (end.state() != RunState.FINISHED) {
      String stopped =
          interrupted.getAsBoolean()
              ? "the run was interrupted. The same call resumes it"
                  + (options.has(Setting.REDO) ? ", without `redo`." : ".")
              : ErrorMessages.STOPPED_EARLY;
      String failure = end.failures(directory).stream().findFirst().orElse(stopped);
      throw new RunException(failure.replace(" gave null for ", " gave None for "));
    }
  }

  private Optional<PythonCallable.Fault> raisedAt(Scenario scenario, TrialFault stop) {
    return raised.entrySet().stream()
        .filter(each -> each.getKey().scenario.equals(scenario))
        .map(Map.Entry::getValue)
        .filter(
            fault ->
                fault.trial() == stop.trial()
                    && stop.cause().startsWith(fault.subject() + " " + fault.what()))
        .findFirst();
  }

  private List<String> warnings(Snapshot end, String directory) {
    List<String> warnings = new ArrayList<>(PythonCaller.notes(end.boundNotes()));
    String advice =
        end.study().sampling() != Sampling.TARGETED
                && ResultRow.all(end).anyMatch(ResultRow::rareErrors)
            ? "Large errors are rare there, so use sampling='targeted'."
            : "Run more trials.";
    pointsWith(end, row -> row.fewErrors() && !row.underFloor())
        .map(
            points ->
                "Too few trials carry the error to trust some RMSEs of the %s; they have the flag few-errors. %s"
                    .formatted(points, advice))
        .ifPresent(warnings::add);
    pointsWith(end, ResultRow::underFloor)
        .map(
            "Some intervals of the %s lie under their floors, and so are too low; they have the flag under-floor. Trust the floor, or run more trials."
                ::formatted)
        .ifPresent(warnings::add);
    PrecisionAdvice.onMissedPrecision(end, options.caller()).ifPresent(warnings::add);
    warnings.addAll(EstimatorWarnings.of(end, directory));
    return warnings;
  }

  /** Such as "points 3, 4"; empty if no row is of that kind. */
  private static Optional<String> pointsWith(Snapshot end, Predicate<ResultRow> kind) {
    List<Integer> points =
        ResultRow.all(end).filter(kind).map(ResultRow::point).distinct().toList();
    return points.isEmpty()
        ? Optional.empty()
        : Optional.of(
            (points.size() == 1 ? "point " : "points ") + Text.few(points, String::valueOf));
  }

  private boolean shouldStop(Snapshot now) {
    if (giveUpNanos == null && onlyOurWorkOutlastsAFailure(now)) {
      giveUpNanos = System.nanoTime() + GRACE.toNanos();
    }
    return interrupted.getAsBoolean()
        || (giveUpNanos != null && System.nanoTime() - giveUpNanos > 0);
  }

  /** Whether some trials have failed, and each user's estimator has either failed or finished. */
  private static boolean onlyOurWorkOutlastsAFailure(Snapshot now) {
    List<TrialFault> faults =
        now.points().stream().flatMap(point -> point.trials().faults().stream()).toList();
    if (faults.isEmpty() || faults.stream().anyMatch(fault -> fault.estimator() == null)) {
      return !faults.isEmpty();
    }
    Study study = now.study();
    return IntStream.range(0, study.estimators().size())
        .filter(index -> !study.estimators().get(index).builtIn())
        .filter(
            index ->
                faults.stream()
                    .noneMatch(
                        fault -> study.estimators().get(index).title().equals(fault.estimator())))
        .noneMatch(
            index ->
                IntStream.range(0, now.points().size())
                    .anyMatch(
                        point ->
                            now.points()
                                .get(point)
                                .trials()
                                .isOpen(Track.of(index), study.planAt(point))));
  }
}
