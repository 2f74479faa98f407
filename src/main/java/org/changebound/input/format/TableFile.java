package org.changebound.input.format;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import org.changebound.base.ErrorMessages;
import org.changebound.base.InputException;
import org.changebound.base.Setting;
import org.changebound.input.table.ReadOptions;
import org.changebound.input.table.Table;
import org.jspecify.annotations.Nullable;

/** A user's file, whose format is told by its content and never by its name. */
public final class TableFile implements TableSource {

  // The lambdas delay loading a binary format's library until a file has its signature.
  private static final List<Format> FORMATS =
      List.of(
          new DelimitedText(),
          new LogLines(),
          new JsonText(),
          new BinaryFormat(
              "SIMPLE  =", "FITS file", "Fetch it again", content -> FitsFile.read(content)),
          new BinaryFormat(
              "PK\u0003\u0004",
              "workbook or zip archive",
              "Save it again, or export it as CSV",
              content -> Workbook.read(content)),
          new ForeignFormat());

  private final InputBytes input;
  private final TextInput text;
  private @Nullable Table last;

  private TableFile(InputBytes input) {
    this.input = input;
    text = new TextInput(input);
  }

  /** The name "-" stands for standard input. The progress gets shares from 0 to 1. */
  public static TableFile open(Path file, DoubleConsumer progress) {
    String name = nameOf(file);
    if (Files.isDirectory(file)) {
      throw new InputException(file + " is a directory; name a file.");
    }
    try {
      InputBytes input =
          file.toString().equals("-")
              ? InputBytes.of(System.in, name, name, progress)
              : InputBytes.of(file, name, progress);
      if (!input.peek(0, 2).equals("\u001F\u008B")) {
        return new TableFile(input);
      }
      try (input) {
        return new TableFile(Gzip.unpack(input, progress));
      }
    } catch (IOException | UncheckedIOException e) {
      throw unreadable(name, e);
    }
  }

  /** A table that is taken as it stands, for a command that has no options to read it by. */
  public static Table plain(Path file) {
    try (TableFile opened = open(file, share -> {})) {
      return opened.table(ReadOptions.NONE);
    }
  }

  public static String nameOf(Path file) {
    return file.toString().equals("-") ? "standard input" : file.toString();
  }

  /** The file is parsed again only for options that change what its cells are. */
  @Override
  public Table table(ReadOptions options) {
    if (last == null || !options.agreesWith(last.options(), Setting.SHEET, Setting.TIME_FORMAT)) {
      last = null;
      last = parse(new FileContent(input, text, options));
    }
    return last.under(options);
  }

  private Table parse(FileContent content) {
    try {
      Table table =
          FORMATS.stream()
              .map(format -> Map.entry(format, format.fit(content)))
              .max(Map.Entry.comparingByValue())
              .orElseThrow()
              .getKey()
              .read(content);
      content.checkRows(table.size());
      if (table.size() == 0) {
        throw content
            .options()
            .fault(
                "%s holds no numbers, and no times in a form that is known. It should have one row of data on each line; for other time stamps, give their %s.",
                input.name(), Setting.TIME_FORMAT);
      }
      return table;
    } catch (IOException | UncheckedIOException e) {
      throw unreadable(input.name(), e);
    }
  }

  private static InputException unreadable(String name, Exception failure) {
    Throwable cause =
        failure instanceof UncheckedIOException ? requireNonNull(failure.getCause()) : failure;
    return new InputException(
        "cannot read %s: %s. Check the path.".formatted(name, ErrorMessages.describe(cause)));
  }

  @Override
  public void close() {
    try {
      input.close();
    } catch (IOException e) {
      throw unreadable(input.name(), e);
    }
  }
}
