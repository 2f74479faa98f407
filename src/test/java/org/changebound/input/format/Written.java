package org.changebound.input.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Writes tables as other programs do, from their specifications and with none of our code. */
public final class Written {
  private Written() {}

  /** A number that a workbook shows in one of {@link #STYLES}. */
  public record Styled(double number, String code) {}

  /** A workbook's cell, as XML that follows its address. */
  public record Raw(String xml) {}

  private static final List<String> STYLES =
      List.of(
          "General",
          "yyyy\\-mm\\-dd",
          "[$-409]m/d/yy\\ h:mm\\ AM/PM;@",
          "[h]:mm:ss",
          "#,##0\\ &quot;hits&quot;;[Red]0");

  public static Styled date(double serial) {
    return new Styled(serial, STYLES.get(1));
  }

  public static Styled dateTime(double serial) {
    return new Styled(serial, STYLES.get(2));
  }

  public static Styled elapsed(double days) {
    return new Styled(days, STYLES.get(3));
  }

  public static Styled hits(double count) {
    return new Styled(count, STYLES.get(4));
  }

  public static byte[] gzip(byte[] bytes) {
    var packed = new ByteArrayOutputStream();
    try (var out = new GZIPOutputStream(packed)) {
      out.write(bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return packed.toByteArray();
  }

  /** The settings go into the workbook's part, and the tail after the sheet's rows. */
  public static byte[] xlsx(List<List<?>> rows, String settings, String tail) {
    List<String> strings = new ArrayList<>();
    var sheet = new StringBuilder("<worksheet><sheetData>");
    for (int row = 1; row <= rows.size(); row++) {
      sheet.append("<row r='").append(row).append("'>");
      char column = 'A';
      for (Object cell : rows.get(row - 1)) {
        sheet
            .append("<c r='")
            .append(column++)
            .append(row)
            .append("'")
            .append(cell(cell, strings))
            .append("</c>");
      }
      sheet.append("</row>");
    }
    Map<String, String> parts = new TreeMap<>();
    parts.put(
        "xl/workbook.xml",
        "<workbook xmlns:r='r'>"
            + settings
            + "<sheets><sheet name='data' sheetId='1' r:id='a'/></sheets></workbook>");
    parts.put(
        "xl/_rels/workbook.xml.rels",
        "<Relationships><Relationship Id='a' Type='x/worksheet' Target='/xl/worksheets/one.xml'/><Relationship Id='b' Type='x/styles' Target='styles.xml'/>"
            + "<Relationship Id='c' Type='x/sharedStrings' Target='sharedStrings.xml'/></Relationships>");
    parts.put("xl/worksheets/one.xml", sheet + "</sheetData>" + tail + "</worksheet>");
    parts.put(
        "xl/sharedStrings.xml",
        strings.stream()
            .map(text -> "<si><r><t>" + text + "</t></r><rPh><t>9</t></rPh></si>")
            .collect(Collectors.joining("", "<sst>", "</sst>")));
    parts.put(
        "xl/styles.xml",
        "<styleSheet><numFmts>"
            + styles(
                i -> "<numFmt numFmtId='" + (164 + i) + "' formatCode='" + STYLES.get(i) + "'/>")
            + "</numFmts><cellStyleXfs><xf numFmtId='14'/></cellStyleXfs><cellXfs>"
            + styles(i -> "<xf numFmtId='" + (164 + i) + "'/>")
            + "</cellXfs></styleSheet>");
    var bytes = new ByteArrayOutputStream();
    try (var zip = new ZipOutputStream(bytes)) {
      for (var part : parts.entrySet()) {
        var entry = new ZipEntry(part.getKey());
        entry.setTimeLocal(LocalDateTime.of(2020, 1, 1, 0, 0));
        zip.putNextEntry(entry);
        zip.write(part.getValue().getBytes(UTF_8));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private static String styles(IntFunction<String> each) {
    return IntStream.range(0, STYLES.size()).mapToObj(each).collect(Collectors.joining());
  }

  private static String cell(Object cell, List<String> strings) {
    if (cell instanceof Raw raw) {
      return raw.xml;
    }
    if (cell instanceof Styled styled) {
      return " s='" + STYLES.indexOf(styled.code) + "'><v>" + styled.number + "</v>";
    }
    if (cell instanceof String text && !text.isEmpty()) {
      strings.add(text);
      return " t='s'><v>" + (strings.size() - 1) + "</v>";
    }
    return cell instanceof Number ? "><v>" + cell + "</v>" : ">";
  }

  public static byte[] fits(byte[]... tables) {
    var file = new ByteArrayOutputStream();
    file.writeBytes(header("SIMPLE=T BITPIX=8 NAXIS=0 EXTEND=T"));
    Stream.of(tables).forEach(file::writeBytes);
    return file.toByteArray();
  }

  /**
   * A binary table. Columns are as in "TIME:D COUNTS:3J", and cards as in "TIMEDEL=1 TUNIT1='s'".
   * Each row has its numbers in turn.
   */
  public static byte[] table(
      String name, String columns, String cards, int rows, IntFunction<double[]> row) {
    var forms = new StringBuilder();
    var own = new StringBuilder();
    List<MatchResult> parts =
        Pattern.compile("(\\w+):(\\d?)([DEJK])").matcher(columns).results().toList();
    for (int i = 0; i < parts.size(); i++) {
      MatchResult part = parts.get(i);
      forms.append(
          part.group(3).repeat(part.group(2).isEmpty() ? 1 : Integer.parseInt(part.group(2))));
      own.append(
          " TTYPE%1$s='%2$s' TFORM%1$s='%3$s'"
              .formatted(i + 1, part.group(1), part.group(2) + part.group(3)));
    }
    int width = forms.chars().map(form -> form == 'D' || form == 'K' ? 8 : 4).sum();
    byte[] header =
        header(
            "XTENSION='BINTABLE' BITPIX=8 NAXIS=2 NAXIS1=%s NAXIS2=%s PCOUNT=0 GCOUNT=1 TFIELDS=%s%s EXTNAME='%s' %s"
                .formatted(width, rows, parts.size(), own, name, cards));
    ByteBuffer bytes =
        ByteBuffer.allocate(header.length + (width * rows + 2879) / 2880 * 2880).put(header);
    for (int at = 0; at < rows; at++) {
      double[] numbers = row.apply(at);
      for (int i = 0; i < numbers.length; i++) {
        switch (forms.charAt(i)) {
          case 'D' -> bytes.putDouble(numbers[i]);
          case 'E' -> bytes.putFloat((float) numbers[i]);
          case 'J' -> bytes.putInt((int) numbers[i]);
          default -> bytes.putLong((long) numbers[i] + Long.MIN_VALUE);
        }
      }
    }
    return bytes.array();
  }

  public static byte[] goodTimes(String cards, double... edges) {
    return table(
        "GTI",
        "START:D STOP:D",
        cards,
        edges.length / 2,
        row -> Arrays.copyOfRange(edges, 2 * row, 2 * row + 2));
  }

  private static byte[] header(String cards) {
    String text =
        Stream.of(cards.strip().split(" +"))
                .map(card -> card.split("=", 2))
                .map(
                    card ->
                        String.format(
                            "%-80s",
                            String.format(
                                card[1].startsWith("'") ? "%-8s= %s" : "%-8s= %20s",
                                card[0],
                                card[1])))
                .collect(Collectors.joining())
            + "END";
    return (text + " ".repeat(Math.floorMod(-text.length(), 2880))).getBytes(ISO_8859_1);
  }
}
