package org.changebound;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.changebound.base.Caller;
import org.changebound.base.InputException;
import org.changebound.base.RunException;
import org.changebound.input.table.ReadOptions;
import org.changebound.model.Model;
import org.changebound.model.Parameter;
import org.changebound.plan.PlanJson;
import org.changebound.plan.PlanResult;
import org.changebound.plan.PlannedMeasurement;
import org.changebound.plan.PowerSimulation;
import org.changebound.segment.Segmenter;
import org.changebound.segment.background.Backgrounds;
import org.changebound.segment.fit.SegmentRequest;
import org.changebound.segment.series.CountSeries;
import org.changebound.segment.series.SeriesFile;
import org.changebound.study.DurableRun;
import org.changebound.study.bound.Bound;
import org.changebound.study.bound.BoundRegistry;
import org.changebound.study.bound.Bounds;
import org.changebound.study.bound.shift.BoundTables;
import org.changebound.study.engine.Engine;
import org.changebound.study.estimator.user.Estimators;
import org.changebound.study.result.EstimatorWarnings;
import org.changebound.study.result.ResultRow;
import org.changebound.study.result.RunState;
import org.changebound.study.result.Snapshot;
import org.changebound.study.spec.Overrides;
import org.changebound.study.spec.Study;
import org.changebound.study.spec.StudyFile;
import org.changebound.study.trial.Accuracy;
import org.changebound.text.Text;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Bounds, studies, segmentations and plans, for Java callers. Bad arguments throw {@link
 * InputException}, and work that cannot be finished throws {@link RunException}. Vectors and
 * matrices follow {@link Model#parameters()}.
 */
public final class Changebound {
  private Changebound() {}

  /**
   * A lower bound on one parameter's mean square error.
   *
   * @param source the bound that gives it, such as {@code ziv-zakai}
   */
  public record Floor(String parameter, double mse, String source) {
    public double rmse() {
      return Math.sqrt(mse);
    }
  }

  /**
   * One method's error on one parameter at one point, as in results.csv.
   *
   * @param low the lower end of the RMSE's 95% interval; a bound's own RMSE
   * @param trials 0 for a bound
   * @param fewErrors whether too few errors were seen to trust the interval
   * @param underFloor whether the interval lies clearly under the floor, and so is too low
   */
  public record Result(
      int point,
      Model model,
      String parameter,
      String method,
      double rmse,
      double low,
      double high,
      long trials,
      boolean fewErrors,
      boolean underFloor) {
    /** A result that is not under its floor. */
    public Result(
        int point,
        Model model,
        String parameter,
        String method,
        double rmse,
        double low,
        double high,
        long trials,
        boolean fewErrors) {
      this(point, model, parameter, method, rmse, low, high, trials, fewErrors, false);
    }
  }

  /**
   * One change in a series. Rows count from 1, in time order.
   *
   * @param lastRow the last row before it
   * @param probabilityReal that there is a change between its neighbours
   * @param low the first row of its 95% interval
   * @param factor the rate after it over the rate before; infinite if that was 0
   * @param lasting whether it is no part of an episode
   */
  public record Change(
      int lastRow,
      String lastLabel,
      double probabilityReal,
      int low,
      int high,
      Interval factor,
      boolean lasting) {
    /** A lasting change of unknown size. */
    public Change(int lastRow, String lastLabel, double probabilityReal, int low, int high) {
      this(
          lastRow,
          lastLabel,
          probabilityReal,
          low,
          high,
          new Interval(Double.NaN, Double.NaN, Double.NaN),
          true);
    }
  }

  /**
   * A short dip or burst, after which the rate is back on its course.
   *
   * @param factor its mean rate over that of the course
   */
  public record Episode(int firstRow, int lastRow, double probabilityReal, Interval factor) {}

  /**
   * A pattern that repeats, as in the JSON, with NaN for null.
   *
   * @param period in rows
   */
  public record Cycle(String name, double period, double[] factors) {}

  /**
   * What the rate does between its changes.
   *
   * @param kind as {@code --background} takes it
   * @param rate the whole fitted rate of each row; the first is at index 0
   */
  public record Background(String kind, String description, List<Cycle> cycles, double[] rate) {}

  /** The rows between two changes, and their rate with its 95% interval; NaN if all are missing. */
  public record Segment(int firstRow, int lastRow, double rate, double low, double high) {}

  /**
   * What {@code changebound segment} prints.
   *
   * @param changeProbability of a change after each row; the first is at index 0
   * @param outliers the rows that were set aside
   */
  public record Segmentation(
      String reading,
      List<Change> changes,
      List<Segment> segments,
      String rateUnit,
      Map<Integer, Double> numberOfChanges,
      double[] changeProbability,
      List<String> warnings,
      Background background,
      List<Episode> episodes,
      List<Integer> outliers) {
    /** Flat segments, with no episode and no outlier. */
    public Segmentation(
        String reading,
        List<Change> changes,
        List<Segment> segments,
        String rateUnit,
        Map<Integer, Double> numberOfChanges,
        double[] changeProbability,
        List<String> warnings) {
      this(
          reading,
          changes,
          segments,
          rateUnit,
          numberOfChanges,
          changeProbability,
          warnings,
          new Background(
              Backgrounds.FLAT.name(), Backgrounds.FLAT.description(), List.of(), new double[0]),
          List.of(),
          List.of());
    }
  }

  /**
   * What {@code changebound plan --json} prints, in the unit of time of the rates. A value is null
   * just where it is null in the JSON.
   *
   * @param floorRmse the least RMSE of the change's time; with bins, for a change on an edge
   * @param factor on both rates, that brings {@code anywhereRmse} to the wanted RMSE
   * @param stepUp the smallest rise from the first rate that can be timed to the wanted RMSE
   * @param found how often {@code segment} reports a change
   * @param error95 the error that 95% of its finds stay within
   * @param anywhereRmse the least RMSE for a change at any moment
   */
  public record Plan(
      double floorRmse,
      double unbinnedRmse,
      boolean binLimited,
      @Nullable Double factor,
      @Nullable Double stepUp,
      @Nullable Double stepDown,
      Interval found,
      @Nullable Interval error95,
      double anywhereRmse) {

    /** A plan without bins, for which the two least RMSEs are the same. */
    public Plan(
        double floorRmse,
        double unbinnedRmse,
        boolean binLimited,
        @Nullable Double factor,
        @Nullable Double stepUp,
        @Nullable Double stepDown,
        Interval found,
        @Nullable Interval error95) {
      this(
          floorRmse, unbinnedRmse, binLimited, factor, stepUp, stepDown, found, error95, floorRmse);
    }
  }

  /** A value with its 95% interval. */
  public record Interval(double value, double low, double high) {}

  /** How well a change between two rates can be timed, with bins too fine to matter. */
  public static Plan plan(double before, double after, double duration) {
    return plan(before, after, duration, null, null);
  }

  /** The same, with the bins' width and the wanted RMSE; either may be null. */
  public static Plan plan(
      double before, double after, double duration, @Nullable Double bin, @Nullable Double within) {
    PlanResult answer =
        PlanResult.to(
            new PlannedMeasurement(before, after, duration, bin, within).checked(Caller.FLAGS), 1);
    PlanJson plan = PlanJson.of(answer);
    PowerSimulation.Estimate error = answer.simulation().error95();
    return new Plan(
        plan.floorRmse(),
        plan.unbinnedRmse(),
        plan.binLimited(),
        plan.factor(),
        plan.stepUp(),
        plan.stepDown(),
        interval(answer.simulation().found()),
        error == null ? null : interval(error),
        plan.anywhereRmse());
  }

  private static Interval interval(PowerSimulation.Estimate estimate) {
    return new Interval(estimate.value(), estimate.low(), estimate.high());
  }

  /** Finds the changes in counts that were taken over equal times. */
  public static Segmentation segment(int[] counts) {
    return segment(Arrays.stream(counts).asLongStream().toArray());
  }

  /** The same, for counts of any size. */
  public static Segmentation segment(long[] counts) {
    return segment(CountSeries.of(counts));
  }

  /** The same, with the time over which each count was taken; 0 marks a missing row. */
  public static Segmentation segment(long[] counts, double[] exposure) {
    return segment(CountSeries.of(counts, exposure));
  }

  /** The same, for a file that {@code changebound segment} reads without flags. */
  public static Segmentation segment(Path file) {
    return segment(
        SeriesFile.read(
            file, new ReadOptions(List.of(), new JavaCaller(file.toString())), share -> {}));
  }

  private static Segmentation segment(CountSeries series) {
    return Segmentations.of(
        Segmenter.segment(series, SegmentRequest.DEFAULTS, new JavaCaller("-"), done -> {}));
  }

  /**
   * The best floor on each parameter. With two or more changes its source may be {@code certified},
   * which is statistical: such a value is too high with a chance of at most 1e-9.
   */
  public static List<Floor> floors(Model model) {
    Bounds bounds = bounds(model, BoundRegistry.defaultFloors(model));
    return Parameter.all(model).stream()
        .map(
            parameter -> {
              Bounds.Floor best = bounds.floor(parameter).orElseThrow();
              return new Floor(parameter.name(), best.mse(), best.source().name());
            })
        .toList();
  }

  /**
   * The paper's bound B*. Only its determinant is a proven floor. Past 10 million h-vectors, or tau
   * of 512 with several changes, it covers the vectors that a search found and not all of them.
   */
  public static double[][] covering(Model model) {
    BoundRegistry.require(BoundRegistry.COVERING, model);
    return bounds(model, List.of(BoundRegistry.COVERING)).covering().orElseThrow().matrix();
  }

  /** R(h), for one shift of each change. The shifts' signs make no difference. */
  public static double[][] boundAt(Model model, int... h) {
    BoundRegistry.require(BoundRegistry.parse("single"), model);
    if (h.length != model.changes()) {
      throw new InputException(
          "h",
          "h needs one shift for each change, so %s, but has %s."
              .formatted(model.changes(), h.length));
    }
    for (int shift : h) {
      if (shift == 0 || shift <= -model.tau() || shift >= model.tau()) {
        throw new InputException(
            "h",
            "each shift in h must be from 1 to tau-1 = %s in size, but one is %s."
                .formatted(model.tau() - 1, shift));
      }
    }
    return BoundTables.boundAt(model, Arrays.stream(h).map(Math::abs).toArray());
  }

  /**
   * Runs a study file on every core, as {@code changebound run} does: it resumes what the directory
   * holds, and writes the same files there. Estimators are looked up by this thread's class loader.
   * It returns the rows of results.csv, so none for scenarios; their results are in measures.csv.
   */
  public static List<Result> run(Path studyFile, Path directory) {
    Estimators estimators = Estimators.onClassPath();
    StudyFile file = StudyFile.read(studyFile, Overrides.of(List.of()), estimators, Caller.FLAGS);
    String command =
        "changebound run "
            + Text.shellWord(studyFile.toString())
            + " --out "
            + Text.shellWord(directory.toString());
    try (var run = new DurableRun(file, estimators, directory, List.of(), command, Caller.FLAGS)) {
      Snapshot end = run.work(Runtime.getRuntime().availableProcessors(), null, now -> true);
      if (end.state() == RunState.INTERRUPTED) {
        throw new RunException("the run was interrupted. Call run again to resume it.");
      }
      run.writeOutputs().ifPresent(LoggerFactory.getLogger(Changebound.class)::warn);
      EstimatorWarnings.of(end, directory.toString())
          .forEach(LoggerFactory.getLogger(Changebound.class)::warn);
      if (end.state() == RunState.FAILED) {
        throw new RunException(end.failures(directory.toString()).get(0));
      }
      return ResultRow.all(end).map(row -> result(end.study().model(row.point()), row)).toList();
    }
  }

  private static Bounds bounds(Model model, List<Bound> wanted) {
    Snapshot end =
        Engine.complete(
            Study.ofBounds(model, wanted, Study.USUAL_BUDGET),
            Runtime.getRuntime().availableProcessors(),
            now -> {});
    end.requireNoFailedBound();
    return end.points().get(0).bounds().found();
  }

  private static Result result(Model model, ResultRow row) {
    Accuracy accuracy = row.accuracy();
    return new Result(
        row.point(),
        model,
        row.parameter().name(),
        row.method(),
        row.rmse(),
        accuracy == null ? row.rmse() : accuracy.low(),
        accuracy == null ? row.rmse() : accuracy.high(),
        row.trials(),
        row.fewErrors(),
        row.underFloor());
  }
}
