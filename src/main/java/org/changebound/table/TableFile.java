package org.changebound.table;

import static org.changebound.base.Setting.SHEET;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Function;
import java.util.zip.GZIPInputStream;
import org.changebound.base.Causes;
import org.changebound.base.InputException;
import org.changebound.base.TextFile;

/** Reads a file of any known format, which is told by its content and never by its name. */
public final class TableFile {
  private TableFile() {}

  /** A table that is taken as it stands, for a command that has no options to read it by. */
  public static Table plain(Path file) {
    return read(bytes(file), nameOf(file), ReadOptions.NONE);
  }

  /** Reads the file once, and gives its table under any options. "-" is standard input. */
  public static Function<ReadOptions, Table> reader(Path file) {
    byte[] bytes = bytes(file);
    return options -> read(bytes, nameOf(file), options);
  }

  private static byte[] bytes(Path file) {
    String name = nameOf(file);
    if (Files.isDirectory(file)) {
      throw new InputException(file + " is a directory; name a file.");
    }
    try {
      if (file.toString().equals("-")) {
        return BoundedBytes.of(System.in, name);
      }
      return BoundedBytes.of(file);
    } catch (IOException e) {
      throw new InputException(
          "cannot read " + name + ": " + Causes.describe(e) + ". Check the path.");
    }
  }

  public static String nameOf(Path file) {
    return file.toString().equals("-") ? "standard input" : file.toString();
  }

  public static Table read(byte[] bytes, String name, ReadOptions options) {
    Table table =
        switch (FileFormat.of(bytes, name)) {
          case GZIP -> unpacked(bytes, name, options);
          case FITS -> FitsTable.read(bytes, name, options);
          case ZIP -> Workbook.read(bytes, name, options);
          case TEXT -> text(TextFile.decode(bytes, name), name, options);
        };
    if (table.size() == 0) {
      throw new InputException(
          name + " holds no numbers. It should have one row of data on each line.");
    }
    return table;
  }

  private static Table unpacked(byte[] bytes, String name, ReadOptions options) {
    byte[] content;
    try (var in = new GZIPInputStream(new ByteArrayInputStream(bytes), 1 << 16)) {
      content = BoundedBytes.of(in, name + ", unpacked,");
    } catch (IOException e) {
      throw new InputException(
          name
              + " is a damaged or unfinished gzip file: "
              + Causes.describe(e)
              + ". Fetch it again.");
    }
    if (FileFormat.of(content, name) == FileFormat.GZIP) {
      throw new InputException(name + " is packed with gzip twice. Unpack it once first.");
    }
    return read(content, name, options);
  }

  private static Table text(String text, String name, ReadOptions options) {
    if (options.hasAny(SHEET)) {
      throw new InputException(
          "--sheet is for workbooks and FITS files, but " + name + " is text. Drop it.");
    }
    var lines = new CommentedText(text);
    if (LogLines.isLog(lines.bare())) {
      return LogLines.read(lines.bare(), name, options);
    }
    if (JsonTable.isJson(lines.bare())) {
      return JsonTable.read(lines.bare(), name, options);
    }
    var delimited = new DelimitedText(lines.bare(), name);
    return TableLayout.of(
        delimited.rows(), delimited.separator(), lines.lastOpeningComment(), name, options);
  }
}
