package org.changebound.python;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import org.changebound.base.ErrorMessages;
import org.changebound.base.InputException;
import org.changebound.base.Setting;
import org.changebound.input.format.InMemoryColumns;
import org.changebound.input.format.TableFile;
import org.changebound.input.format.TableSource;
import org.changebound.input.table.ReadOptions;
import org.changebound.segment.SegmentAnswer;
import org.changebound.segment.report.FitRows;
import org.changebound.segment.report.SegmentFigure;
import org.changebound.segment.report.SegmentJson;
import org.changebound.segment.report.SegmentReport;
import org.changebound.segment.series.CountSeries;
import org.changebound.segment.series.SeriesFile;
import org.changebound.service.Options;
import org.changebound.service.SegmentService;
import org.changebound.text.Json;
import org.changebound.text.Report;
import org.jspecify.annotations.Nullable;

/** {@code segment} for Python, of a file or of columns that come with the call. */
final class PythonSegment {
  private final PythonCall call;
  private final Options options;
  private final SegmentService service;
  private final Optional<Path> file;
  private final String name;
  private @Nullable Map<String, int[]> chosenLines;

  PythonSegment(PythonCall call) {
    this.call = call;
    options = call.options();
    service = new SegmentService(options);
    file = call.file();
    name = file.isPresent() ? call.text("name") : InMemoryColumns.NAME;
  }

  void run() {
    if (options.has(Setting.BY)) {
      service.refuseOutputs();
      segmentGroups(read(SeriesFile::readGroups));
      return;
    }
    service.checkOutputs(file.stream().toArray(Path[]::new));
    SegmentAnswer answer = service.segment(read(SeriesFile::read), call.progress(call.messages()));
    service.writeOutputs(title(null), answer);
    send(null, answer);
  }

  private <T> T read(BiFunction<TableSource, ReadOptions, T> reader) {
    Function<DoubleConsumer, TableSource> source =
        done ->
            file.isPresent()
                ? TableFile.open(file.get(), done)
                : new InMemoryColumns(call.attachment());
    return service.read(source, reader, call.progress(call.messages()));
  }

  /** A group that fails is a warning, unless all do. */
  private void segmentGroups(Map<String, Supplier<CountSeries>> groups) {
    List<String> skipped = new ArrayList<>();
    groups.forEach(
        (group, series) -> {
          try {
            send(group, service.segment(series));
          } catch (InputException fault) {
            skipped.add(
                "Skipped " + service.inGroup(name, group) + ". " + ErrorMessages.describe(fault));
          }
        });
    if (skipped.size() == groups.size() && !skipped.isEmpty()) {
      throw new InputException("no group could be segmented. " + skipped.get(0));
    }
    call.send(Map.of("warnings", skipped), PythonCall.NOTHING);
  }

  private void send(@Nullable String group, SegmentAnswer answer) {
    String where = group == null ? "" : service.inGroup("In " + name, group) + ": ";
    List<String> warnings = answer.warnings().stream().map(where::concat).toList();
    Report report = SegmentReport.of(service.inGroup(name, group), answer, options.caller());
    Map<String, Object> fields =
        PythonCall.answer(SegmentJson.of(name, group, answer), report, warnings);
    fields.put("labelTitle", answer.series().labelTitle());
    fields.put("clock", answer.series().timeline().clock());
    if (call.request().path("wantsLines").asBoolean()
        && answer.series().labelTitle().equals("Row")) {
      fields.put("lines", chosenLines().get(group == null ? "" : group));
    }
    call.send(fields, packed(title(group), answer));
  }

  /** So that rows which have only their numbers get the caller's index back. */
  private Map<String, int[]> chosenLines() {
    if (chosenLines == null) {
      chosenLines = read(SeriesFile::chosenLines);
    }
    return chosenLines;
  }

  private String title(@Nullable String group) {
    return service
        .inGroup(file.map(Path::getFileName).map(Path::toString).orElse(""), group)
        .strip();
  }

  /** Deflated: a line with the figure, one with the rows' labels, and the rows' doubles. */
  private static byte[] packed(String title, SegmentAnswer answer) {
    CountSeries series = answer.series();
    List<String> labels =
        IntStream.rangeClosed(1, series.data().rows()).mapToObj(series::label).toList();
    var bytes = new ByteArrayOutputStream();
    var deflater = new Deflater(Deflater.BEST_SPEED);
    try (var out =
        new DataOutputStream(new BufferedOutputStream(new DeflaterOutputStream(bytes, deflater)))) {
      for (Object line :
          List.of(
              SegmentFigure.of(title, answer),
              Map.of("columns", FitRows.COLUMNS, "labels", labels))) {
        out.write((Json.compact(line) + "\n").getBytes(UTF_8));
      }
      var rows = new FitRows(answer);
      for (int row = 1; row <= labels.size(); row++) {
        for (double number : rows.at(row)) {
          out.writeDouble(number);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      deflater.end();
    }
    return bytes.toByteArray();
  }
}
