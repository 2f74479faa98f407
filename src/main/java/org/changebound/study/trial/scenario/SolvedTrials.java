package org.changebound.study.trial.scenario;

import org.changebound.base.Heartbeat;
import org.changebound.model.Model;
import org.changebound.study.estimator.exact.ExactSolver;
import org.changebound.study.estimator.exact.LaneSolver;
import org.changebound.study.estimator.exact.Posterior;

/** Consecutive trials of a model, each with its exact posterior. */
public sealed interface SolvedTrials extends Trials {
  /** With lanes, many series are solved side by side, which changes the last digits. */
  static Trials of(
      Model model,
      PriorSampler source,
      long first,
      long count,
      boolean lanes,
      Heartbeat heartbeat) {
    return lanes
        ? new SideBySide(source, new LaneSolver(model, count), first + count)
        : new OneAtATime(source, ExactSolver.of(model, count, heartbeat));
  }

  final class OneAtATime implements SolvedTrials {
    private final PriorSampler source;
    private final ExactSolver solver;

    private OneAtATime(PriorSampler source, ExactSolver solver) {
      this.source = source;
      this.solver = solver;
    }

    @Override
    public void draw(long trial) {
      source.draw(trial);
      solver.solve(source.counts());
    }

    @Override
    public int[] counts() {
      return source.counts();
    }

    @Override
    public double[] truth() {
      return source.truth();
    }

    @Override
    public double weight() {
      return source.weight();
    }

    @Override
    public Posterior posterior() {
      return solver;
    }
  }

  final class SideBySide implements SolvedTrials {
    private final PriorSampler source;
    private final LaneSolver solver;
    private final long end;
    private final double[][] truths;
    private final double[] weights;
    // The trials in the lanes, and the lane in hand.
    private long from;
    private long to;
    private int lane;
    private long drawn;

    private SideBySide(PriorSampler source, LaneSolver solver, long end) {
      this.source = source;
      this.solver = solver;
      this.end = end;
      truths = new double[solver.lanes()][source.truth().length];
      weights = new double[solver.lanes()];
    }

    @Override
    public void draw(long trial) {
      if (trial >= to) {
        from = trial;
        to = Math.min(end, trial + solver.lanes());
        for (int each = 0; each < to - from; each++) {
          drawn = from + each;
          source.draw(drawn);
          solver.load(each, source.counts());
          System.arraycopy(source.truth(), 0, truths[each], 0, truths[each].length);
          weights[each] = source.weight();
        }
        solver.solve();
      }
      lane = (int) (trial - from);
      solver.select(lane);
    }

    /** Drawn again, as keeping a long series for every lane would take much memory. */
    @Override
    public int[] counts() {
      if (drawn != from + lane) {
        drawn = from + lane;
        source.draw(drawn);
      }
      return source.counts();
    }

    @Override
    public double[] truth() {
      return truths[lane];
    }

    @Override
    public double weight() {
      return weights[lane];
    }

    @Override
    public Posterior posterior() {
      return solver;
    }
  }
}
