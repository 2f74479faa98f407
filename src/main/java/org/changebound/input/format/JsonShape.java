package org.changebound.input.format;

import com.fasterxml.jackson.core.JsonToken;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.changebound.base.InputException;
import org.changebound.base.Setting;
import org.changebound.input.table.AmbiguousInputException;
import org.changebound.input.table.CellKinds;
import org.changebound.input.table.Cells;
import org.changebound.input.table.Column;
import org.changebound.input.table.Field;
import org.changebound.input.table.Grid;
import org.changebound.input.table.LineAccount;
import org.changebound.input.table.Suggestion;
import org.changebound.input.table.Table;
import org.changebound.text.Text;

/**
 * Where a JSON document keeps its table, and how to read those parts: the longest array or indexed
 * object at any depth, or equally long ones as columns. That covers each orient of pandas' to_json.
 */
final class JsonShape {
  private static final int FEWEST_UNINDEXED = 5;

  private final FileContent content;
  // By identity, since equal outlines can stand in different places.
  private final IdentityHashMap<JsonOutline, JsonRows.Step> readers = new IdentityHashMap<>();
  private final LineAccount account = new LineAccount("item");
  private final List<String> warnings = new ArrayList<>();
  private Supplier<List<Field>> fields = List::of;

  private JsonShape(FileContent content) {
    this.content = content;
  }

  static JsonShape of(JsonOutline root, FileContent content) {
    var shape = new JsonShape(content);
    JsonOutline data = root.get("data");
    if (PrometheusAnswer.is(root)) {
      var answer = new PrometheusAnswer(root, content, shape.readers, shape.warnings);
      shape.fields = answer::fields;
    } else if (root.get("columns").isArray() && data.first().isArray()) {
      shape.readSplit(root);
    } else if (root.get("schema").isObject() && data.isArray()) {
      shape.readRows("", data);
    } else {
      shape.readLongest(root);
    }
    return shape;
  }

  Map<JsonOutline, JsonRows.Step> readers() {
    return readers;
  }

  /** The table that was read. Call this only after the readers have run. */
  Table table() {
    List<Field> read = fields.get();
    int rows = read.isEmpty() ? 0 : read.get(0).cells().size();
    if (read.stream().limit(1000).anyMatch(field -> field.cells().size() != rows)) {
      throw new InputException(
          content.name()
              + " is JSON whose index and data differ in length, or that has a key twice. Write it again.");
    }
    return table(content, read, rows, account, warnings);
  }

  /** An array of arrays may start with one of headings. */
  static Table table(
      FileContent content,
      List<Field> fields,
      int rows,
      LineAccount account,
      List<String> warnings) {
    CellKinds kinds = CellKinds.of(content.options());
    Predicate<Field> opensWithWords =
        field -> field.heading().isEmpty() && kinds.of(field.cells().text(0)) == Column.Type.TEXT;
    boolean headed = rows > 2 && fields.size() > 1 && fields.stream().allMatch(opensWithWords);
    if (!headed) {
      return new Table(
          content.source(warnings), fields, IntStream.rangeClosed(1, rows).toArray(), account);
    }
    account.addHeadings(1);
    UnaryOperator<Field> byFirstRow =
        field -> new Field(field.cells().text(0), field.cells().picked(rows - 1, row -> row + 1));
    int[] lines = IntStream.rangeClosed(2, rows).toArray();
    return new Table(
        content.source(warnings), fields.stream().map(byFirstRow).toList(), lines, account);
  }

  private JsonRows rowsOf(JsonOutline series) {
    content.checkProgress(series.size());
    var rows = new JsonRows(content);
    readers.put(series, rows::addMembers);
    return rows;
  }

  private void readRows(String heading, JsonOutline series) {
    JsonRows rows = rowsOf(series);
    fields = () -> rows.fields(series.first().isArray() ? List.of() : List.of(heading));
  }

  private void readSplit(JsonOutline root) {
    JsonRows names = rowsOf(root.get("columns"));
    JsonRows data = rowsOf(root.get("data"));
    JsonRows index = root.get("index").isArray() ? rowsOf(root.get("index")) : null;
    fields =
        () ->
            Stream.concat(
                    Stream.ofNullable(index)
                        .flatMap(rows -> rows.fields(List.of("index")).stream()),
                    data
                        .fields(
                            IntStream.range(0, names.size())
                                .mapToObj(row -> String.join(" ", names.grid().texts(row)))
                                .toList())
                        .stream())
                .toList();
  }

