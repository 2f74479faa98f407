package org.changebound.python;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.changebound.base.ErrorMessages;
import org.changebound.base.InputException;
import org.changebound.base.LocaleCheck;
import org.changebound.base.Setting;
import org.changebound.process.ThisProcess;
import org.changebound.service.Options;
import org.changebound.study.monitor.TerminalProgress;
import org.changebound.text.Report;
import org.changebound.text.Text;

/** One call from Python. Progress and answers go back, and then either "done" or an error. */
record PythonCall(PythonPipe pipe, JsonNode request, byte[] attachment) {
  static final byte[] NOTHING = {};

  String text(String field) {
    return request.path(field).asText();
  }

  /** The path that the call names, made absolute by Python. */
  Optional<Path> file() {
    LocaleCheck.requireIntact("a path", text("file"));
    return Optional.of(text("file")).filter(path -> !path.isEmpty()).map(Path::of);
  }

  /** The keyword arguments, which Python sends as pairs of a setting and a value. */
  Options options() {
    List<Setting.Choice> choices =
        request
            .path("settings")
            .valueStream()
            .map(pair -> Setting.valueOf(pair.path(0).asText()).of(pair.path(1).asText()))
            .toList();
    String data = file().isPresent() ? PythonCaller.quoted(text("name")) : "data";
    return new Options(choices, new PythonCaller(data, choices));
  }

  /** For Python's own stderr, which a notebook shows in the cell. */
  PrintWriter messages() {
    return new PrintWriter(
        new Writer() {
          @Override
          public void write(char[] characters, int offset, int length) {
            send(Map.of("progress", new String(characters, offset, length)), NOTHING);
          }

          @Override
          public void flush() {}

          @Override
          public void close() {}
        });
  }

  TerminalProgress progress(PrintWriter messages) {
    return new TerminalProgress(messages, request.path("redraw").asBoolean());
  }

  /** The fields that every answer has. */
  static Map<String, Object> answer(Object json, Report report, Collection<String> warnings) {
    return new LinkedHashMap<>(
        Map.of(
            "json", json, "text", report.toString(), "html", report.html(), "warnings", warnings));
  }

  void send(Map<String, ?> fields, byte[] bytes) {
    pipe.send(request.path("id").asLong(), fields, bytes);
  }

  /** Does the call's work, and tells Python how it ended. */
  void serve(Runnable work) {
    try {
      work.run();
      send(Map.of("done", true), NOTHING);

    } catch (PythonRun.EstimatorFault fault) {
      fail(String.valueOf(fault.getMessage()), false);
    } catch (RuntimeException | Error fault) {
      Throwable cause = ThisProcess.unwrapped(fault);
      var trace = new StringWriter();
      ThisProcess.traceIfAsked(cause, new PrintWriter(trace));
      String message = Text.printable(ErrorMessages.describe(cause));
      fail(
          trace.getBuffer().isEmpty() ? message : message + "\n" + trace,
          cause instanceof InputException);
    }
  }

  private void fail(String message, boolean badInput) {
    send(Map.of("error", message, "input", badInput), NOTHING);
  }
}
