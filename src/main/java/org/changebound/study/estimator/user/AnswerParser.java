package org.changebound.study.estimator.user;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectReader;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.changebound.model.Model;
import org.changebound.study.estimator.Estimate;
import org.changebound.study.estimator.EstimatorSpec;
import org.changebound.study.trial.scenario.Scenario;
import org.changebound.text.Json;
import org.changebound.text.Text;

/** Reads a command's lines as estimates, and says what is wrong with those that are none. */
final class AnswerParser {
  private static final ObjectReader READER =
      new ObjectMapper(AnswerLine.JSON.copy())
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .reader();
  private static final String ANY_NUMBER =
      "It must print one line for each series, such as {\"changes\": [48, 71]}, where \"rates\" may follow, and all else to stderr";

  private record Use(EstimatorSpec spec, Model model) {}

  // The first answer for each model, whose gaps every later one must repeat.
  private final Map<Use, double[]> firstAnswers = new ConcurrentHashMap<>();

  Estimate parse(String line, EstimatorSpec spec, Scenario scenario, int length, long trial) {
    Model model = scenario.prior().orElse(null);
    Estimate estimate;
    if (model == null || line.stripLeading().startsWith("{")) {
      var answer = new AnswerLine(line, List.of("changes", "rates"), ANY_NUMBER);
      estimate = Estimate.checked(answer.required("changes"), answer.optional("rates"), length);
    } else {
      estimate = new Estimate(parameters(line, spec.subject(), trial, model), null);
    }
    if (model != null && estimate.changes() == model.changes()) {
      requireSameGaps(estimate.parameters(), new Use(spec, model), trial);
    }
    return estimate;
  }

  private static double[] parameters(String line, String subject, long trial, Model model) {
    JsonNode array = read(line);
    if (!array.isArray()
        || array.size() != model.dimension()
        || !array.valueStream().allMatch(value -> value.isNumber() || value.isNull())) {
      throw new EstimatorException(
          EstimatorException.Kind.OUT_OF_STEP,
          subject,
          trial,
          "printed '" + Text.clipped(line.strip()) + "'",
          "It must print one JSON array of %s numbers a line, for %s, or {\"changes\": [...]} for any number of changes, and all else to stderr"
              .formatted(model.dimension(), String.join(", ", model.parameters())),
          null);
    }
    double[] estimate = new double[array.size()];
    for (int i = 0; i < estimate.length; i++) {
      estimate[i] = array.get(i).isNull() ? Double.NaN : array.get(i).doubleValue();
      EstimatorException.checkRange(
          subject, trial, model, i, array.get(i).isNull() ? 0 : estimate[i]);
    }
    if (Arrays.stream(estimate).allMatch(Double::isNaN)) {
      throw new EstimatorException(
          EstimatorException.Kind.NO_ESTIMATE, subject, trial, "gave null for every parameter");
    }
    return estimate;
  }

  private void requireSameGaps(double[] estimate, Use use, long trial) {
    double[] first = firstAnswers.computeIfAbsent(use, none -> estimate);
    for (int i = 0; i < estimate.length; i++) {
      if (Double.isNaN(estimate[i]) != Double.isNaN(first[i])) {
        throw new EstimatorException(
            EstimatorException.Kind.UNUSABLE,
            use.spec.subject(),
            trial,
            (Double.isNaN(estimate[i]) ? "gave null for " : "gave a number for ")
                + use.model.parameters().get(i),
            "It did not on others. Leaving out hard trials would flatter it, so estimate a parameter on every trial or on none",
            null);
      }
    }
  }

  private static JsonNode read(String line) {
    try {
      return READER.readTree(line);
    } catch (JsonProcessingException notJson) {
      return Json.MAPPER.missingNode();
    }
  }
}
