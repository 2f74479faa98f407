package org.changebound.cli;

import java.nio.file.Path;
import org.changebound.process.Logging;
import org.changebound.study.report.AnswersCsv;
import org.changebound.study.store.RunDirectory;
import org.changebound.text.Csv;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "answers",
    description = "Write what your estimators answered on each trial, beside the truth, as CSV.",
    footer = "  changebound answers runs/mine > answers.csv")
final class AnswersCommand extends Subcommand {
  @Parameters(paramLabel = "DIR", description = "The run directory, live or not.")
  Path directory;

  @Override
  public Integer call() {
    Logging.silence();
    RunDirectory.readAnswers(
        directory,
        (run, answers) ->
            new AnswersCsv(run.study(), answers, Csv::cell, out())
                .write(run.points())
                .forEach(warning -> progress().say("warning: " + warning)));
    return 0;
  }
}
