package org.changebound.input.format;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.changebound.base.Setting;
import org.changebound.input.table.AmbiguousInputException;
import org.changebound.input.table.CellKinds;
import org.changebound.input.table.Column;
import org.changebound.input.table.LineAccount;
import org.changebound.input.table.ReadOptions;
import org.changebound.input.table.Suggestion;
import org.changebound.input.table.Table;
import org.changebound.text.Text;

/** Finds the tables on a sheet, which blank lines and new headers part, and chooses one. */
final class Layout {
  // A table with so many times the rows of any other is the file's data.
  private static final int CLEARLY_LONGER = 5;

  private final Sheet sheet;
  private final SheetRows rows;

  /** Rows from one up to another, and how much data they hold. */
  private record Stretch(int from, int to, double weight) {}

  private Layout(Sheet sheet, CellKinds kinds) {
    this.sheet = sheet;
    rows = new SheetRows(sheet.grid(), kinds);
  }

  /**
   * The chosen table, with every other line in its account.
   *
   * @param prefix what stands before a table's number in the option that names it
   * @param endsInCell whether the file ends without a line break or a separator
   */
  static Table table(
      Sheet sheet, FileContent content, char separator, boolean endsInCell, String prefix) {
    var layout = new Layout(sheet, CellKinds.of(content.options()));
    List<Stretch> tables = layout.tables();
    Stretch chosen = layout.choose(tables, content, prefix);
    List<String> warnings = sheet.warnings();
    for (Stretch other : tables) {
      if (!other.equals(chosen)) {
        boolean title = other.weight < 1 && other.from == 0;
        var reason = title ? LineAccount.Reason.TITLE : LineAccount.Reason.OTHER_TABLE;
        sheet.account().leaveOut(reason, other.to - other.from, layout.rows.line(other.from));
      }
    }
    if (tables.stream().filter(table -> table.weight >= 1).count() > 1
        && wanted(content.options(), prefix).isEmpty()) {
      warnings.add(
          content
              .options()
              .say(
                  "The file holds %s. The longest was read; name another by its number, as in %s.",
                  Text.count(tables.size(), "table"),
                  Setting.SHEET.of(prefix + (tables.indexOf(chosen) == 0 ? 2 : 1))));
    }
    var source =
        new Table.Source(
            content.name(), separator, content.options(), Table.Declared.NOTHING, warnings);
    return new TableBlock(sheet, layout.rows, chosen.from, chosen.to, source)
        .table(endsInCell && chosen.to == layout.rows.size());
  }

  private List<Stretch> tables() {
    List<Stretch> tables = new ArrayList<>();
    int from = 0;
    int firstValued = -1;
    boolean parted = false;
    for (int row = 0; row < rows.size(); row++) {
      parted |= sheet.afterBlank().get(row);
      if (firstValued >= 0 && rows.startsWithDigit(row)) {
        parted = false;
      } else if (rows.width(row) == 0 || rows.isMarked(row)) {
        parted = true;
      } else if (firstValued < 0) {
        firstValued = rows.hasValue(row) ? row : -1;
        parted = false;
      } else if (parted && startsTable(row, firstValued)) {
        tables.add(stretch(from, row, firstValued));
        from = row;
        firstValued = -1;
      } else {
        // A title may stand between the gap and the next header.
        parted = parted && !rows.hasValue(row);
      }
    }
    tables.add(stretch(from, rows.size(), firstValued));
    return tables;
  }

  /** A wider header of times; or one of words, with at least two rows of values under it. */
  private boolean startsTable(int row, int firstValued) {
    if (rows.width(row) > rows.width(firstValued) + 1 && Header.namesTimes(rows, row)) {
      return true;
    }
    return row + 2 < rows.size()
        && rows.kinds(row).stream().noneMatch(rows::isValue)
        && rows.kind(row, rows.width(row) - 1) != Column.Type.EMPTY
        && rows.hasValue(row + 1)
        && rows.hasValue(row + 2)
        && rows.width(row) >= rows.width(row + 1)
        && !(firstValued > 0 && rows.areAlike(row, firstValued - 1));
  }

  /** A few names with their values above the data are its description, and no table. */
  private Stretch stretch(int from, int to, int firstValued) {
    boolean describes =
        from == 0
            && firstValued >= 0
            && to - firstValued < 200
            && to < rows.size()
            && (firstValued == 0
                || to - firstValued < 2
                || rows.width(firstValued - 1) < Math.max(2, rows.width(firstValued)))
            && !rows.isValue(rows.kind(firstValued, 0));
    return new Stretch(
        from,
        to,
        firstValued < 0 || describes
            ? 0
            : (double) IntStream.range(firstValued, to).filter(row -> rows.width(row) > 0).count());
  }

  private static Optional<String> wanted(ReadOptions options, String prefix) {
    return options
        .value(Setting.SHEET)
        .filter(name -> name.regionMatches(true, 0, prefix, 0, prefix.length()))
        .map(name -> name.substring(prefix.length()));
  }

  private Stretch choose(List<Stretch> tables, FileContent content, String prefix) {
    ReadOptions options = content.options();
    String wanted = wanted(options, prefix).orElse(null);
    if (wanted != null) {
      if (!wanted.matches("[1-9]\\d{0,8}") || Integer.parseInt(wanted) > tables.size()) {
        throw options.fault(
            "%s names a table here by its number, and %s has %s. Correct it, or drop it.",
            Setting.SHEET, content.name(), Text.count(tables.size(), "table"));
      }
      return tables.get(Integer.parseInt(wanted) - 1);
    }
    List<Stretch> ranked =
        tables.stream().sorted(Comparator.comparingDouble(table -> -table.weight)).toList();
    if (ranked.size() == 1 || ranked.get(0).weight >= CLEARLY_LONGER * ranked.get(1).weight) {
      return ranked.get(0);
    }
    List<Suggestion> each = new ArrayList<>();
    for (var table : ranked.subList(0, Math.min(10, ranked.size()))) {
      String from = "The table from " + sheet.account().noun() + " " + rows.line(table.from);
      each.add(Suggestion.of(from, Setting.SHEET.of(prefix + (tables.indexOf(table) + 1))));
    }
    String count = Text.count(tables.size(), "table");
    throw new AmbiguousInputException(
        content.name() + " holds " + count + ", one under the other.", each);
  }
}
