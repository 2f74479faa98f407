package org.changebound.table;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.changebound.base.InputException;

/** Turns JSON into rows: an array of values, of arrays or of objects, or an object of arrays. */
final class JsonRows {
  private final JsonParser parser;
  private final Map<String, Integer> keys = new LinkedHashMap<>();
  private final List<Row> rows = new ArrayList<>();

  private JsonRows(JsonParser parser) {
    this.parser = parser;
  }

  /** A title line in brackets is not JSON. */
  static boolean isJson(String text) {
    String stripped = text.strip();
    return stripped.startsWith("{")
        || (stripped.startsWith("[")
            && (stripped.endsWith("]")
                || !stripped.lines().findFirst().orElseThrow().contains("]")));
  }

  static Table read(String text, String name) {
    var factory =
        JsonFactory.builder()
            .enable(
                JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS,
                JsonReadFeature.ALLOW_TRAILING_COMMA,
                JsonReadFeature.ALLOW_JAVA_COMMENTS)
            .build();
    try (JsonParser parser = factory.createParser(text)) {
      var json = new JsonRows(parser);
      if (parser.nextToken() == JsonToken.START_OBJECT) {
        json.readColumns();
      } else {
        json.readArray();
      }
      if (parser.nextToken() != null) {
        throw json.unexpected("more follows the end of the data");
      }
      return new Table(name, List.copyOf(json.keys.keySet()), json.rows, ',', List.of());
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
  }

  private void readArray() throws IOException {
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      int line = parser.currentTokenLocation().getLineNr();
      List<String> cells = new ArrayList<>();
      if (parser.currentToken() == JsonToken.START_ARRAY) {
        while (parser.nextToken() != JsonToken.END_ARRAY) {
          cells.add(value());
        }
      } else if (parser.currentToken() == JsonToken.START_OBJECT) {
        while (parser.nextToken() != JsonToken.END_OBJECT) {
          int column = column();
          cells.addAll(Collections.nCopies(keys.size() - cells.size(), ""));
          parser.nextToken();
          cells.set(column, value());
        }
      } else {
        cells.add(value());
      }
      rows.add(Row.of(line, cells));
    }
  }

  private void readColumns() throws IOException {
    List<List<Row>> columns = new ArrayList<>();
    while (parser.nextToken() != JsonToken.END_OBJECT) {
      if (parser.nextToken() == JsonToken.START_ARRAY) {
        var inner = new JsonRows(parser);
        column();
        inner.readArray();
        if (inner.rows.stream().anyMatch(row -> row.width() > 1)
            || (!columns.isEmpty() && inner.rows.size() != columns.get(0).size())) {
          throw unexpected("its arrays must hold plain values, and be equally long");
        }
        columns.add(inner.rows);
      } else {
        parser.skipChildren();
      }
    }
    for (int i = 0; !columns.isEmpty() && i < columns.get(0).size(); i++) {
      int index = i;
      int line = columns.get(columns.size() - 1).get(i).line();
      rows.add(Row.of(line, columns.stream().map(column -> column.get(index).cell(0)).toList()));
    }
  }

  private int column() throws IOException {
    return keys.computeIfAbsent(parser.currentName(), key -> keys.size());
  }

  private String value() throws IOException {
    if (!parser.currentToken().isScalarValue()) {
      throw unexpected("it is nested too deeply");
    }
    return parser.getText();
  }

  private IOException unexpected(String what) {
    return new JsonParseException(parser, what);
  }
}
