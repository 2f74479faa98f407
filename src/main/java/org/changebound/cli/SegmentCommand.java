package org.changebound.cli;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.changebound.base.Caller;
import org.changebound.base.ErrorMessages;
import org.changebound.base.InputException;
import org.changebound.base.RunException;
import org.changebound.base.Setting;
import org.changebound.input.format.TableFile;
import org.changebound.input.format.TableSource;
import org.changebound.input.table.ReadOptions;
import org.changebound.process.ThisProcess;
import org.changebound.segment.SegmentAnswer;
import org.changebound.segment.report.SegmentJson;
import org.changebound.segment.report.SegmentReport;
import org.changebound.segment.series.CountSeries;
import org.changebound.segment.series.SeriesFile;
import org.changebound.service.Options;
import org.changebound.service.SegmentService;
import org.changebound.study.monitor.TerminalProgress;
import org.changebound.text.Json;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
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

  /** What one series of several came to: its text for stdout, and for stderr if it failed. */
  private record Printed(String answer, String error) {}

  @Override
  List<Flag> flags() {
    return SegmentFlags.ALL;
  }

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
    SegmentService checked = service(Path.of("-"));
    if (files.isEmpty() && TerminalProgress.stderrIsTerminal()) {
      progress().say("No FILE was named, so counts are read from standard input.");
    }
    List<Path> inputs = files.isEmpty() ? List.of(Path.of("-")) : files;
    if (inputs.size() == 1 && !options().has(Setting.BY)) {
      segmentOne(inputs.get(0));
      return 0;
    }
    checked.refuseOutputs();
    // A few files at a time, so that answers appear as they come and memory stays bounded.
    int together = 8 * Runtime.getRuntime().availableProcessors();
    boolean failed = false;
    for (int from = 0; from < inputs.size() && !out().checkError(); from += together) {
      for (Printed each :
          inputs.subList(from, Math.min(from + together, inputs.size())).parallelStream()
              .flatMap(this::segmentGroups)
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

  private void segmentOne(Path file) {
    SegmentService service = service(file);
    service.checkOutputs(file);
    SegmentAnswer answer = service.segment(read(file, SeriesFile::read), progress());
    out()
        .print(
            options().has(Setting.JSON)
                ? Json.pretty(SegmentJson.of(file.toString(), null, answer))
                : SegmentReport.of(name(file, null), answer, Caller.FLAGS));
    service.writeOutputs(TableFile.nameOf(requireNonNull(file.getFileName())), answer);
  }

  private Stream<Printed> segmentGroups(Path file) {
    try {
      return options().has(Setting.BY)
          ? read(file, SeriesFile::readGroups).entrySet().stream()
              .map(group -> segmentGroup(file, group.getKey(), group.getValue()))
          : Stream.of(segmentGroup(file, null, () -> read(file, SeriesFile::read)));
    } catch (InputException fault) {
      return Stream.of(failure(file, null, fault));
    }
  }

  private Printed segmentGroup(Path file, @Nullable String group, Supplier<CountSeries> series) {
    try {
      SegmentAnswer answer = service(file).segment(series);
      Object text =
          options().has(Setting.JSON)
              ? Json.compact(SegmentJson.of(file.toString(), group, answer))
              : SegmentReport.of(name(file, group), answer, Caller.FLAGS);
      return new Printed(text + "\n", "");
    } catch (InputException fault) {
      return failure(file, group, fault);
    }
  }

  private Printed failure(Path file, @Nullable String group, InputException fault) {
    String message = ErrorMessages.describe(fault);
    return new Printed(
        options().has(Setting.JSON)
            ? Json.compact(SegmentJson.error(file.toString(), group, message)) + "\n"
            : "",
        "skipped " + name(file, group) + ". " + message);
  }

  private String name(Path file, @Nullable String group) {
    return service(file).inGroup(TableFile.nameOf(file), group);
  }

  private <T> T read(Path file, BiFunction<TableSource, ReadOptions, T> reader) {
    return service(file).read(done -> TableFile.open(file, done), reader, progress());
  }

  private SegmentService service(Path file) {
    List<Setting.Choice> request = options().choices();
    return new SegmentService(new Options(request, new ShellCaller(file, request)));
  }
}