  private void readLongest(JsonOutline root) {
    Map<String, JsonOutline> all = new LinkedHashMap<>();
    collect("", root, JsonOutline::isIndexed, all);
    if (all.isEmpty()) {
      collect("", root, JsonShape::isRegular, all);
    }
    String wanted = content.options().value(Setting.SHEET).orElse(null);
    int longest = all.values().stream().mapToInt(JsonOutline::size).max().orElse(0);
    Map<String, JsonOutline> chosen = new LinkedHashMap<>(all);
    chosen.keySet().removeIf(path -> wanted != null && !path.equals(wanted));
    chosen.values().removeIf(each -> wanted == null && 2 * each.size() < longest);
    if (chosen.isEmpty()) {
      throw new InputException(
          "%s is JSON, but holds no array%s with items. Write the counts as one array, such as [4, 5, null, 1]."
              .formatted(content.name(), wanted == null ? "" : " '" + wanted + "'"));
    }
    all.forEach(
        (path, other) ->
            account.leaveOut(
                LineAccount.Reason.OTHER_TABLE, chosen.containsKey(path) ? 0 : other.size(), 1));
    var first = chosen.entrySet().iterator().next();
    boolean scalars =
        chosen.values().stream().noneMatch(series -> series.first().kind().isStructStart());
    if (scalars
        && !first.getKey().isEmpty()
        && chosen.values().stream().allMatch(JsonOutline::isObject)) {
      readIndexed(chosen);
    } else if (chosen.size() == 1) {
      readRows(first.getKey(), first.getValue());
    } else if (scalars
        && chosen.values().stream()
            .allMatch(series -> series.isArray() && series.size() == longest)) {
      Map<String, JsonRows> columns = new LinkedHashMap<>();
      chosen.forEach((path, series) -> columns.put(path, rowsOf(series)));
      fields =
          () ->
              columns.entrySet().stream()
                  .map(each -> each.getValue().fields(List.of(each.getKey())).get(0))
                  .toList();
    } else {
      throw new AmbiguousInputException(
          content.name()
              + " is JSON, but has several arrays that could be the data, and that do not make one table.",
          Suggestion.ofParts("array", chosen.keySet().stream()));
    }
  }

  /** An object whose keys are words, but whose members are all alike. */
  private static boolean isRegular(JsonOutline object) {
    JsonOutline first = object.first();
    return object.isObject()
        && object.size() >= FEWEST_UNINDEXED
        && object.members().values().stream()
            .allMatch(
                each ->
                    first.isObject()
                        ? each.isObject() && each.size() == first.size()
                        : !each.kind().isStructStart() && each.kind() != JsonToken.VALUE_STRING);
  }

  private void collect(
      String path, JsonOutline node, Predicate<JsonOutline> keyed, Map<String, JsonOutline> found) {
    if (node.size() > 0 && (node.isArray() || keyed.test(node)) && !node.wrapsSeries()) {
      found.put(path, node);
      return;
    }
    if (node.size() > node.members().size() && node.wrapsSeries()) {
      throw new InputException(
          "%s is JSON with %s series side by side, or a key twice. Keep the series that matter, or write a table with one row for each value."
              .formatted(content.name(), Text.grouped(node.size())));
    }
    node.members()
        .forEach(
            (key, member) ->
                collect(path.isEmpty() ? key : path + "." + key, member, keyed, found));
  }

  /** pandas' default: each column is an object, keyed by the index. */
  private void readIndexed(Map<String, JsonOutline> columns) {
    var index = new Grid();
    // Filled only if a column's keys are not the first one's.
    Map<String, Integer> rowOfKey = new HashMap<>();
    List<Supplier<Field>> read =
        new ArrayList<>(List.of(() -> new Field("index", index.column(0))));
    columns.forEach(
        (path, column) ->
            readers.put(
                column,
                parser -> {
                  var values = new JsonRows(content);
                  IntStream.Builder rows = IntStream.builder();
                  boolean leads = index.rows() == 0;
                  while (JsonOutline.nextMember(parser)) {
                    String key = parser.currentName();
                    int row = values.size();
                    rows.add(
                        leads
                            ? append(index, key)
                            : row < index.rows() && index.text(row, 0).equals(key)
                                ? row
                                : rowOf(key, index, rowOfKey));
                    values.add(parser);
                  }
                  values.endRow();
                  int[] places = rows.build().toArray();
                  read.add(
                      () ->
                          new Field(path, aligned(values.grid().column(0), places, index.rows())));
                }));
    fields = () -> read.stream().map(Supplier::get).toList();
  }

  private static int append(Grid index, String key) {
    index.put(0, key);
    index.endRow(index.rows() + 1);
    return index.rows() - 1;
  }

  private static int rowOf(String key, Grid index, Map<String, Integer> rowOfKey) {
    if (rowOfKey.isEmpty()) {
      IntStream.range(0, index.rows()).forEach(row -> rowOfKey.put(index.text(row, 0), row));
    }
    return rowOfKey.computeIfAbsent(key, added -> append(index, key));
  }

  /** Puts values at their rows. The cell after the last value is empty, and fills missing rows. */
  private static Cells aligned(Cells values, int[] places, int rows) {
    int[] source = new int[rows];
    Arrays.fill(source, places.length);
    IntStream.range(0, places.length).forEach(i -> source[places[i]] = i);
    return values.picked(rows, row -> source[row]);
  }
}
