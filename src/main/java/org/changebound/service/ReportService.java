package org.changebound.service;

import java.util.List;
import java.util.stream.Collectors;
import org.changebound.base.Setting;
import org.changebound.study.report.PaperTables;
import org.changebound.study.report.Selection;
import org.changebound.study.result.Snapshot;
import org.changebound.text.Latex;
import org.changebound.text.Markdown;
import org.changebound.text.Text;

/**
 * A run's figure and its tables for a paper, with the curves and the measures that a request names.
 */
public final class ReportService {
  public static final List<String> TABLES = List.of("latex", "markdown");

  private ReportService() {}

  /** Refuses what is wrong whatever the run holds. */
  public static void check(Options options) {
    OutputFiles.check(options);
    options
        .text(Setting.TABLE)
        .filter(language -> !TABLES.contains(language))
        .ifPresent(
            language -> {
              throw options.fault(
                  "%s: there is no format '%s'. %s",
                  Setting.TABLE, Text.clipped(language), Text.suggest(language, TABLES));
            });
  }

  public static Selection selection(Snapshot run, Options options) {
    return new Selection(
        run,
        new Selection.Request(
            options.texts(Setting.CURVES),
            options.texts(Setting.MEASURE),
            options.text(Setting.TITLE).orElse(null),
            options.text(Setting.STYLE).orElse(null)),
        options.caller());
  }

  /** The language is one of {@link #TABLES}. */
  public static String tables(Selection selection, String language) {
    return PaperTables.of(selection).stream()
        .map(language.equals("latex") ? Latex::of : Markdown::of)
        .collect(Collectors.joining("\n"));
  }
}
