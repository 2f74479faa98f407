package org.changebound.bench;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.changebound.base.Heartbeat;
import org.changebound.model.Model;
import org.changebound.numeric.Exponentials;
import org.changebound.study.bound.covering.CandidateEllipsoid;
import org.changebound.study.bound.covering.Violations;
import org.changebound.study.bound.covering.WorkingSet;
import org.changebound.study.bound.shift.BestShifts;
import org.changebound.study.bound.shift.BoundTables;
import org.changebound.study.bound.shift.ChangeTable;
import org.changebound.study.bound.shift.Shifts;
import org.changebound.study.estimator.exact.ExactSolver;
import org.changebound.study.estimator.exact.LaneSolver;
import org.changebound.study.trial.scenario.PriorSampler;
import org.changebound.study.trial.scenario.Sampling;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The inner loops alone, under JMH. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Fork(1)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
public class Kernels {
  private static final Model PAPER = Model.of(80, List.of(3.0, 6.0), 0.2);
  private static final Model THREE_CHANGES = Model.of(80, List.of(3.0, 6.0, 3.0, 6.0), 0.2);

  private final PriorSampler paperSource = new PriorSampler(PAPER, 1, Sampling.PLAIN);
  private final PriorSampler threeSource = new PriorSampler(THREE_CHANGES, 1, Sampling.PLAIN);
  private final ExactSolver paperSolver = ExactSolver.of(PAPER, 1_000_000, Heartbeat.NONE);
  private final ExactSolver threeSolver = ExactSolver.of(THREE_CHANGES, 1_000_000, Heartbeat.NONE);
  private final LaneSolver lanes = new LaneSolver(THREE_CHANGES, 1_000_000);
  private final BoundTables tables = BoundTables.compute(THREE_CHANGES, Shifts.ofH(THREE_CHANGES));
  private final CandidateEllipsoid candidate =
      WorkingSet.startingFrom(BestShifts.search(tables, Heartbeat.NONE).positions())
          .solve(tables, 2e-8, Heartbeat.NONE);
  private final double[] logs = new SplittableRandom(1).doubles(2048, -40, 0).toArray();
  private final double[] results = new double[logs.length];
  private long trial;

  @Benchmark
  public int[] drawPaperSeries() {
    paperSource.draw(trial++);
    return paperSource.counts();
  }

  @Benchmark
  public double[] drawAndSolvePaperSeries() {
    paperSolver.solve(drawPaperSeries());
    return paperSolver.posteriorMean();
  }

  @Benchmark
  public double[] drawAndSolveThreeChanges() {
    threeSource.draw(trial++);
    threeSolver.solve(threeSource.counts());
    return threeSolver.posteriorMean();
  }

  @Benchmark
  public double[] drawAndSolveAllLanesOfThreeChanges() {
    for (int lane = 0; lane < lanes.lanes(); lane++) {
      threeSource.draw(trial++);
      lanes.load(lane, threeSource.counts());
    }
    lanes.solve();
    lanes.select(0);
    return lanes.posteriorMean();
  }

  @Benchmark
  public double[] exp2048Vectorised() {
    System.arraycopy(logs, 0, results, 0, logs.length);
    Exponentials.relativeTo(0, results, 0, results.length);
    return results;
  }

  @Benchmark
  public double[] exp2048ByTheJdk() {
    Arrays.setAll(results, i -> Math.exp(logs[i]));
    return results;
  }

  @Benchmark
  public ChangeTable tabulatePaperIntegrals() {
    return ChangeTable.compute(PAPER, 0, Heartbeat.NONE);
  }

  @Benchmark
  public Violations sweep15625Vectors() {
    return Violations.sweep(tables, candidate, 0, 15_625, Heartbeat.NONE);
  }
}
