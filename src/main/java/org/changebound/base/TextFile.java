package org.changebound.base;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/** Reads text however it was saved: UTF-8, UTF-16, UTF-32 or Windows-1252, any line ending. */
public final class TextFile {
  private TextFile() {}

  public static String read(Path file, int maxMebibytes) {
    if (Files.isDirectory(file)) {
      throw new InputException(file + " is a directory; name a file.");
    }
    try (InputStream in = Files.newInputStream(file)) {
      return read(in, file.toString(), maxMebibytes);
    } catch (IOException e) {
      throw new InputException(
          "cannot read " + file + ": " + ErrorMessages.describe(e) + ". Check the path.");
    }
  }

  private static String read(InputStream in, String name, int maxMebibytes) throws IOException {
    byte[] bytes = in.readNBytes(maxMebibytes << 20);
    if (in.read() >= 0) {
      throw new InputException(
          name + " is larger than the limit of " + maxMebibytes + " MiB. Is it the right file?");
    }
    return decode(bytes, name);
  }

  /** Returns the text with no byte-order mark, and every line ended by a bare line feed. */
  private static String decode(byte[] bytes, String name) {
    String text = decode(bytes).replace("\uFEFF", "").replace("\u001A", "");
    if (text.indexOf('\0') >= 0) {
      throw notText(name);
    }
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', '\n');
  }

  /** UTF-16 or UTF-32, if the first bytes show one of them. */
  public static Optional<Charset> wideCharset(byte[] head) {
    if (startsWith(head, 0xFF, 0xFE, 0, 0) || startsWith(head, 0, 0, 0xFE, 0xFF)) {
      return Optional.of(Charset.forName("UTF-32"));
    }
    if (startsWith(head, 0xFF, 0xFE) || startsWith(head, 0xFE, 0xFF)) {
      return Optional.of(StandardCharsets.UTF_16);
    }
    if (mostlyZeroAt(head, 1)) {
      return Optional.of(StandardCharsets.UTF_16LE);
    }
    return mostlyZeroAt(head, 0) ? Optional.of(StandardCharsets.UTF_16BE) : Optional.empty();
  }

  public static InputException notText(String name) {
    return new InputException(
        name + " is not text. Unpack an archive first; export a spreadsheet as CSV.");
  }

  private static String decode(byte[] bytes) {
    Optional<Charset> wide = wideCharset(bytes);
    if (wide.isPresent()) {
      return new String(bytes, wide.get());
    }
    // Checked afterwards, as a strict decoder would hold the text twice over.
    String text = new String(bytes, UTF_8);
    boolean valid = text.indexOf('\uFFFD') < 0 || Arrays.equals(text.getBytes(UTF_8), bytes);
    return valid ? text : new String(bytes, Charset.forName("windows-1252"));
  }

  private static boolean startsWith(byte[] bytes, int... mark) {
    return bytes.length >= mark.length
        && IntStream.range(0, mark.length).allMatch(i -> (bytes[i] & 0xFF) == mark[i]);
  }

  /** UTF-16 without a mark shows as a zero in every other byte. */
  private static boolean mostlyZeroAt(byte[] bytes, int parity) {
    int pairs = Math.min(bytes.length / 2, 512);
    return 2 * IntStream.range(0, pairs).filter(i -> bytes[2 * i + parity] == 0).count() > pairs;
  }
}
