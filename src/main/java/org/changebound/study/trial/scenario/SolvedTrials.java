package org.changebound.study.trial.scenario;

import java.util.Objects;
import org.changebound.base.Heartbeat;
import org.changebound.model.Model;
import org.changebound.study.estimator.exact.ExactSolver;
import org.changebound.study.estimator.exact.LaneSolver;
import org.changebound.study.estimator.exact.Posterior;
import org.changebound.study.trial.TrialPlan;
import org.jspecify.annotations.Nullable;

/** Consecutive trials, visited in order, each with its truth and its exact posterior. */
public sealed interface SolvedTrials {
  /** Without solving, no posterior may be asked for. */
  static SolvedTrials of(
      TrialPlan plan, long first, long count, boolean solving, Heartbeat heartbeat) {
    var source = new PriorSampler(plan.model(), plan.seed(), plan.sampling());
    return solving && LaneSolver.suits(plan.model())
        ? new SideBySide(source, new LaneSolver(plan.model(), count), first + count)
        : new OneAtATime(source, solving ? ExactSolver.of(plan.model(), count, heartbeat) : null);
  }

  /** For work that need not repeat the last digits of a stored study. */
  static SolvedTrials quickest(
      Model model, PriorSampler source, long first, long count, Heartbeat heartbeat) {
    return model.changes() > 1 && LaneSolver.fits(model)
        ? new SideBySide(source, new LaneSolver(model, count), first + count)
        : new OneAtATime(source, ExactSolver.of(model, count, heartbeat));
  }

  void draw(long trial);

  int[] counts();

  double[] truth();

  double weight();

  Posterior posterior();

  final class OneAtATime implements SolvedTrials {
    private final PriorSampler source;
    private final @Nullable ExactSolver solver;

    private OneAtATime(PriorSampler source, @Nullable ExactSolver solver) {
      this.source = source;
      this.solver = solver;
    }

    @Override
    public void draw(long trial) {
      source.draw(trial);
      if (solver != null) {
        solver.solve(source.counts());
      }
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
      return Objects.requireNonNull(solver);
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
          source.draw(from + each);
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
      source.draw(from + lane);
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
