package org.changebound.segment.series;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.changebound.base.PlainCaller;
import org.changebound.base.Setting;
import org.changebound.input.table.ReadOptions;

/** Reads text or bytes as a user's file. */
public final class Reads {
  private Reads() {}

  public static ReadOptions options(Setting.Choice... choices) {
    return new ReadOptions(List.of(choices), new PlainCaller());
  }

  public static CountSeries text(String text, Setting.Choice... choices) {
    return bytes(text.getBytes(UTF_8), choices);
  }

  public static CountSeries bytes(byte[] bytes, Setting.Choice... choices) {
    return inFile(bytes, file -> SeriesFile.read(file, options(choices), share -> {}));
  }

  public static <T> T inFile(byte[] bytes, Function<Path, T> read) {
    try {
      Path file = Files.write(Files.createTempFile("series", ""), bytes);
      try {
        return read.apply(file);
      } finally {
        Files.delete(file);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static List<String> labels(CountSeries series) {
    return IntStream.rangeClosed(1, series.data().rows()).mapToObj(series::label).toList();
  }
}
