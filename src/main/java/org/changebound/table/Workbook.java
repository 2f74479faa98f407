package org.changebound.table;

import static org.changebound.base.Setting.SHEET;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.changebound.base.Causes;
import org.changebound.base.InputException;
import org.changebound.base.Text;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ExcelReaderException;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** Reads one sheet of an xlsx workbook, and refuses any other zip archive by name. */
final class Workbook {
  // Excel's built-in formats for dates and times, which a file does not spell out.
  private static final Set<Integer> TIME_FORMATS =
      Set.of(14, 15, 16, 17, 18, 19, 20, 21, 22, 45, 46, 47);

  private Workbook() {}

  static Table read(byte[] bytes, String name, ReadOptions options) {
    try {
      boolean styled = entries(bytes, name).contains("xl/styles.xml");
      try (var book =
          new ReadableWorkbook(new ByteArrayInputStream(bytes), new ReadingOptions(styled, true))) {
        return TableLayout.of(
            chosen(book, name, options.value(SHEET).orElse(null)), ',', "", name, options);
      }
    } catch (IOException
        | ExcelReaderException
        | UncheckedIOException
        | IllegalArgumentException
        | IllegalStateException e) {
      throw new InputException(
          name
              + " is a damaged zip archive or workbook: "
              + Causes.describe(e)
              + ". Save it again, or export it as CSV.");
    }
  }

  /** Unpacks everything once without keeping it, since an archive's own sizes can lie. */
  private static Set<String> entries(byte[] bytes, String name) throws IOException {
    Set<String> entries = new HashSet<>();
    try (var zip =
        ZipFile.builder().setSeekableByteChannel(new SeekableInMemoryByteChannel(bytes)).get()) {
      byte[] buffer = new byte[1 << 16];
      long size = 0;
      for (var entry : Collections.list(zip.getEntries())) {
        entries.add(entry.getName());
        try (InputStream in = zip.getInputStream(entry)) {
          for (int read = 0; read >= 0; read = in.read(buffer)) {
            size += read;
            BoundedBytes.check(size, name + ", unpacked,");
          }
        }
      }
    }
    if (!entries.contains("xl/workbook.xml")) {
      String what =
          entries.contains("content.xml")
              ? "an OpenDocument file (ods)"
              : entries.contains("xl/workbook.bin")
                  ? "a binary workbook (xlsb)"
                  : entries.stream().allMatch(entry -> entry.endsWith(".npy"))
                      ? "a NumPy archive (npz)"
                      : "a zip archive";
      throw new InputException(
          name
              + " is "
              + what
              + ", which changebound does not read. Unpack it, or save the table as xlsx or CSV.");
    }
    return entries;
  }

  private static List<Row> chosen(ReadableWorkbook book, String name, @Nullable String wanted)
      throws IOException {
    Map<String, List<Row>> sheets = new LinkedHashMap<>();
    for (Sheet sheet : book.getSheets().toList()) {
      if (wanted == null
          ? sheet.getVisibility() == SheetVisibility.VISIBLE
          : sheet.getName().equalsIgnoreCase(wanted)) {
        try (var rows = sheet.openStream()) {
          sheets.put(
              sheet.getName(),
              rows.map(
                      row ->
                          Row.of(
                              row.getRowNum(),
                              row.stream()
                                  .map(cell -> cell == null ? "" : text(cell, book.isDate1904()))
                                  .toList()))
                  .toList());
        }
      }
    }
    if (wanted != null && sheets.isEmpty()) {
      throw new InputException(
          "--sheet: %s has no sheet '%s'. %s"
              .formatted(
                  name,
                  wanted,
                  Text.suggest(wanted, book.getSheets().map(Sheet::getName).toList())));
    }
    sheets
        .values()
        .removeIf(rows -> rows.stream().filter(TableLayout::hasValue).findAny().isEmpty());
    if (sheets.size() > 1) {
      throw new InputException(
          "%s has several sheets with data. Choose one with %s."
              .formatted(
                  name,
                  sheets.keySet().stream()
                      .map(sheet -> "--sheet " + Text.shellWord(sheet))
                      .collect(Collectors.joining(" or "))));
    }
    return sheets.values().stream().findFirst().orElse(List.of());
  }

  private static String text(Cell cell, boolean from1904) {
    if (cell.getType() == CellType.ERROR) {
      return cell.getRawValue() == null ? "#VALUE!" : cell.getRawValue();
    }
    if (!(cell.getValue() instanceof BigDecimal number)) {
      return cell.getValue() == null ? "" : cell.getValue().toString();
    }
    String format =
        Objects.requireNonNullElse(cell.getDataFormatString(), "")
            .replaceAll(
                "\"[^\"]*\"|\\\\.|\\[[^]hms]*]|\\[\\$[^]]*]|(?i)general|\\[(white|magenta)]", "");
    if (!(format.matches("(?i).*[dmyhs].*")
        || (cell.getDataFormatId() != null && TIME_FORMATS.contains(cell.getDataFormatId())))) {
      return Text.plain(number.doubleValue());
    }
    LocalDateTime time =
        (from1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, 30))
            .atStartOfDay()
            .plus(Math.round(number.doubleValue() * Times.DAY * 1000), ChronoUnit.MILLIS);
    if (number.doubleValue() < 1) {
      return time.toLocalTime().toString();
    }
    return time.toLocalTime().equals(LocalTime.MIDNIGHT) && !format.matches("(?i).*h.*")
        ? time.toLocalDate().toString()
        : time.toString().replace('T', ' ');
  }
}
