package org.changebound.input.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.BufferedReader;
import java.io.FilterReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.regex.Pattern;
import org.changebound.base.TextFile;
import org.jspecify.annotations.Nullable;

/** A file as text, however it was saved, with every line ended by a bare line feed. */
final class TextInput {
  private static final int HEAD_BYTES = 1 << 18;
  private static final int SAMPLE_LINES = 300;
  private static final Pattern SPREADSHEET_ERROR =
      Pattern.compile("#(N/A|NV|NUM!|DIV/0!|VALUE!|REF!|NAME\\?)");
  // QDP files mix commands with their data.
  private static final Pattern QDP_COMMAND =
      Pattern.compile("(?i)READ( [ST]ERR|$)|SKIP( (ON|OFF|SING|DOUB)|$)|@\\S+\\.pco");

  private final InputBytes input;
  private final @Nullable Charset wide;
  // Text that was converted to Windows line ends twice has CR CR LF; the extra CR is dropped.
  private final boolean dropsReturns;
  private final List<String> sample;
  private @Nullable Survey survey;

  /**
   * What only the whole file can tell.
   *
   * @param linesWithDigits but for those that start as comments or with a space
   */
  record Survey(Charset charset, boolean hasQuotes, int linesWithDigits, char last) {}

  TextInput(InputBytes input) {
    this.input = input;
    byte[] bytes = input.peek(0, HEAD_BYTES).getBytes(ISO_8859_1);
    wide = TextFile.wideCharset(bytes).orElse(null);
    String raw = new String(bytes, requireNonNullElse(wide, UTF_8)).replace("\uFEFF", "");
    dropsReturns = raw.contains("\r\r\n");
    String head = raw.indexOf('\0') < 0 ? raw : "";
    List<String> lines = head.lines().filter(line -> !line.isBlank()).toList();
    lines =
        input.size() > HEAD_BYTES && lines.size() > 1 ? lines.subList(0, lines.size() - 1) : lines;
    List<String> unmarked =
        lines.stream().filter(line -> !isMarked(line.strip())).limit(SAMPLE_LINES).toList();
    sample =
        unmarked.size() > 1 || lines.size() < 10
            ? unmarked
            : lines.stream().limit(SAMPLE_LINES).toList();
  }

  /** Whether a text starts as comments do. It may be data all the same. */
  static boolean isMarked(String text) {
    return switch (text.isEmpty() ? ' ' : text.charAt(0)) {
      case '#' -> !SPREADSHEET_ERROR.matcher(text).lookingAt();
      case '!' -> true;
      case '`', '/', '%' ->
          text.startsWith("```")
              || text.startsWith("//")
              || text.startsWith("% ")
              || text.equals("%");
      default -> false;
    };
  }

  static boolean isCommand(String line) {
    return QDP_COMMAND.matcher(line).lookingAt();
  }

  /** The first lines that are neither blank nor marked as comments; none if it is no text. */
  List<String> sample() {
    return sample;
  }

  Survey survey() throws IOException {
    if (survey == null) {
      try {
        survey = survey(requireNonNullElse(wide, UTF_8));
      } catch (CharacterCodingException notUtf8) {
        survey = survey(Charset.forName("windows-1252"));
      }
    }
    return survey;
  }

  private Survey survey(Charset charset) throws IOException {
    boolean hasQuotes = false;
    int lines = 0;
    boolean counted = false;
    char last = '\n';
    char[] chars = new char[1 << 16];
    try (Reader in =
        charset.equals(UTF_8)
            ? new InputStreamReader(input.open(), UTF_8.newDecoder())
            : new InputStreamReader(input.open(), charset)) {
      for (int length = in.read(chars); length > 0; length = in.read(chars)) {
        var part = new String(chars, 0, length);
        if (part.indexOf('\0') >= 0) {
          throw TextFile.notText(input.name());
        }
        hasQuotes |= part.indexOf('"') >= 0;
        for (int at = 0; at < length; at++) {
          char next = chars[at];
          if (last == '\n' || last == '\r') {
            counted = next <= '!' || next == '#';
          }
          if (!counted && next >= '0' && next <= '9') {
            counted = true;
            lines++;
          }
          last = next == ' ' && last != '\n' && last != '\r' ? last : next;
        }
      }
    }
    return new Survey(charset, hasQuotes, lines, last == '\r' || last == '\u001A' ? '\n' : last);
  }

  /** For a pass that takes the progress from one share of the work to another. */
  BufferedReader open(double from, double to) throws IOException {
    return new BufferedReader(
        new FilterReader(new InputStreamReader(input.open(from, to), survey().charset)) {
          private boolean afterReturn;

          @Override
          public int read(char[] chars, int offset, int wanted) throws IOException {
            int end = offset;
            while (end == offset) {
              int length = in.read(chars, offset, wanted);
              if (length <= 0) {
                return length;
              }
              for (int at = offset; at < offset + length; at++) {
                char next = chars[at];
                if (!isDropped(next)) {
                  chars[end++] = next == '\r' ? '\n' : next;
                }
                afterReturn = next == '\r' && !dropsReturns;
              }
            }
            return end - offset;
          }

          private boolean isDropped(char next) {
            return next < ' '
                ? next == '\u001A'
                    || (next == '\n' && afterReturn)
                    || (next == '\r' && dropsReturns)
                : next == '\uFEFF';
          }
        },
        1 << 16);
  }
}
