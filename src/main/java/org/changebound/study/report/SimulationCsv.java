package org.changebound.study.report;

import java.io.PrintWriter;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.changebound.base.Heartbeat;
import org.changebound.base.InputException;
import org.changebound.model.Model;
import org.changebound.study.spec.Study;
import org.changebound.study.trial.scenario.GeneratedScenario;
import org.changebound.study.trial.scenario.Generators;
import org.changebound.study.trial.scenario.Scenario;
import org.changebound.study.trial.scenario.Trial;
import org.changebound.study.trial.scenario.TrialRange;
import org.changebound.study.trial.scenario.TrialSeeds;
import org.changebound.study.trial.scenario.Trials;
import org.changebound.text.Csv;
import org.changebound.text.Text;

/**
 * A study's trials as CSV: the point, the true parameters and the counts, one trial a row. Shorter
 * rows end in empty cells.
 */
public final class SimulationCsv {
  private static final int CHUNK_CHARACTERS = 1 << 16;

  private final Study study;
  private final IntFunction<TrialRange> ranges;
  private final StringBuilder text = new StringBuilder();
  private int longest;
  private int mostChanges;

  private SimulationCsv(Study study, IntFunction<TrialRange> ranges) {
    this.study = study;
    this.ranges = ranges;
  }

  /** Writes trials [from, to) of each point, and stops early if the writer fails. */
  public static void write(
      Study study,
      List<Integer> points,
      long from,
      long to,
      Generators generators,
      PrintWriter out) {
    var csv =
        new SimulationCsv(study, point -> study.planAt(point).range(from, to - from, generators));
    points.forEach(csv::makeRoomFor);
    csv.appendHeader();
    if (points.stream().allMatch(point -> csv.writeRows(point, out))) {
      out.append(csv.text);
    }
  }

  /** Only a generator's series can tell how many columns they need, so those are drawn twice. */
  private void makeRoomFor(int point) {
    TrialRange range = ranges.apply(point);
    if (range.scenario().shape().isPresent()) {
      makeRoomFor(range.scenario().shape().get());
      return;
    }
    try (Trials trials = range.open(false, Heartbeat.NONE)) {
      for (long trial = range.first(); trial < range.end(); trial++) {
        trials.draw(trial);
        makeRoomFor(new Scenario.Shape(trials.counts().length, trials.changes()));
      }
    }
  }

  private void makeRoomFor(Scenario.Shape shape) {
    longest = Math.max(longest, shape.length());
    mostChanges = Math.max(mostChanges, shape.changes());
  }

  private void appendHeader() {
    text.append(
        study.hasModel() ? "point,trial,length,tau,beta" : "point,trial,scenario,length,seed");
    if (study.hasModel()) {
      appendNames("alpha", mostChanges + 1);
      text.append(",weight");
    }
    appendNames("lambda", mostChanges + 1);
    appendNames("t", mostChanges);
    appendNames("x", longest);
    text.append('\n');
  }

  private void appendNames(String stem, int count) {
    IntStream.rangeClosed(1, count).forEach(i -> text.append(',').append(stem).append(i));
  }

  /** False once the writer has failed. */
  private boolean writeRows(int point, PrintWriter out) {
    TrialRange range = ranges.apply(point);
    TrialSeeds seeds = range.estimatorSeeds();
    String place =
        range
            .scenario()
            .prior()
            .map(SimulationCsv::prior)
            .orElseGet(() -> Csv.cell(study.points().get(point).name()));
    try (Trials trials = range.open(false, Heartbeat.NONE)) {
      for (long trial = range.first(); trial < range.end(); trial++) {
        trials.draw(trial);
        text.append(point).append(',').append(trial).append(',').append(place).append(',');
        text.append(
            study.hasModel()
                ? Text.exact(trials.weight())
                : trials.counts().length + "," + seeds.of(trial));
        appendSeries(trials);
        if (text.length() > CHUNK_CHARACTERS) {
          if (out.append(text).checkError()) {
            return false;
          }
          text.setLength(0);
        }
      }
    }
    return true;
  }

  private void appendSeries(Trial trial) {
    double[] truth = trial.truth();
    if (trial.counts().length > longest || trial.changes() > mostChanges) {
      throw new InputException(GeneratedScenario.NOT_REPEATABLE);
    }
    String padding = ",".repeat(mostChanges - trial.changes());
    for (int i = 0; i < truth.length; i++) {
      text.append(',')
          .append(Double.isNaN(truth[i]) ? "" : Text.exact(truth[i]))
          .append(i == trial.changes() ? padding : "");
    }
    text.append(padding);
    for (int count : trial.counts()) {
      text.append(',').append(count);
    }
    text.append(",".repeat(longest - trial.counts().length)).append('\n');
  }

  private static String prior(Model model) {
    return Stream.concat(
            Stream.of((double) model.length(), (double) model.tau(), model.beta()),
            model.alpha().stream())
        .map(Text::exact)
        .collect(Collectors.joining(","));
  }
}
