package org.changebound.input.format;

import com.fasterxml.jackson.core.JsonParser;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.changebound.base.InputException;
import org.changebound.input.table.Cells;
import org.changebound.input.table.Field;
import org.changebound.numeric.SortedArrays;

/** The answer to a range query of Prometheus' HTTP API: series of samples, each with its labels. */
final class PrometheusAnswer {
  private static final String HISTOGRAMS = "Samples that are histograms were left out.";

  private final JsonRows samples;
  private final List<Map<String, String>> labels = new ArrayList<>();
  private final IntStream.Builder firstRows = IntStream.builder();
  private final List<String> warnings;

  static boolean is(JsonOutline root) {
    return root.get("data").get("result").isArray()
        || root.get("result").first().get("metric").isObject()
        || (root.get("status").text().equals("error") && root.members().containsKey("errorType"));
  }

  PrometheusAnswer(
      JsonOutline root,
      FileContent content,
      Map<JsonOutline, JsonRows.Step> readers,
      List<String> warnings) {
    this.warnings = warnings;
    samples = new JsonRows(content);
    JsonOutline result = (root.get("data").isObject() ? root.get("data") : root).get("result");
    if (!result.first().get("values").isArray()) {
      String what =
          root.get("status").text().equals("error")
              ? "an error: " + root.get("error").text()
              : result.size() == 0
                  ? "no series"
                  : result.first().get("histograms").isArray()
                      ? "histograms"
                      : "one instant's values";
      throw new InputException(
          "%s is an answer from Prometheus with %s. Ask query_range for a counter, or for its increase."
              .formatted(content.name(), what));
    }
    root.get("warnings")
        .members()
        .values()
        .forEach(warning -> warnings.add("Prometheus warned: " + warning.text()));
    readers.put(result, this::readSeries);
  }

  private void readSeries(JsonParser parser) throws IOException {
    while (JsonOutline.nextMember(parser)) {
      Map<String, String> own = new LinkedHashMap<>();
      int first = samples.size();
      for (boolean object = parser.isExpectedStartObjectToken();
          object && JsonOutline.nextMember(parser); ) {
        if ("metric".equals(parser.currentName()) && parser.isExpectedStartObjectToken()) {
          while (JsonOutline.nextMember(parser)) {
            own.put(parser.currentName(), parser.getText());
            parser.skipChildren();
          }
        } else if ("values".equals(parser.currentName()) && parser.isExpectedStartArrayToken()) {
          samples.addMembers(parser);
        } else if ("histograms".equals(parser.currentName()) && !warnings.contains(HISTOGRAMS)) {
          warnings.add(HISTOGRAMS);
        }
        parser.skipChildren();
      }
      parser.skipChildren();
      if (samples.size() > first) {
        firstRows.add(first);
        labels.add(own);
      }
    }
  }

  /** Labels are names, even where they look like numbers. One series needs none. */
  List<Field> fields() {
    int[] firsts = firstRows.build().toArray();
    BiFunction<String, Function<Map<String, String>, String>, Field> names =
        (heading, name) -> {
          List<String> ofSeries = labels.stream().map(name).toList();
          return new Field(
                  heading,
                  Cells.ofText(
                      samples.size(), row -> ofSeries.get(SortedArrays.lastAtMost(firsts, row))))
              .as(Field.Role.NAMES);
        };
    List<Field> fields = new ArrayList<>();
    if (labels.size() > 1) {
      fields.add(
          names.apply(
              "series",
              own ->
                  own.entrySet().stream()
                      .map(label -> label.getKey() + "=" + label.getValue())
                      .collect(Collectors.joining(" "))));
      labels.stream()
          .flatMap(own -> own.keySet().stream())
          .distinct()
          .filter(key -> !Set.of("series", "time", "value").contains(key))
          .forEach(key -> fields.add(names.apply(key, own -> own.getOrDefault(key, ""))));
    }
    fields.add(new Field("time", samples.grid().column(0)).as(Field.Role.TIMES));
    fields.add(new Field("value", samples.grid().column(1)).as(Field.Role.VALUES));
    return fields;
  }
}
