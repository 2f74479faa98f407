package org.changebound.service;

import java.nio.file.Path;
import java.util.function.BiFunction;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.changebound.base.InputException;
import org.changebound.base.RunException;
import org.changebound.base.Setting;
import org.changebound.input.format.TableSource;
import org.changebound.input.table.ReadOptions;
import org.changebound.plot.FigureFile;
import org.changebound.segment.SegmentAnswer;
import org.changebound.segment.Segmenter;
import org.changebound.segment.fit.SegmentRequest;
import org.changebound.segment.report.FitCsv;
import org.changebound.segment.report.SegmentFigure;
import org.changebound.segment.series.CountSeries;
import org.changebound.segment.series.SeriesFile;
import org.changebound.study.monitor.ReadingProgress;
import org.changebound.study.monitor.TerminalProgress;
import org.jspecify.annotations.Nullable;

/** Reads and segments the series of one source. */
public final class SegmentService {
  private final Options options;
  private final SegmentRequest request;
  private final ReadOptions reading;

  /** Checks the options. Their caller must be one that names this source in its suggestions. */
  public SegmentService(Options options) {
    this.options = options;
    request = SegmentOptions.model(options);
    reading = new ReadOptions(SegmentOptions.reading(options), options.caller());
    SeriesFile.check(reading);
  }

  /** For a request with several series. */
  public void refuseOutputs() {
    if (options.has(Setting.PLOT) || options.has(Setting.FIT)) {
      throw options.fault(
          "%s and %s write one series. Name one file, and choose one group with %s.",
          Setting.PLOT, options.caller().name(Setting.FIT), Setting.WHERE);
    }
  }

  public void checkOutputs(Path... inputs) {
    OutputFiles.check(options, inputs);
  }

  /** Opens the source, which reports its shares done, and reads it under the options. */
  public <T> T read(
      Function<DoubleConsumer, TableSource> source,
      BiFunction<TableSource, ReadOptions, T> reader,
      TerminalProgress terminal) {
    try (var progress = new ReadingProgress(terminal)) {
      return guarded(
          () -> {
            try (TableSource table = source.apply(progress)) {
              return reader.apply(table, reading);
            }
          });
    }
  }

  public SegmentAnswer segment(CountSeries series, TerminalProgress progress) {
    try (progress) {
      return Segmenter.segment(
          series, request, options.caller(), done -> progress.show(done, "segmenting"));
    }
  }

  /** For one series of many, which shows no progress. */
  public SegmentAnswer segment(Supplier<CountSeries> series) {
    return Segmenter.segment(guarded(series), request, options.caller(), done -> {});
  }

  public void writeOutputs(String title, SegmentAnswer answer) {
    options.path(Setting.FIT).ifPresent(file -> FitCsv.write(file, answer));
    options
        .path(Setting.PLOT)
        .ifPresent(file -> FigureFile.write(file, SegmentFigure.of(title, answer)));
  }

  public String inGroup(String whole, @Nullable String group) {
    return group == null
        ? whole
        : "%s (%s = %s)".formatted(whole, options.text(Setting.BY).orElseThrow(), group);
  }

  /** A fault of ours on one odd file must not end the others, nor show as a Java exception. */
  private static <T> T guarded(Supplier<T> reader) {
    try {
      return reader.get();
    } catch (InputException | RunException understood) {
      throw understood;
    } catch (RuntimeException unforeseen) {
      var fault =
          new InputException(
              "the file holds something that the reader did not foresee. Save its times and counts as a plain CSV; CHANGEBOUND_TRACE=1 shows the place, for a bug report.");
      fault.addSuppressed(unforeseen);
      throw fault;
    }
  }
}
