package org.changebound.segment.series;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.changebound.base.Setting.SHEET;
import static org.changebound.base.Setting.SUM;
import static org.changebound.base.Setting.WHERE;

import java.nio.charset.Charset;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.changebound.base.Setting;
import org.changebound.input.format.Written;

/**
 * A drawn series in one of the forms that the manual lists.
 *
 * @param whole whether the format shows a cut, so that a cut file must stop
 * @param lines how many it has as text; 0 for other formats
 * @param choices what the user has to say, as the manual tells
 */
record Saved(String name, byte[] bytes, boolean whole, int lines, List<Setting.Choice> choices) {
  private static final LocalDateTime EXCEL_START = LocalDateTime.of(1899, 12, 30, 0, 0);

  static Saved text(String name, String text, Setting.Choice... choices) {
    return new Saved(
        name, text.getBytes(UTF_8), false, (int) text.lines().count(), List.of(choices));
  }

  static Saved sealed(String name, byte[] bytes, Setting.Choice... choices) {
    return new Saved(name, bytes, true, 0, List.of(choices));
  }

  CountSeries read(byte[] content) {
    return Reads.bytes(content, choices.toArray(Setting.Choice[]::new));
  }

  @Override
  public String toString() {
    return name;
  }

  private Saved encoded(String charset, String mark, String lineEnd) {
    return new Saved(
        name + " in " + charset,
        (mark + new String(bytes, UTF_8).replace("\n", lineEnd)).getBytes(Charset.forName(charset)),
        false,
        lines,
        choices);
  }

  private Saved gzipped() {
    return new Saved(name + ", gzipped", Written.gzip(bytes), true, lines, choices);
  }

  /** Counts with their labels as text, in every layout of text and JSON. */
  static List<Saved> ofCounts(List<String> labels, long[] counts) {
    BiFunction<String, String, String> each =
        (form, between) ->
            IntStream.range(0, counts.length)
                .mapToObj(i -> String.format(Locale.ROOT, form, labels.get(i), counts[i], i))
                .collect(Collectors.joining(between));
    String rows = each.apply("\"%s\",%s", "\n") + "\n";
    Saved plain = text("CSV", "date,count\n" + rows);
    Saved semicolons = text("semicolons", "Größe;Anzahl\n" + each.apply("%s;%s,0\n", ""));
    String header = each.apply("\"%s\"", ",");
    String along = each.apply("%2$s", ",");
    Function<String, Saved> json =
        text -> sealed("JSON " + text.substring(0, 24), text.getBytes(UTF_8));
    return List.of(
        plain,
        plain.gzipped(),
        plain.encoded("UTF-8", "\uFEFF", "\r\n"),
        plain.encoded("UTF-16LE", "\uFEFF", "\r"),
        plain.encoded("UTF-32BE", "\uFEFF", "\n"),
        semicolons.encoded("windows-1252", "", "\r\r\n"),
        text("no header", rows),
        text("tabs", "n\ttags\ttime\n" + each.apply("%2$s\ta,b;c\t%1$s\n", "")),
        text("bars", "| time | n |\n|---|---|\n" + each.apply("| %s | %s |\n", "")),
        text("spaces", "# time n\n" + each.apply("  \"%s\"   %s\n", "")),
        text(
            "titles and totals",
            "Visits, by day\nSite,7\n\n# a \"comment\ndate,count\n"
                + rows
                + "Total,"
                + LongStream.of(counts).sum()
                + "\n\nSource: a survey\n"),
        text("marked names", "name,date,count\n" + each.apply("#%3$s x,\"%1$s\",%2$s\n", "")),
        text("units", "date,requests\n" + each.apply("\"%s\",%s hits\n", "")),
        text(
            "second table",
            "a,b\n" + "1,2\n2,5\n3,4\n".repeat(20) + "\ndate,count\n" + rows,
            SHEET.of(2)),
        text("one row", header + "\n" + along + "\n"),
        text(
            "across",
            "region," + header + "\nsouth," + each.apply("7", ",") + "\nnorth," + along + "\n",
            WHERE.of("region=north")),
        text(
            "across, summed",
            "region," + header + "\nsouth," + each.apply("0", ",") + "\nnorth," + along + "\n",
            SUM.on()),
        text(
            "long",
            "region,date,n\n" + each.apply("a,\"%1$s\",%2$s\nb,\"%1$s\",1\n", ""),
            WHERE.of("region!=b")),
        json.apply("[" + each.apply("{\"date\":\"%s\",\"n\":{\"count\":%s}}", ",") + "]"),
        json.apply("[" + each.apply("[\"%s\",%s.0]", ",\n") + "]"),
        json.apply("{\"count\":{" + each.apply("\"%s\":%s", ",") + "}}"),
        json.apply("{" + each.apply("\"%s\":{\"n\":%s}", ",") + "}"),
        json.apply(
            "{\"columns\":[\"n\"],\"index\":["
                + header
                + "],\"data\":["
                + each.apply("[%2$s]", ",")
                + "]}"),
        json.apply(
            "{\"schema\":{\"fields\":[]},\"data\":["
                + each.apply("{\"index\":\"%s\",\"n\":%s}", ",")
                + "]}"),
        json.apply(
            "{\"meta\":{\"id\":4},\"daily\":{\"time\":[" + header + "],\"n\":[" + along + "]}}"),
        text("JSON Lines", each.apply("{\"time\":\"%s\",\"n\":%s}\n", "")),
        sealed("xlsx of text", sheet(counts.length, i -> List.of(labels.get(i), counts[i]), "")));
  }

