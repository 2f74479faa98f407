package org.changebound.input.format;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.changebound.base.Setting;
import org.changebound.input.table.Field;
import org.changebound.input.table.Grid;
import org.changebound.input.table.LineAccount;
import org.changebound.input.table.ReadOptions;
import org.changebound.input.table.Table;

/**
 * A table from another program's memory. Its headings and its extent are known, so unlike a file's
 * they are not guessed.
 */
public final class InMemoryColumns implements TableSource {
  public static final String NAME = "the data";

  private static final JsonFactory JSON =
      JsonFactory.builder().enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS).build();

  private final List<Field> fields = new ArrayList<>();

  /** From JSON that lists equally long columns, each as [heading, role, [cell, ...]]. */
  public InMemoryColumns(byte[] json) {
    try (JsonParser parser = JSON.createParser(json)) {
      parser.nextToken();
      while (parser.nextToken() == JsonToken.START_ARRAY) {
        String heading = parser.nextTextValue();
        Field.Role role = Field.Role.valueOf(parser.nextTextValue());
        fields.add(new Field(heading.strip(), cells(parser).column(0)).as(role));
        parser.nextToken();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Grid cells(JsonParser parser) throws IOException {
    var grid = new Grid();
    parser.nextToken();
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      JsonRows.putScalar(parser, grid, 0);
      grid.endRow(grid.rows() + 1);
    }
    return grid;
  }

  @Override
  public Table table(ReadOptions options) {
    if (options.hasAny(Setting.SHEET)) {
      throw options.fault(
          "%s chooses a table of a file, and has no use here. Drop it.", Setting.SHEET);
    }
    int rows = fields.get(0).cells().size();
    FileContent.checkRows(NAME, rows, options);
    return new Table(
        new Table.Source(NAME, options, List.of()),
        fields,
        IntStream.rangeClosed(1, rows).toArray(),
        new LineAccount("row"));
  }

  @Override
  public void close() {}
}
