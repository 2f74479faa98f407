package org.changebound.segment.series;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.changebound.base.Setting;
import org.changebound.input.format.TableFile;
import org.changebound.input.format.TableSource;
import org.changebound.input.table.ReadOptions;
import org.changebound.input.table.Table;
import org.changebound.input.table.WideToLong;
import org.changebound.input.time.FormattedTimes;

/** Reads a user's file as one series, or as one for each group of its rows. */
public final class SeriesFile {
  private SeriesFile() {}

  /** Refuses options that contradict each other. */
  public static void check(ReadOptions options) {
    if (Stream.of(Setting.EVENTS, Setting.WAITS, Setting.CUMULATIVE).filter(options::hasAny).count()
        > 1) {
      throw options.fault(
          "%s, %s and %s contradict each other. Give one of them.",
          Setting.EVENTS, Setting.WAITS, Setting.CUMULATIVE);
    }
    if (options.hasAny(Setting.EVENTS, Setting.WAITS)
        && (options.hasAny(
                Setting.SCALE, Setting.EXPOSURE, Setting.LABELS, Setting.ROUND, Setting.SUM)
            || options.has(Setting.NEGATIVE.of("missing"))
            || options.has(Setting.SKIPPED.of("zero")))) {
      throw options.fault(
          "%s, %s, %s, %s, %s, %s and %s are for counts, and have no use with events. Drop them.",
          Setting.SCALE,
          Setting.EXPOSURE,
          Setting.LABELS,
          Setting.ROUND,
          Setting.NEGATIVE,
          Setting.SKIPPED,
          Setting.SUM);
    }
  }

  /** The progress gets shares of the work from 0 to 1. */
  public static CountSeries read(Path path, ReadOptions options, DoubleConsumer progress) {
    try (TableFile file = TableFile.open(path, progress)) {
      return read(file, options);
    }
  }

  public static CountSeries read(TableSource source, ReadOptions options) {
    return Suggestions.settle(
        options,
        () -> SeriesReader.read(RowChoice.where(table(source, options), options), options),
        suggested -> attempt(table(source, suggested), suggested));
  }

  public static Map<String, Supplier<CountSeries>> readGroups(
      TableSource source, ReadOptions options) {
    Map<String, Supplier<CountSeries>> groups = new LinkedHashMap<>();
    Suggestions.settle(
            options,
            () -> RowChoice.by(RowChoice.where(table(source, options), options), options),
            suggested -> attempt(table(source, suggested), suggested))
        .forEach((name, table) -> groups.put(name, () -> readGroup(table, options)));
    return groups;
  }

  /** Where in the source the rows of each group stand. Without groups, the one key is empty. */
  public static Map<String, int[]> chosenLines(TableSource source, ReadOptions options) {
    Map<String, int[]> lines = new LinkedHashMap<>();
    chosenGroups(table(source, options), options)
        .forEach(
            (name, group) ->
                lines.put(name, IntStream.range(0, group.size()).map(group::line).toArray()));
    return lines;
  }

  private static Table table(TableSource source, ReadOptions options) {
    return FormattedTimes.mark(WideToLong.upright(source.table(options), options), options);
  }

  private static CountSeries readGroup(Table group, ReadOptions options) {
    return Suggestions.settle(
        options,
        () -> SeriesReader.read(group, options),
        suggested -> {
          if (!suggested.agreesWith(options, Setting.BY)) {
            throw options.fault("%s takes one column.", Setting.BY);
          }
          attempt(group.under(suggested), suggested);
        });
  }

  private static void attempt(Table table, ReadOptions options) {
    check(options);
    chosenGroups(table, options).values().forEach(each -> SeriesReader.read(each, options));
  }

  private static Map<String, Table> chosenGroups(Table table, ReadOptions options) {
    Table chosen = RowChoice.where(table, options);
    return options.hasAny(Setting.BY) ? RowChoice.by(chosen, options) : Map.of("", chosen);
  }
}
