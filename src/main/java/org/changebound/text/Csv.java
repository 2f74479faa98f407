package org.changebound.text;

import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.QuoteMode;

/** Users' text as a cell of a CSV file. */
public final class Csv {
  // A spreadsheet runs a cell that starts like a formula, unless it is a plain number.
  private static final Pattern FORMULA =
      Pattern.compile("(?s)(?![-+]?[\\d.,]+([eE][-+]?\\d+)?$)[=+\\-@\t].*");
  private static final CSVFormat QUOTED =
      CSVFormat.RFC4180.builder().setQuoteMode(QuoteMode.ALL).get();

  private Csv() {}

  /**
   * For a file that a spreadsheet may open: an apostrophe keeps what looks like a formula as text.
   */
  public static String cell(String text) {
    return quoted(FORMULA.matcher(text).matches() ? "'" + text : text);
  }

  /** For a reader that runs nothing. */
  public static String quoted(String text) {
    // Some spreadsheets split at semicolons too.
    return text.isEmpty() ? "" : (text.contains(";") ? QUOTED : CSVFormat.RFC4180).format(text);
  }
}
