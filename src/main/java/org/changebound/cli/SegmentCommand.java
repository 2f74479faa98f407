package org.changebound.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import org.changebound.base.InputException;
import org.changebound.monitor.TerminalProgress;
import org.changebound.report.SegmentFigure;
import org.changebound.report.SegmentReport;
import org.changebound.segment.SegmentAnswer;
import org.changebound.segment.SegmentRequest;
import org.changebound.segment.Segmenter;
import org.changebound.series.CountSeries;
import org.changebound.series.ReadOptions;
import org.changebound.series.SeriesReader;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "segment",
    description = "Find the changes in a file of counts or event times, with their uncertainty.",
    footer = "  changebound segment examples/counts.csv --plot counts.png")
final class SegmentCommand extends Subcommand {
  enum DecimalMark {
    POINT,
    COMMA
  }

  @Parameters(
      arity = "0..1",
      paramLabel = "FILE",
      description = "CSV, TSV, JSON or bare numbers (default: -, standard input).")
  Path file = Path.of("-");

  @Option(
      names = "--changes",
      paramLabel = "K|auto",
      description = "The number of changes (default: auto, which infers it).")
  String changes = "auto";

  @Option(
      names = "--max-changes",
      paramLabel = "K",
      description = "The most that auto tries (default: 10).")
  int maxChanges = 10;

  @Option(
      names = "--column",
      paramLabel = "NAME",
      description = "The column of counts, by heading or number from 1.")
  @Nullable String column;

  @Option(names = "--labels", paramLabel = "NAME", description = "The column that names the rows.")
  @Nullable String labels;

  @Option(
      names = "--exposure",
      paramLabel = "NAME",
      description = "The column of bin widths (default: one headed 'exposure').")
  @Nullable String exposure;

  @Option(
      names = "--scale",
      paramLabel = "F",
      description = "Multiplies each value into a count: the bin width, for a file of rates.")
  @Nullable Double scale;

  @Option(names = "--events", description = "The file lists event times, not counts.")
  boolean events;

  @Option(
      names = "--bin",
      paramLabel = "WIDTH",
      description =
          "The bin width for events (0.5, or 1h for dates), or the rows of counts to merge.")
  @Nullable String bin;

  @Option(
      names = "--decimal",
      paramLabel = "point|comma",
      description = "The decimal mark, where the file leaves it in doubt.")
  @Nullable DecimalMark decimal;

  @Option(
      names = "--alpha",
      paramLabel = "A",
      description = "The shape of the rates' Gamma prior (default: 1).")
  @Nullable Double alpha;

  @Option(
      names = "--beta",
      paramLabel = "B",
      description = "Its inverse scale (default: alpha over the mean rate).")
  @Nullable Double beta;

  @Option(
      names = "--tau",
      paramLabel = "N",
      description = "Use the paper's prior: each change 1 to N rows after the last.")
  @Nullable Integer tau;

  @Option(
      names = "--dispersion",
      paramLabel = "D",
      description = "The counts' variance over their mean; 1 for plain Poisson.")
  @Nullable Double dispersion;

  @Option(names = "--json", description = "Print JSON.")
  boolean json;

  @Option(
      names = "--plot",
      paramLabel = "FILE",
      description = "Draw the fit into a .png or .svg file.")
  @Nullable Path plot;

  @Override
  public Integer call() throws IOException {
    SegmentRequest request = request();
    checkRange("--scale", scale, 1e-30, 1e30);
    if (events && (scale != null || exposure != null || labels != null)) {
      throw new InputException(
          "--scale, --exposure and --labels are for counts, and have no use with --events. Drop them.");
    }
    if (plot != null) {
      SegmentFigure.checkTarget(plot);
    }
    Character mark =
        decimal == null ? null : Character.valueOf(decimal == DecimalMark.POINT ? '.' : ',');
    var options = new ReadOptions(column, labels, exposure, scale, mark, events, bin);
    if (spec.commandLine().getParseResult().matchedPositionals().isEmpty()
        && TerminalProgress.stderrIsTerminal()) {
      progress().say("No FILE was named, so counts are read from standard input.");
    }
    CountSeries series = SeriesReader.read(readInput(file), nameOf(file), options);
    SegmentAnswer answer;
    try (TerminalProgress progress = progress()) {
      answer = SegmentAnswer.of(series, request, scale, done -> progress.show(done, "segmenting"));
    }
    out().print(json ? SegmentReport.json(answer) : SegmentReport.text(answer));
    if (plot != null) {
      SegmentFigure.write(plot, nameOf(requireNonNull(file.getFileName())), answer);
    }
    return 0;
  }

  private SegmentRequest request() {
    if (!changes.matches("auto|\\d{1,9}")) {
      throw new InputException(
          "--changes must be auto or a whole number from 0, but is '" + changes + "'.");
    }
    Integer count = changes.equals("auto") ? null : Integer.valueOf(changes);
    checkRange("--changes", count, 0, Segmenter.MAX_CHANGES);
    checkRange("--max-changes", maxChanges, 1, Segmenter.MAX_CHANGES);
    checkRange("--alpha", alpha, 1e-6, 1e9);
    checkRange("--beta", beta, 1e-30, 1e30);
    checkRange("--tau", tau, 1, Integer.MAX_VALUE);
    checkRange("--dispersion", dispersion, 1e-3, 1e12);
    return new SegmentRequest(count, maxChanges, alpha, beta, tau, dispersion);
  }
}
