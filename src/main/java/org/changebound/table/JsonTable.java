package org.changebound.table;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.changebound.base.InputException;

/**
 * Finds the table in JSON or JSON Lines: an array of values, arrays or objects; equally long arrays
 * at any depth; or a table as pandas or Prometheus writes it.
 */
final class JsonTable {
  private final String name;
  private final Map<String, Integer> keys = new LinkedHashMap<>();
  private final List<Row> rows = new ArrayList<>();

  private JsonTable(String name) {
    this.name = name;
  }

  /** A title line in brackets is not JSON. */
  static boolean isJson(String text) {
    String stripped = text.strip();
    return stripped.startsWith("{")
        || (stripped.startsWith("[")
            && (stripped.endsWith("]")
                || !stripped.lines().findFirst().orElseThrow().contains("]")));
  }

  static Table read(String text, String name, ReadOptions options) {
    ObjectMapper lenient =
        JsonMapper.builder()
            .enable(
                JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS,
                JsonReadFeature.ALLOW_TRAILING_COMMA,
                JsonReadFeature.ALLOW_JAVA_COMMENTS)
            .build();
    var json = new JsonTable(name);
    try (JsonParser parser = lenient.createParser(text)) {
      parser.nextToken();
      JsonNode root = lenient.readTree(parser);
      if (parser.nextToken() == null) {
        json.addAll(root);
      } else {
        json.add(root, Map.of());
        do {
          json.add(lenient.readTree(parser), Map.of());
        } while (parser.nextToken() != null);
      }
    } catch (JsonProcessingException e) {
      int line = e.getLocation() == null ? 1 : e.getLocation().getLineNr();
      String cause = e.getOriginalMessage().replaceFirst("(?s) \\((start marker|for ).*", "");
      throw new InputException(
          name
              + ":"
              + line
              + ": not a JSON array of counts: "
              + cause
              + ". It should look like [4, 5, null, 1].");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return Row.table(
        new Table.Source(name, ',', options, Table.Declared.NOTHING, List.of()),
        "item",
        List.copyOf(json.keys.keySet()),
        json.rows);
  }

  private void addAll(JsonNode node) {
    if (node.isArray() && !holdsSeries(node)) {
      node.forEach(item -> add(item, Map.of()));
    } else if (node.at("/data/result").isArray() || node.at("/result/0/metric").isObject()) {
      addPrometheus(node.has("data") ? node.at("/data/result") : node.get("result"));
    } else if (node.path("columns").isArray() && node.at("/data/0").isArray()) {
      addSplit(node);
    } else if (node.has("schema") && node.path("data").isArray()) {
      addAll(node.get("data"));
    } else if (node.isObject()
        && node.properties().stream()
            .allMatch(entry -> isIndex(entry.getKey()) && !entry.getValue().isArray())) {
      node.properties().forEach(entry -> add(entry.getValue(), Map.of("index", entry.getKey())));
    } else if (node.size() > 0
        && node.valueStream()
            .allMatch(
                column ->
                    column.isObject()
                        && column.properties().stream()
                            .allMatch(
                                entry ->
                                    isIndex(entry.getKey()) && entry.getValue().isValueNode()))) {
      addIndexed(node);
    } else {
      addArrays(node);
    }
  }

  /** Whether an array is a few wrappers around longer arrays, and no table itself. */
  private static boolean holdsSeries(JsonNode array) {
    return array.path(0).isObject()
        && array
            .get(0)
            .valueStream()
            .anyMatch(field -> field.isArray() && field.size() > Math.max(2, array.size()));
  }

  private static boolean isIndex(String key) {
    return NumberStyle.looksNumeric(key) || Stamp.parse(key).isPresent();
  }

  private void addPrometheus(JsonNode results) {
    for (JsonNode result : results) {
      Map<String, String> labels = new LinkedHashMap<>();
      // Labels are names, even where they look like numbers.
      if (results.size() > 1) {
        labels.put(
            "series",
            result.path("metric").properties().stream()
                .map(label -> label.getKey() + "=" + label.getValue().asText())
                .collect(Collectors.joining(" ")));
        result
            .path("metric")
            .properties()
            .forEach(label -> labels.putIfAbsent(label.getKey(), label.getValue().asText()));
      }
      for (JsonNode sample : result.path("values")) {
        Map<String, String> cells = new LinkedHashMap<>(labels);
        cells.put("time", text(sample.path(0)));
        add(sample.path(1), cells);
      }
    }
  }

  /** pandas' orient="split". */
  private void addSplit(JsonNode node) {
    for (int row = 0; row < node.get("data").size(); row++) {
      Map<String, String> cells = new LinkedHashMap<>();
      if (node.has("index")) {
        cells.put("index", text(node.get("index").path(row)));
      }
      for (int column = 0; column < node.get("columns").size(); column++) {
        cells.put(
            node.get("columns").get(column).asText(), text(node.get("data").get(row).path(column)));
      }
      addRow(cells);
    }
  }

  /** pandas' default: each column is an object, keyed by the index. */
  private void addIndexed(JsonNode node) {
    Map<String, Map<String, String>> byIndex = new LinkedHashMap<>();
    node.properties()
        .forEach(
            column ->
                column
                    .getValue()
                    .properties()
                    .forEach(
                        cell ->
                            byIndex
                                .computeIfAbsent(
                                    cell.getKey(),
                                    index -> new LinkedHashMap<>(Map.of("index", index)))
                                .put(column.getKey(), text(cell.getValue()))));
    byIndex.values().forEach(this::addRow);
  }

  /** The longest arrays are the data, if no other comes near them. */
  private void addArrays(JsonNode root) {
    Map<String, JsonNode> arrays = new LinkedHashMap<>();
    collect("", root, arrays);
    int longest = arrays.values().stream().mapToInt(JsonNode::size).max().orElse(0);
    arrays.values().removeIf(array -> 2 * array.size() < longest || array.isEmpty());
    if (arrays.size() == 1 && !arrays.values().iterator().next().get(0).isValueNode()) {
      addAll(arrays.values().iterator().next());
      return;
    }
    if (arrays.isEmpty()
        || !arrays.values().stream()
            .allMatch(array -> array.size() == longest && array.get(0).isValueNode())) {
      throw new InputException(
          "%s is JSON, but %s. Write the counts as one array, such as [4, 5, null, 1]."
              .formatted(
                  name,
                  arrays.isEmpty()
                      ? "holds no array"
                      : "has several arrays that could be the data, and that do not make one table: "
                          + String.join(", ", arrays.keySet())));
    }
    for (int row = 0; row < longest; row++) {
      Map<String, String> cells = new LinkedHashMap<>();
      for (var array : arrays.entrySet()) {
        cells.put(array.getKey(), text(array.getValue().get(row)));
      }
      addRow(cells);
    }
  }

  private static void collect(String path, JsonNode node, Map<String, JsonNode> arrays) {
    String prefix = path.isEmpty() ? "" : path + ".";
    if (node.isArray() && !holdsSeries(node)) {
      arrays.put(path, node);
    } else if (node.isArray()) {
      IntStream.range(0, node.size()).forEach(i -> collect(prefix + i, node.get(i), arrays));
    } else {
      node.properties()
          .forEach(field -> collect(prefix + field.getKey(), field.getValue(), arrays));
    }
  }

  /** Adds an item as a row, after some cells of its own. */
  private void add(JsonNode item, Map<String, String> leading) {
    if (item.isObject() || !leading.isEmpty()) {
      Map<String, String> cells = new LinkedHashMap<>(leading);
      flatten(item.isObject() ? "" : "value", item, cells);
      addRow(cells);
    } else {
      rows.add(
          Row.of(
              rows.size() + 1,
              item.isArray() ? item.valueStream().map(this::text).toList() : List.of(text(item))));
    }
  }

  private void flatten(String path, JsonNode node, Map<String, String> cells) {
    if (node.isObject()) {
      node.properties()
          .forEach(
              field ->
                  flatten(
                      path.isEmpty() ? field.getKey() : path + "." + field.getKey(),
                      field.getValue(),
                      cells));
    } else if (!node.isArray()) {
      cells.put(path, text(node));
    }
  }

  private void addRow(Map<String, String> cells) {
    cells.keySet().forEach(key -> keys.computeIfAbsent(key, added -> keys.size()));
    rows.add(
        Row.of(
            rows.size() + 1,
            keys.keySet().stream().map(key -> cells.getOrDefault(key, "")).toList()));
  }

  private String text(JsonNode value) {
    if (value.isContainerNode()) {
      throw new InputException(
          name
              + ", item "
              + (rows.size() + 1)
              + ": it is nested too deeply. Write the counts as one array, such as [4, 5, null, 1].");
    }
    return value.isDouble() && Double.isFinite(value.asDouble())
        ? BigDecimal.valueOf(value.asDouble()).toPlainString()
        : value.asText();
  }
}
