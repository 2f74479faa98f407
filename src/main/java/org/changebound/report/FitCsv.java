package org.changebound.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.OutputStreamWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.QuoteMode;
import org.changebound.base.AtomicFile;
import org.changebound.base.Text;
import org.changebound.segment.SegmentAnswer;
import org.changebound.segment.summary.Course;
import org.changebound.segment.summary.Fit;
import org.changebound.series.CountSeries;
import org.changebound.series.Observations;

/**
 * Each row's count, its fitted rate with its band and parts, and the probability of a change after
 * it.
 */
public final class FitCsv {
  // A spreadsheet runs a cell that starts like a formula, unless it is a plain number.
  private static final Pattern FORMULA =
      Pattern.compile("(?s)(?![-+]?[\\d.,]+([eE][-+]?\\d+)?$)[=+\\-@\t].*");

  private static final CSVFormat QUOTED =
      CSVFormat.RFC4180.builder().setQuoteMode(QuoteMode.ALL).get();

  private FitCsv() {}

  public static void write(Path file, SegmentAnswer answer) {
    CountSeries series = answer.series();
    Observations data = series.data();
    AtomicFile.write(
        file,
        out -> {
          var text = new BufferedWriter(new OutputStreamWriter(out, UTF_8), 1 << 16);
          text.write(
              "row,label,count,exposure,rate,rate_low,rate_high,change_probability,background,cycle,episode,outlier\n");
          List<Fit.Episode> episodes = answer.fit().episodes();
          // Flat segments repeat their numbers, and writing one out is the dearest part.
          Course.Point last = null;
          String band = "";
          String factors = "";
          for (int row = 1, passed = 0; row <= data.rows(); row++) {
            Course.Point point = answer.fit().course().at(row - 1);
            if (!point.equals(last)) {
              last = point;
              band = numbers(point.rate(), point.low(), point.high());
              factors = numbers(point.background(), point.cycle());
            }
            passed += passed < episodes.size() && row > episodes.get(passed).lastRow() ? 1 : 0;
            boolean inEpisode = passed < episodes.size() && row >= episodes.get(passed).firstRow();
            double exposure = data.exposure()[row - 1];
            text.write(
                String.join(
                    ",",
                    Integer.toString(row),
                    cell(series.label(row)),
                    exposure == 0 ? "" : Long.toString(data.counts()[row - 1]),
                    Text.exact(exposure),
                    band,
                    Text.exact(answer.fit().rows().changeProbability()[row - 1]),
                    factors,
                    inEpisode ? Integer.toString(passed + 1) : "0",
                    answer.model().outliers().get(row - 1) ? "1" : "0"));
            text.write('\n');
          }
          text.flush();
        });
  }

  private static String numbers(double... values) {
    return Arrays.stream(values)
        .mapToObj(value -> Double.isNaN(value) ? "" : Text.exact(value))
        .collect(Collectors.joining(","));
  }

  private static String cell(String label) {
    String text = FORMULA.matcher(label).matches() ? "'" + label : label;
    // Some spreadsheets split at semicolons too.
    return (text.contains(";") ? QUOTED : CSVFormat.RFC4180).format(text);
  }
}
