package org.changebound.cli;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.changebound.base.Caller;
import org.changebound.base.ErrorMessages;
import org.changebound.base.InputException;
import org.changebound.base.RunException;
import org.changebound.input.format.TableFile;
import org.changebound.input.table.ReadOptions;
import org.changebound.plot.FigureFile;
import org.changebound.process.ThisProcess;
import org.changebound.segment.SegmentAnswer;
import org.changebound.segment.Segmenter;
import org.changebound.segment.fit.SegmentRequest;
import org.changebound.segment.report.FitCsv;
import org.changebound.segment.report.SegmentFigure;
import org.changebound.segment.report.SegmentJson;
import org.changebound.segment.report.SegmentReport;
import org.changebound.segment.series.CountSeries;
import org.changebound.segment.series.SeriesFile;
import org.changebound.study.monitor.ReadingProgress;
import org.changebound.study.monitor.TerminalProgress;
import org.changebound.text.Json;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "segment",
    description = "Find the changes in files of counts or event times, with their uncertainty.",
    footer = "  changebound segment examples/counts.csv --plot counts.png",
    abbreviateSynopsis = true)
final class SegmentCommand extends Subcommand {
  @Parameters(
      arity = "0..*",
      paramLabel = "FILE",
      description =
          "CSV or other text, a log, JSON, xlsx or FITS, gzipped or not (default: -, standard input).")
  List<Path> files = new ArrayList<>();

  @Option(
      names = "--json",
      description = "Print JSON; for several files or groups, one object a line.")
  boolean json;

  @Option(
      names = "--plot",
      paramLabel = "FILE",
      description = "Draw the fit into a .png or .svg file.")
  @Nullable Path plot;

  @Option(
      names = "--fit",
      paramLabel = "FILE",
      description = "Write each row's fitted rate, band and probability of a change as CSV.")
  @Nullable Path fit;

  @Mixin ReadFlags reading = new ReadFlags();

  @Mixin ModelFlags model = new ModelFlags();

  /** What one series of several came to: its text for stdout, and for stderr if it failed. */
  private record Printed(String answer, String error) {}

  @Override
  public Integer call() {
    try {
      return segmentAll();
    } catch (OutOfMemoryError e) {
      throw new RunException(
          "out of memory. Give Java more, as with JAVA_OPTS=-Xmx4g, or cut the file down to the rows and columns that matter.",
          e);
    }
  }

  private int segmentAll() {
    SegmentRequest request = model.request();
    SeriesFile.check(options(Path.of("-")));
    if (files.isEmpty() && TerminalProgress.stderrIsTerminal()) {
      progress().say("No FILE was named, so counts are read from standard input.");
    }
    List<Path> inputs = files.isEmpty() ? List.of(Path.of("-")) : files;
    if (inputs.size() == 1 && reading.by == null) {
      segmentOne(inputs.get(0), request);
      return 0;
    }
    refuseOutputs();
    // A few files at a time, so that answers appear as they come and memory stays bounded.
    int together = 8 * Runtime.getRuntime().availableProcessors();
    boolean failed = false;
    for (int from = 0; from < inputs.size() && !out().checkError(); from += together) {
      for (Printed each :
          inputs.subList(from, Math.min(from + together, inputs.size())).parallelStream()
              .flatMap(file -> segmentGroups(file, request))
              .toList()) {
        out().print(each.answer);
        if (!each.error.isEmpty()) {
          out().flush();
          progress().say("error: " + each.error);
          failed = true;
        }
      }
    }
    return failed ? ThisProcess.BAD_INPUT : 0;
  }

  /** For a request with several series. */
  void refuseOutputs() {
    if (plot != null || fit != null) {
      throw new InputException(
          "--plot and --fit write one series. Name one file, and choose one group with --where.");
    }
  }

  void checkOutputs(Path... inputs) {
    if (plot != null) {
      FigureFile.checkName(plot, Caller.FLAGS);
    }
    checkOutput("--plot", plot, inputs);
    checkOutput("--fit", fit, inputs);
  }

  private void segmentOne(Path file, SegmentRequest request) {
    checkOutputs(file);
    CountSeries series = read(progress -> SeriesFile.read(file, options(file), progress));
    SegmentAnswer answer;
    try (TerminalProgress progress = progress()) {
      answer =
          Segmenter.segment(
              series, request, caller(file), done -> progress.show(done, "segmenting"));
    }
    out()
        .print(
            json
                ? Json.pretty(SegmentJson.of(file.toString(), null, answer))
                : SegmentReport.of(TableFile.nameOf(file), answer, caller(file)));
    writeOutputs(TableFile.nameOf(requireNonNull(file.getFileName())), answer);
  }

  void writeOutputs(String title, SegmentAnswer answer) {
    if (fit != null) {
      FitCsv.write(fit, answer);
    }
    if (plot != null) {
      FigureFile.write(plot, SegmentFigure.of(title, answer));
    }
  }

  private Stream<Printed> segmentGroups(Path file, SegmentRequest request) {
    try {
      return reading.by == null
          ? Stream.of(
              segmentGroup(
                  file,
                  null,
                  () -> read(progress -> SeriesFile.read(file, options(file), progress)),
                  request))
          : read(progress -> SeriesFile.readGroups(file, options(file), progress))
              .entrySet()
              .stream()
              .map(
                  group ->
                      segmentGroup(file, group.getKey(), () -> guarded(group.getValue()), request));
    } catch (InputException fault) {
      return Stream.of(failure(file, null, fault));
    }
  }

  private Printed segmentGroup(
      Path file, @Nullable String group, Supplier<CountSeries> series, SegmentRequest request) {
    try {
      SegmentAnswer answer = Segmenter.segment(series.get(), request, caller(file), done -> {});
      return new Printed(
          (json
                  ? Json.compact(SegmentJson.of(file.toString(), group, answer))
                  : SegmentReport.of(name(file, group), answer, caller(file)))
              + "\n",
          "");
    } catch (InputException fault) {
      return failure(file, group, fault);
    }
  }

  private Printed failure(Path file, @Nullable String group, InputException fault) {
    String message = ErrorMessages.describe(fault);
    return new Printed(
        json ? Json.compact(SegmentJson.error(file.toString(), group, message)) + "\n" : "",
        "skipped " + name(file, group) + ". " + message);
  }

  private String name(Path file, @Nullable String group) {
    return inGroup(TableFile.nameOf(file), group);
  }

  String inGroup(String whole, @Nullable String group) {
    return group == null ? whole : whole + " (" + reading.by + " = " + group + ")";
  }

  private <T> T read(Function<DoubleConsumer, T> reader) {
    try (var progress = new ReadingProgress(progress())) {
      return guarded(() -> reader.apply(progress));
    }
  }

  /** A fault of ours on one odd file must not end the others, nor show as a Java exception. */
  static <T> T guarded(Supplier<T> reader) {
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

  private ReadOptions options(Path file) {
    return new ReadOptions(reading.choices(), caller(file));
  }

  private Caller caller(Path file) {
    return new ShellCaller(file, otherFlags());
  }

  /** Those that are not about reading, by name and value. */
  List<Map.Entry<String, String>> otherFlags() {
    List<Map.Entry<String, String>> others = new ArrayList<>();
    for (OptionSpec option : spec.commandLine().getParseResult().matchedOptionsSet()) {
      if (!requireNonNull(spec.mixins().get("reading"))
          .optionsMap()
          .containsKey(option.longestName())) {
        (option.arity().max() == 0 ? List.of("") : option.originalStringValues())
            .forEach(value -> others.add(Map.entry(option.longestName().substring(2), value)));
      }
    }
    return others;
  }
}
