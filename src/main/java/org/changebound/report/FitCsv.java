package org.changebound.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.OutputStreamWriter;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.changebound.base.AtomicFile;
import org.changebound.base.Text;
import org.changebound.segment.SegmentAnswer;
import org.changebound.segment.summary.Fit;
import org.changebound.series.CountSeries;
import org.changebound.series.Observations;

/** Each row's count, its segment's rate and band, and the probability of a change after it. */
public final class FitCsv {
  // A spreadsheet runs a cell that starts like a formula, unless it is a plain number.
  private static final Pattern FORMULA =
      Pattern.compile("(?s)(?![-+]?[\\d.,]+([eE][-+]?\\d+)?$)[=+\\-@\t].*");

  private FitCsv() {}

  public static void write(Path file, SegmentAnswer answer) {
    CountSeries series = answer.series();
    Observations data = series.data();
    AtomicFile.write(
        file,
        out -> {
          var text = new BufferedWriter(new OutputStreamWriter(out, UTF_8), 1 << 16);
          text.write("row,label,count,exposure,rate,rate_low,rate_high,change_probability\n");
          for (Fit.Segment segment : answer.fit().segments()) {
            String band =
                Double.isNaN(segment.rate())
                    ? ",,"
                    : String.join(
                        ",",
                        Text.exact(segment.rate()),
                        Text.exact(segment.low()),
                        Text.exact(segment.high()));
            for (int row = segment.firstRow(); row <= segment.lastRow(); row++) {
              double exposure = data.exposure()[row - 1];
              text.write(
                  String.join(
                      ",",
                      Integer.toString(row),
                      cell(series.label(row)),
                      exposure == 0 ? "" : Long.toString(data.counts()[row - 1]),
                      Text.exact(exposure),
                      band,
                      Text.exact(answer.fit().rows().changeProbability()[row - 1])));
              text.write('\n');
            }
          }
          text.flush();
        });
  }

  private static String cell(String label) {
    String text = FORMULA.matcher(label).matches() ? "'" + label : label;
    return text.chars().anyMatch(c -> ",\"\n;".indexOf(c) >= 0)
        ? '"' + text.replace("\"", "\"\"") + '"'
        : text;
  }
}
