package org.changebound.table;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.changebound.base.Text;

/** A log: lines that open with a time stamp, or hold one in brackets, and go on in free text. */
final class LogLines {
  private static final String MONTH = "(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)[a-z]*";
  private static final String DATE =
      "\\d+[-/.]\\d+[-/.]\\d+|\\d{1,2}[-/ ]"
          + MONTH
          + "[-/ ]\\d{2,4}|"
          + MONTH
          + " +\\d{1,2}(?:,? \\d{4},?)?";

  /** Finds a date with its time of day. {@link Stamp} then reads it. */
  static final String STAMP =
      "(?:[MTWFS][a-z]{2},? )?(?:"
          + DATE
          + ")(?:[T:_]| +)\\d{1,2}:\\d\\d(?::\\d\\d(?:[.,]\\d+)?)?(?: ?[AaPp][Mm]\\b)?"
          + "(?:Z| (?:UTC|GMT|[CEMPW][SDE]S?T)\\b)?(?: (?<=[A-Z] |[a-z] {1,2}\\d{1,2} \\d\\d:\\d\\d:\\d\\d )(?:19|20)\\d\\d\\b)?(?: ?[-+]\\d\\d:?\\d\\d\\b)?";

  private static final Pattern LINE =
      Pattern.compile(
          "(?:[^\\[,;\t]{0,80}\\[|<\\d+>\\d? ?|Date: +)?(" + STAMP + ")(?:\\]:? *|:? +|$)(.*)");
  private static final Pattern NUMBERS_LAST =
      Pattern.compile("(?:\\S+ +){0,2}(?:[-+.\\deE]+ *|NA|NaN)*|[,;|].*");
  private static final int SAMPLE_LINES = 300;

  private LogLines() {}

  /** A stamp with numbers after it is a table's row, and no log's. */
  static boolean isLog(String text) {
    List<String> sample =
        text.lines()
            .filter(line -> !line.isEmpty() && !Character.isWhitespace(line.charAt(0)))
            .limit(SAMPLE_LINES)
            .toList();
    List<Matcher> stamped =
        sample.stream()
            .filter(line -> line.indexOf(':') > 0)
            .map(LINE::matcher)
            .filter(Matcher::matches)
            .toList();
    long worded =
        stamped.stream()
            .filter(
                line ->
                    line.start(1) > 0
                        || line.group(2).length() > 200
                        || !NUMBERS_LAST.matcher(line.group(2)).matches())
            .count();
    return 2 * stamped.size() > sample.size() && 2 * worded > stamped.size();
  }

  /** The columns are the time, the first word after it, and the rest of the line. */
  static Table read(String text, String name, ReadOptions options) {
    List<Row> rows = new ArrayList<>();
    int number = 0;
    int skipped = 0;
    for (Iterator<String> lines = text.lines().iterator(); lines.hasNext(); ) {
      String line = lines.next();
      number++;
      Matcher parts = LINE.matcher(line);
      if (parts.matches()) {
        String[] words = parts.group(2).split(" +", 2);
        rows.add(
            new Row(
                number,
                List.of(
                    parts.group(1),
                    words[0].replaceAll("^\\W+|\\W+$", ""),
                    words.length > 1 ? words[1] : "")));
      } else {
        skipped += line.isEmpty() ? 0 : 1;
      }
    }
    List<String> warnings =
        skipped == 0
            ? List.of()
            : List.of("Left out " + Text.count(skipped, "line") + " without a time stamp.");
    return Row.table(
        new Table.Source(name, ',', options, Table.Declared.EVENTS, warnings),
        "line",
        List.of("time", "level", "message"),
        rows);
  }
}
