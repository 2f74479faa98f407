package org.changebound.python;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.changebound.base.ErrorMessages;
import org.changebound.base.InputException;
import org.changebound.base.RunException;
import org.changebound.base.Setting;
import org.changebound.service.ReportService;
import org.changebound.study.estimator.user.Digests;
import org.changebound.study.report.AnswersCsv;
import org.changebound.study.report.MeasuresCsv;
import org.changebound.study.report.ResultsCsv;
import org.changebound.study.report.RunFigure;
import org.changebound.study.report.Selection;
import org.changebound.study.result.Snapshot;
import org.changebound.study.store.RunDirectory;
import org.changebound.text.Csv;

/** What a result in Python reads from its run's directory only when it is asked for it. */
record PythonReport(PythonCall call) {
  /** Tells a result from a later one in the same directory. */
  static String stamp(Snapshot run) {
    return Digests.of(MeasuresCsv.measures(run, Csv::quoted) + ResultsCsv.of(run));
  }

  void figure() {
    call.send(Map.of("figure", RunFigure.of(selection())), PythonCall.NOTHING);
  }

  void table() {
    ReportService.check(call.options());
    String language = call.options().text(Setting.TABLE).orElseThrow();
    call.send(Map.of("table", ReportService.tables(selection(), language)), PythonCall.NOTHING);
  }

  /** Through a file, as they may be gigabytes. */
  void answers() {
    RunDirectory.readAnswers(
        call.file().orElseThrow(),
        (run, answers) -> {
          requireUnchanged(run.snapshot(false));
          try (var out = new PrintWriter(Files.newBufferedWriter(Path.of(call.text("into"))))) {
            List<String> warnings =
                new AnswersCsv(run.study(), answers, Csv::quoted, out).write(run.points());
            if (out.checkError()) {
              throw new IOException("the disk may be full");
            }
            call.send(Map.of("warnings", warnings), PythonCall.NOTHING);
          } catch (IOException e) {
            throw new RunException(
                "cannot write "
                    + call.text("into")
                    + ": "
                    + ErrorMessages.describe(e)
                    + ". Free some space, or set TMPDIR.",
                e);
          }
        });
  }

  private Selection selection() {
    Snapshot run = RunDirectory.read(call.file().orElseThrow()).snapshot(false);
    requireUnchanged(run);
    return ReportService.selection(run, call.options());
  }

  private void requireUnchanged(Snapshot run) {
    if (!stamp(run).equals(call.text("stamp"))) {
      throw new InputException(
          call.text("file")
              + " has changed since this result was made. Use the result of the latest run there.");
    }
  }
}
