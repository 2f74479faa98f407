package org.changebound.bench;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.changebound.Studies;
import org.changebound.model.Model;
import org.changebound.study.estimator.EstimatorRegistry;
import org.changebound.study.estimator.exact.ExactSolver;
import org.changebound.study.trial.measure.Averaging;
import org.changebound.study.trial.scenario.Sampling;

/** The time for a term far from the paper's model, on one thread, in tasks of a worker's size. */
final class SpeedMap {
  private static final double[] RATES = {0.05, 15, 1000, 1e6};
  private static final double[] ALPHAS = {0.1, 3, 1000};
  private static final int[] CHANGES = {1, 3, 20};
  private static final int[] LENGTHS = {20, 80, 800, 10_000};
  private static final double TASK_SECONDS = 0.25;
  private static final Model USUAL = Model.of(80, List.of(3.0, 6.0, 3.0, 6.0), 0.2);

  private record Cell(Model model, double rate, double nanos, double overUsual) {}

  private SpeedMap() {}

  static void run() throws Exception {
    List<Cell> cells = new ArrayList<>();
    Timing.say("ns a term, at mean rates of 0.05, 15, 1,000 and 1e6");
    for (int changes : CHANGES) {
      for (int length : LENGTHS) {
        // Measured anew for each row, as the machine's speed drifts.
        double usual = nanosPerTerm(USUAL);
        // The shortest series in which each change has a choice of place.
        int fitting = Math.max(length, 2 * changes + 1);
        var row = new StringBuilder();
        for (double alpha : ALPHAS) {
          row.append(String.format(Locale.ROOT, " | alpha %s:", alpha));
          for (double rate : RATES) {
            Model model = Model.of(fitting, Collections.nCopies(changes + 1, alpha), alpha / rate);
            double nanos = nanosPerTerm(model);
            cells.add(new Cell(model, rate, nanos, nanos / usual));
            row.append(String.format(Locale.ROOT, " %4.1f", nanos));
          }
        }
        Timing.say("K = %2d, T = %5d%s | usual %.1f", changes, fitting, row, usual);
      }
    }
    cells.sort(Comparator.comparingDouble(Cell::overUsual));
    describe("median", cells.get(cells.size() / 2));
    describe("worst", cells.get(cells.size() - 1));
  }

  private static void describe(String rank, Cell cell) {
    Timing.say(
        "The %s cell: K = %d, T = %d, alpha = %s, rate %s: %.1f ns, %.1f times the usual",
        rank,
        cell.model().changes(),
        cell.model().length(),
        cell.model().alpha().get(0),
        cell.rate(),
        cell.nanos(),
        cell.overUsual());
  }

  /** The least of three tasks, after those that grow to the size and let the JIT catch up. */
  private static double nanosPerTerm(Model model) throws Exception {
    long trials = 1;
    double seconds = seconds(model, trials);
    while (seconds < TASK_SECONDS / 2) {
      trials = (long) ((double) trials * Math.min(16, TASK_SECONDS / seconds));
      seconds = seconds(model, trials);
    }
    return 1e9
        * Math.min(seconds, Math.min(seconds(model, trials), seconds(model, trials)))
        / (double) (trials * ExactSolver.termCount(model));
  }

  private static double seconds(Model model, long trials) throws Exception {
    var plan =
        Studies.plan(model, EstimatorRegistry.EXACT, Sampling.PLAIN, Averaging.PLAIN, 1, trials);
    return Timing.seconds(() -> Studies.tally(plan));
  }
}
