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
import org.jspecify.annotations.Nullable;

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

  /** Reads the lines of one estimator on one scenario, for one worker. */
  final class Answers implements Exchange.Reader<Estimate> {
    private final EstimatorSpec spec;
    private final @Nullable Model model;
    private final boolean takesTables;
    private @Nullable AnswerRows table;
    private double @Nullable [] first;
    private long trial;
    private int length;

    Answers(EstimatorSpec spec, Scenario scenario, boolean takesTables) {
      this.spec = spec;
      this.takesTables = takesTables;
      model = scenario.prior().orElse(null);
    }

    /** Names the trial that is read next, and the length of its series. */
    void expect(long number, int samples) {
      trial = number;
      length = samples;
    }

    @Override
    public int rows(String line) {
      table = takesTables && AnswerRows.isTable(line) ? AnswerRows.of(line) : null;
      return table == null ? 1 : table.rows();
    }

    @Override
    public Estimate read(String line, int row) {
      Estimate estimate;
      if (table != null) {
        estimate = table.estimate(row, length);
      } else if (model == null || line.stripLeading().startsWith("{")) {
        var answer = new AnswerLine(line, List.of("changes", "rates"), ANY_NUMBER);
        estimate = Estimate.checked(answer.required("changes"), answer.optional("rates"), length);
      } else {
        estimate = new Estimate(parameters(line, spec.subject(), trial, model), null);
      }
      if (model != null && estimate.changes() == model.changes()) {
        var use = new Use(spec, model);
        if (first == null) {
          first = firstAnswers.computeIfAbsent(use, none -> estimate.parameters());
        }
        requireSameGaps(estimate.parameters(), first, use, trial);
      }
      return estimate;
    }
  }

  private static double[] parameters(String line, String subject, long trial, Model model) {
    JsonNode array = tree(line);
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

  private static void requireSameGaps(double[] estimate, double[] first, Use use, long trial) {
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

  private static JsonNode tree(String line) {
    try {
      return READER.readTree(line);
    } catch (JsonProcessingException notJson) {
      return Json.MAPPER.missingNode();
    }
  }
}