  /** Counts at even times, in the formats that have times of their own. */
  static List<Saved> ofCounts(LocalDateTime start, int seconds, long[] counts) {
    int rows = counts.length;
    long unix = start.toEpochSecond(ZoneOffset.UTC);
    IntToDoubleFunction serial =
        i ->
            (double) (ChronoUnit.SECONDS.between(EXCEL_START, start) + (long) i * seconds) / 86_400;
    String samples =
        IntStream.range(0, rows)
            .mapToObj(i -> "[" + (unix + (long) i * seconds) + ",\"" + counts[i] + "\"]")
            .collect(Collectors.joining(","));
    String bin = "TIMEDEL=" + seconds;
    Saved curve =
        sealed(
            "FITS counts",
            Written.fits(
                Written.table(
                    "RATE",
                    "TIME:D COUNTS:J",
                    bin,
                    rows,
                    i -> new double[] {(double) i * seconds, (double) counts[i]})));
    return List.of(
        text(
            "bare column",
            LongStream.of(counts).mapToObj(count -> count + "\n").collect(Collectors.joining())),
        text(
            "bare row",
            LongStream.of(counts)
                .mapToObj(Long::toString)
                .collect(Collectors.joining(" ", "", "\n"))),
        text(
            "QDP",
            IntStream.range(0, rows)
                .mapToObj(i -> i + " " + counts[i] + "\n")
                .collect(Collectors.joining("", "READ SERR 1\n! t n\n", ""))),
        sealed("JSON array", Arrays.toString(counts).getBytes(UTF_8)),
        sealed(
            "Prometheus",
            ("{\"status\":\"success\",\"data\":{\"resultType\":\"matrix\",\"result\":[{\"metric\":{\"code\":\"200\"},\"values\":["
                    + samples
                    + "]}]}}")
                .getBytes(UTF_8)),
        sealed(
            "xlsx",
            sheet(
                rows,
                i ->
                    List.of(
                        Written.dateTime(serial.applyAsDouble(i)),
                        Written.hits((double) counts[i])),
                "")),
        sealed(
            "xlsx from 1904",
            sheet(
                rows,
                i -> List.of(Written.date(serial.applyAsDouble(i) - 1462), counts[i]),
                "<workbookPr date1904='1'/>")),
        sealed(
            "xlsx elapsed",
            sheet(rows, i -> List.of(Written.elapsed(i * seconds / 86_400.0), counts[i]), "")),
        curve,
        curve.gzipped(),
        sealed(
            "FITS rates",
            Written.fits(
                Written.table(
                    "RATE",
                    "RATE:E FRACEXP:E",
                    bin + " TIMEZERO=5e8",
                    rows,
                    i -> new double[] {(double) counts[i] / seconds, 1}))),
        sealed(
            "FITS unsigned",
            Written.fits(
                Written.table(
                    "RATE",
                    "TIME:D COUNTS:2K",
                    "TUNIT1='ks' TZERO2=9223372036854775808",
                    rows,
                    i -> new double[] {i * seconds / 1000.0, 0, (double) counts[i]}))));
  }

  /** Events with their times as text. */
  static List<Saved> ofEvents(List<String> stamps, boolean inLogs) {
    Function<String, String> each =
        form ->
            IntStream.range(0, stamps.size())
                .mapToObj(i -> form.formatted(stamps.get(i), i * 37 % 101, " more".repeat(i % 3)))
                .collect(Collectors.joining());
    Saved log = text("log", each.apply("%1$s INFO request %2$s served%3$s\n"));
    return Stream.concat(
            Stream.of(
                text("times", each.apply("%s\n")),
                text("marks", "subject,time,id\n" + each.apply("\"#a,%3$s\",\"%1$s\",%2$s\n")),
                text("JSON Lines", each.apply("{\"time\":\"%s\",\"msg\":\"x\"}\n"))),
            !inLogs
                ? Stream.empty()
                : Stream.of(
                    log,
                    log.gzipped(),
                    text("access log", each.apply("10.0.0.%2$s - - [%1$s] \"GET /\" 200\n")),
                    text("level first", each.apply("WARN app %1$s took long%3$s\n  at a.b(C)\n")),
                    text("git log", each.apply("commit abc\nDate:   %1$s\n\n    a change\n"))))
        .toList();
  }

  private static byte[] sheet(int rows, IntFunction<List<?>> row, String settings) {
    return Written.xlsx(
        Stream.<List<?>>concat(
                Stream.of(List.of("time", "count")), IntStream.range(0, rows).mapToObj(row))
            .toList(),
        settings,
        "");
  }
}
