package org.changebound.input.format;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import org.changebound.input.table.CellKinds;

/**
 * The shape of a JSON value: its size, and only its first members. A long file is outlined in one
 * pass and read in a second, so it is never held as a tree.
 *
 * @param members by key, or for an array by place
 * @param text of a scalar
 */
record JsonOutline(JsonToken kind, int size, Map<String, JsonOutline> members, String text) {
  private static final int MOST_KEYS = 1000;
  private static final int MOST_ITEMS = 100;
  private static final int LONGEST_TEXT = 200;
  private static final JsonOutline ABSENT =
      new JsonOutline(JsonToken.NOT_AVAILABLE, 0, Map.of(), "");

  /** Reads the value at which the parser stands. */
  static JsonOutline of(JsonParser parser) throws IOException {
    JsonToken kind = parser.currentToken();
    if (!kind.isStructStart()) {
      return new JsonOutline(
          kind,
          0,
          Map.of(),
          parser.getText().substring(0, Math.min(LONGEST_TEXT, parser.getTextLength())));
    }
    Map<String, JsonOutline> members = new LinkedHashMap<>();
    int size = 0;
    for (; nextMember(parser); size++) {
      if (size < (kind == JsonToken.START_ARRAY ? MOST_ITEMS : MOST_KEYS)) {
        members.put(
            kind == JsonToken.START_ARRAY ? Integer.toString(size) : parser.currentName(),
            of(parser));
      } else {
        parser.skipChildren();
      }
    }
    return new JsonOutline(kind, size, members, "");
  }

  /** Moves to the next value in an array or object; false at its end. */
  static boolean nextMember(JsonParser parser) throws IOException {
    return !parser.nextValue().isStructEnd();
  }

  /** Walks the value again, and hands each of the chosen parts to its reader. */
  void visit(JsonParser parser, Map<JsonOutline, JsonRows.Step> readers) throws IOException {
    JsonRows.Step reader = readers.get(this);
    if (reader != null) {
      reader.take(parser);
    } else if (members.isEmpty() || !parser.currentToken().isStructStart()) {
      parser.skipChildren();
    } else {
      for (int place = 0; nextMember(parser); place++) {
        get(isArray() ? Integer.toString(place) : parser.currentName()).visit(parser, readers);
      }
    }
  }

  JsonOutline get(String key) {
    return members.getOrDefault(key, ABSENT);
  }

  JsonOutline first() {
    return members.values().stream().findFirst().orElse(ABSENT);
  }

  boolean isArray() {
    return kind == JsonToken.START_ARRAY;
  }

  boolean isObject() {
    return kind == JsonToken.START_OBJECT;
  }

  /** Whether it is an object with a number or a time for each key. */
  boolean isIndexed() {
    return isObject() && size > 0 && members.keySet().stream().allMatch(CellKinds.USUAL::isValue);
  }

  /** Whether it is a few wrappers around longer series, and no series itself. */
  boolean wrapsSeries() {
    JsonOutline first = first();
    return isArray()
        ? first.isObject()
            && first.members.values().stream()
                .anyMatch(field -> field.isArray() && field.size > Math.max(2, size))
        : first.isArray() || (first.isObject() && first.size > size);
  }
}
