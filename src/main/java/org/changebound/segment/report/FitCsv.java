package org.changebound.segment.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Path;
import org.changebound.base.AtomicFile;
import org.changebound.segment.SegmentAnswer;
import org.changebound.segment.series.CountSeries;
import org.changebound.text.Csv;
import org.changebound.text.Text;

/** The rows of a fit, with their labels, for a spreadsheet. */
public final class FitCsv {
  private FitCsv() {}

  public static void write(Path file, SegmentAnswer answer) {
    CountSeries series = answer.series();
    var rows = new FitRows(answer);
    AtomicFile.write(
        file,
        out -> {
          var text = new BufferedWriter(new OutputStreamWriter(out, UTF_8), 1 << 16);
          writeLine(text, FitRows.COLUMNS.toArray(String[]::new), "label");
          // Flat segments repeat their numbers, and writing one out is the dearest part.
          double[] last = {};
          String[] cells = new String[FitRows.COLUMNS.size()];
          for (int row = 1; row <= series.data().rows(); row++) {
            double[] numbers = rows.at(row);
            for (int i = 0; i < cells.length; i++) {
              if (row == 1 || numbers[i] != last[i]) {
                cells[i] = Double.isNaN(numbers[i]) ? "" : Text.exact(numbers[i]);
              }
            }
            last = numbers;
            writeLine(text, cells, Csv.cell(series.label(row)));
          }
          text.flush();
        });
  }

  /** The label is the second column. */
  private static void writeLine(Writer text, String[] cells, String label) throws IOException {
    text.append(cells[0]).append(',').append(label);
    for (int i = 1; i < cells.length; i++) {
      text.append(',').append(cells[i]);
    }
    text.append('\n');
  }
}
