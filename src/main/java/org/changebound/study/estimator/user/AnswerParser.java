package org.changebound.study.estimator.user;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.changebound.model.Model;
import org.changebound.text.Json;
import org.changebound.text.Text;
import org.jspecify.annotations.Nullable;

/** Reads a command's lines as estimates, and says what is wrong with those that are none. */
final class AnswerParser {
  private static final ObjectReader READER =
      JsonMapper.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .build()
          .reader();

  private final String name;
  private final String fixForExit;
  // The first answer for each model, whose nulls every later one must repeat.
  private final Map<Model, double[]> firstAnswers = new ConcurrentHashMap<>();

  AnswerParser(Program program) {
    name = program.name();
    fixForExit = program.fixForExit();
  }

  /** A null line stands for the end of the process's output. */
  double[] parse(@Nullable String line, LineProcess source, long trial, Model model)
      throws InterruptedException {
    if (line == null) {
      throw ended(source, trial);
    }
    JsonNode array = read(line);
    if (!array.isArray()
        || array.size() != model.dimension()
        || !array.valueStream().allMatch(value -> value.isNumber() || value.isNull())) {
      throw new EstimatorException(
          name,
          trial,
          "printed '" + Text.clipped(line.strip()) + "'",
          "It must print one JSON array of %s numbers a line, for %s, and all else to stderr"
              .formatted(model.dimension(), String.join(", ", model.parameters())),
          null);
    }
    double[] estimate = new double[array.size()];
    for (int i = 0; i < estimate.length; i++) {
      estimate[i] = array.get(i).isNull() ? Double.NaN : array.get(i).doubleValue();
      EstimatorException.checkRange(name, trial, model, i, array.get(i).isNull() ? 0 : estimate[i]);
    }
    double[] first = firstAnswers.computeIfAbsent(model, none -> estimate);
    for (int i = 0; i < estimate.length; i++) {
      if (Double.isNaN(estimate[i]) != Double.isNaN(first[i])) {
        String given = Double.isNaN(estimate[i]) ? "null" : "a number";
        String fix =
            "It did not on others. Leaving out hard trials would flatter it, so estimate a parameter on every trial or on none";
        throw new EstimatorException(
            name, trial, "gave " + given + " for " + model.parameters().get(i), fix, null);
      }
    }
    if (Arrays.stream(estimate).allMatch(Double::isNaN)) {
      throw new EstimatorException(name, trial, "gave null for every parameter", null);
    }
    return estimate;
  }

  EstimatorException ended(LineProcess source, long trial) throws InterruptedException {
    String ending = source.ending();
    String said = source.lastError().strip();
    String last = "Its last words on stderr: " + said.substring(0, Math.min(said.length(), 300));
    return new EstimatorException(name, trial, ending, said.isEmpty() ? fixForExit : last, null);
  }

  private static JsonNode read(String line) {
    try {
      return READER.readTree(line);
    } catch (JsonProcessingException notJson) {
      return Json.MAPPER.missingNode();
    }
  }
}
