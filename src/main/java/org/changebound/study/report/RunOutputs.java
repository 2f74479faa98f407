package org.changebound.study.report;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.changebound.base.AtomicFile;
import org.changebound.plot.Figure;
import org.changebound.plot.PngCanvas;
import org.changebound.plot.SvgCanvas;
import org.changebound.study.result.Snapshot;
import org.changebound.text.Csv;

/** Writes a run's result files, the ones that matter most first. */
public final class RunOutputs {
  private static final String CSV = "results.csv";
  private static final String JSON = "results.json";
  private static final String MEASURES = "measures.csv";
  private static final String TIMINGS = "timings.csv";
  private static final String SVG = "figure.svg";
  private static final String PNG = "figure.png";
  private static final String REPORT = "report.html";
  public static final List<String> NAMES = List.of(CSV, JSON, MEASURES, TIMINGS, SVG, PNG, REPORT);

  private RunOutputs() {}

  /** The selection is the figure's. Returns a warning if the PNG could not be drawn. */
  public static Optional<String> write(Path directory, Selection selection, String command) {
    Snapshot run = selection.run();
    Figure figure = RunFigure.of(selection);
    // Drawn beside the rest, because an interrupted run has only two seconds.
    CompletableFuture<Optional<byte[]>> png =
        CompletableFuture.supplyAsync(() -> PngCanvas.render(figure));
    AtomicFile.write(directory.resolve(CSV), ResultsCsv.of(run));
    AtomicFile.write(directory.resolve(JSON), ResultsJson.of(run));
    AtomicFile.write(directory.resolve(MEASURES), MeasuresCsv.measures(run, Csv::cell));
    AtomicFile.write(directory.resolve(TIMINGS), MeasuresCsv.timings(run, Csv::cell));
    AtomicFile.write(directory.resolve(SVG), SvgCanvas.render(figure));
    AtomicFile.write(directory.resolve(REPORT), Page.report(run, command, directory.toString()));
    // An older picture must not pass for one of these results.
    png.join()
        .ifPresentOrElse(
            bytes -> AtomicFile.write(directory.resolve(PNG), bytes),
            () -> AtomicFile.delete(directory.resolve(PNG)));
    return png.join().isPresent()
        ? Optional.empty()
        : Optional.of(PNG + " was not written: " + PngCanvas.NO_FONTS);
  }
}
