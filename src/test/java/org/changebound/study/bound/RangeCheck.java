package org.changebound.study.bound;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.changebound.cli.Outcome;
import org.changebound.model.Model;
import org.changebound.model.Parameter;
import org.changebound.study.estimator.exact.ExactSolver;
import org.changebound.text.Json;
import org.changebound.text.Text;

/** Runs one model's default bounds and a short study, as a user would, and lists what is wrong. */
final class RangeCheck {
  private static final long MOST_TRIALS = 4000;
  private static final long STEPS_OF_A_STUDY = 50_000_000;
  // A wrong floor stays over a longer study's interval. An interval that was unlucky moves up.
  private static final long LONGER = 40;

  private final Model model;
  private final Path folder;
  private final double certifiedBudget;
  private final List<String> faults = new ArrayList<>();
  private boolean lengthened;

  RangeCheck(Model model, Path folder, double certifiedBudget) {
    this.model = model;
    this.folder = folder;
    this.certifiedBudget = certifiedBudget;
  }

  /** The model as the settings of a study. */
  static String settings(Model model) {
    return "length = %s, tau = %s, alpha = [%s], beta = %s"
        .formatted(
            model.length(),
            model.tau(),
            model.alpha().stream().map(Text::exact).collect(Collectors.joining(", ")),
            Text.exact(model.beta()));
  }

  List<String> faults() throws IOException {
    long steps = ExactSolver.termCount(model) + 10L * model.length();
    long trials = Math.max(1, Math.min(MOST_TRIALS, STEPS_OF_A_STUDY / steps));
    JsonNode point = run(trials);
    if (faults.isEmpty() && underFloor(point).findAny().isPresent()) {
      lengthened = true;
      point = run(LONGER * trials);
    }
    if (faults.isEmpty()) {
      checkAnswered(point.get("bounds"));
      checkValues(point.get("bounds"));
      underFloor(point).forEach(name -> faults.add("the floor of " + name + " is over its error"));
    }
    return faults;
  }

  /** Whether the short study had an interval under its floor. */
  boolean wasLengthened() {
    return lengthened;
  }

  private JsonNode run(long trials) throws IOException {
    String study =
        "study {\n model { %s }\n trials = %s, sampling = %s, averaging = posterior\n %s\n}\n"
            .formatted(
                settings(model),
                trials,
                model.length() % 2 == 0 ? "importance" : "targeted",
                model.changes() > 1 ? "certified-budget = " + certifiedBudget : "");
    Path file = Files.writeString(folder.resolve("study.conf"), study);
    Outcome run = Outcome.of("run", file, "--json --no-dashboard --out", folder.resolve("run"));
    if (run.code() != 0) {
      faults.add("exit code " + run.code() + ": " + run.err());
    }
    if (run.out().contains("NaN") || run.out().contains("Infinity")) {
      faults.add("a value is not finite");
    }
    return Json.MAPPER.readTree(run.out()).path("points").path(0);
  }

  private Stream<String> underFloor(JsonNode point) {
    return Parameter.all(model).stream()
        .filter(
            each ->
                point
                    .required("estimators")
                    .required("posterior-mean")
                    .required("underFloor")
                    .required(each.index())
                    .asBoolean())
        .map(Parameter::name);
  }

  /** Each default bound has an answer, unless the manual's limits leave it out. */
  private void checkAnswered(JsonNode bounds) {
    boolean hasShifts =
        Collections.min(model.alpha()) > 2
            && model.tau() >= 2
            && (model.changes() == 1 || model.tau() <= 5000);
    for (Bound bound : BoundRegistry.defaults(model)) {
      boolean applies =
          switch (bound.name()) {
            case "covering" -> hasShifts && model.changes() <= 20;
            case "single", "joint" -> hasShifts;
            default -> true;
          };
      String field =
          Pattern.compile("-(.)")
              .matcher(bound.name())
              .replaceAll(next -> next.group(1).toUpperCase(Locale.ROOT));
      if (applies != bounds.hasNonNull(field)
          || applies == bounds.get("leftOut").has(bound.name())) {
        faults.add(bound.name() + (applies ? " has no answer" : " is not left out"));
      }
    }
    JsonNode covering = bounds.get("covering");
    if (covering.path("exhaustive").asBoolean() && !(covering.get("gap").asDouble() <= 1e-7)) {
      faults.add("B* has the gap " + covering.get("gap"));
    }
  }

  /**
   * Guessing the prior mean is an estimator too, and B* is above each R(h) that a scan has seen.
   */
  private void checkValues(JsonNode bounds) {
    for (Parameter parameter : Parameter.all(model)) {
      int i = parameter.index();
      double priorVariance =
          parameter.isChange()
              ? (parameter.ordinal() + 1) * (model.tau() * (double) model.tau() - 1) / 12
              : model.alpha().get(parameter.ordinal()) / model.beta() / model.beta();
      JsonNode floor = bounds.at("/floor/mse/" + i);
      if (!floor.isNumber()
          || floor.asDouble() < 0
          || floor.asDouble() > priorVariance * (1 + 1e-9)) {
        faults.add(
            "the floor of %s is %s, and its prior variance %s"
                .formatted(parameter.name(), floor, priorVariance));
      }
      JsonNode covering = bounds.at("/covering/matrix/" + i + "/" + i);
      double share = bounds.at("/covering/exhaustive").asBoolean() ? 1 : 0.999;
      if (covering.isNumber()
          && covering.asDouble() < share * bounds.at("/single/mse/" + i).asDouble()) {
        faults.add("B* is under an R(h) for " + parameter.name());
      }
    }
  }
}
