package org.changebound.study;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.changebound.bound.BoundTables;
import org.changebound.bound.Candidate;
import org.changebound.bound.ChangeTable;
import org.changebound.bound.Covering;
import org.changebound.bound.NeighbourTable;
import org.changebound.bound.Peaks;
import org.changebound.bound.Portrait;
import org.changebound.bound.ShiftSpace;
import org.changebound.bound.Shifts;
import org.changebound.bound.SingleFloor;
import org.changebound.bound.Violations;
import org.changebound.bound.WorkingSet;
import org.changebound.model.Model;
import org.jspecify.annotations.Nullable;

/**
 * The steps to one point's bounds: first the integrals, then the joint floor and the peaks of R(h),
 * then rounds of solving the ellipsoid on a working set and scanning H for what it misses.
 */
public final class BoundJob {
  private static final int SEARCH_STARTS = 1024;
  private static final int STARTS_PER_TASK = 128;

  /** What must happen next. */
  public sealed interface Step {}

  /** Run these tasks, and pass each result to {@link #accept}. */
  public record RunStage(Stage stage) implements Step {}

  /** Solve the ellipsoid, and pass the result to {@link #accept}. */
  public record SolveEllipsoid(Task.Solve task) implements Step {}

  public record Done() implements Step {}

  private final Model model;
  private final Set<BoundKind> wanted;
  private final long blockSize;
  private final SortedMap<Integer, ChangeTable> changeTables = new TreeMap<>();
  private final SortedMap<Integer, NeighbourTable> neighbourTables = new TreeMap<>();
  private final SortedMap<Integer, Double> zivZakaiParts = new TreeMap<>();
  private long awaited;
  private boolean tabulated;
  private @Nullable Peaks peaksSoFar;
  private @Nullable Candidate candidate;
  private Violations violations = new Violations(Map.of());

  private @Nullable Covering covering;
  private @Nullable SingleFloor single;
  private double @Nullable [][] joint;
  private double @Nullable [] zivZakai;
  private double @Nullable [] knownChanges;
  private @Nullable Peaks peaks;
  private @Nullable WorkingSet workingSet;
  private @Nullable Portrait portrait;
  private boolean done;

  public BoundJob(Model model, Set<BoundKind> wanted, BoundProgress stored, long blockSize) {
    this.model = model;
    this.wanted = wanted;
    this.blockSize = blockSize;
    joint = stored.bounds().joint();
    zivZakai = stored.bounds().zivZakai();
    knownChanges = stored.bounds().knownChanges();
    peaks = stored.peaks();
    workingSet = stored.workingSet();
  }

  public BoundProgress progress() {
    var bounds = new Bounds(covering, single, joint, zivZakai, knownChanges);
    return done
        ? new BoundProgress(bounds, null, null, portrait, true)
        : new BoundProgress(bounds, peaks, workingSet, null, false);
  }

  /** Takes one result, and gives the next step if that was the last one awaited. */
  public Optional<Step> accept(TaskResult result) {
    if (result instanceof TaskResult.ChangeTabulated found) {
      changeTables.put(found.change(), found.table());
    } else if (result instanceof TaskResult.NeighboursTabulated found) {
      neighbourTables.put(found.change(), found.table());
    } else if (result instanceof TaskResult.ZivZakaiFound found) {
      zivZakaiParts.put(found.change(), found.mse());
      if (zivZakaiParts.size() == model.changes()) {
        zivZakai = zivZakaiParts.values().stream().mapToDouble(Double::doubleValue).toArray();
      }
    } else if (result instanceof TaskResult.KnownChangesFound found) {
      knownChanges = found.mse();
    } else if (result instanceof TaskResult.JointFound found) {
      joint = found.matrix();
    } else if (result instanceof TaskResult.PeaksFound found) {
      peaksSoFar = peaksSoFar == null ? found.peaks() : peaksSoFar.merge(found.peaks());
    } else if (result instanceof TaskResult.ViolationsFound found) {
      violations = violations.merge(found.violations());
    } else if (result instanceof TaskResult.Solved solved) {
      candidate = solved.candidate();
      violations = new Violations(Map.of());
      return Optional.of(run(scan(solved.candidate())));
    } else {
      throw new IllegalArgumentException("not a bound's result: " + result.getClass());
    }
    return --awaited == 0 ? Optional.of(next()) : Optional.empty();
  }

  /** The first step, or the one after a finished stage. */
  public Step next() {
    if (!tabulated) {
      tabulated = true;
      return run(integrals());
    }
    if (peaksSoFar != null) {
      peaks = peaksSoFar;
    }
    Stage floors = floorsFromTables();
    if (floors.size() > 0) {
      return run(floors);
    }
    if (peaks != null) {
      BoundTables tables = tables();
      single = wanted.contains(BoundKind.SINGLE) ? peaks.floor(tables) : null;
      if (wanted.contains(BoundKind.COVERING)) {
        if (candidate == null || !violations.byCell().isEmpty()) {
          workingSet = nextWorkingSet(peaks);
          return new SolveEllipsoid(new Task.Solve(tables, workingSet));
        }
        covering = candidate.accept(tables);
      }
      portrait = Portrait.of(tables, peaks, candidate);
    }
    done = true;
    return new Done();
  }

  private WorkingSet nextWorkingSet(Peaks found) {
    if (candidate != null) {
      return candidate.extend(violations);
    }
    return workingSet == null ? WorkingSet.startingFrom(found) : workingSet;
  }

  private Step run(Stage stage) {
    awaited = stage.size();
    return awaited == 0 ? next() : new RunStage(stage);
  }

  private Stage integrals() {
    List<Task> tasks = new ArrayList<>();
    for (int change = 0; change < model.changes(); change++) {
      if (wanted.stream().anyMatch(BoundKind::usesTables)) {
        tasks.add(new Task.TabulateChange(model, change));
        if (change > 0) {
          tasks.add(new Task.TabulateNeighbours(model, change - 1));
        }
      }
      if (wanted.contains(BoundKind.ZIV_ZAKAI) && zivZakai == null) {
        tasks.add(new Task.ZivZakai(model, change));
      }
    }
    if (wanted.contains(BoundKind.KNOWN_CHANGES) && knownChanges == null) {
      tasks.add(new Task.KnownChanges(model));
    }
    return Stage.of(tasks);
  }

  private Stage floorsFromTables() {
    BoundTables tables = tables();
    boolean needsJoint = wanted.contains(BoundKind.JOINT) && joint == null;
    Stage stage = Stage.of(needsJoint ? List.of(new Task.Joint(tables)) : List.of());
    if (peaks != null
        || !(wanted.contains(BoundKind.SINGLE) || wanted.contains(BoundKind.COVERING))) {
      return stage;
    }
    var space = ShiftSpace.of(tables);
    return stage.then(
        Stage.inBlocks(
            space.swept() ? space.size() : 1,
            blockSize,
            (from, to) -> new Task.FindPeaks(tables, from, to)));
  }

  private Stage scan(Candidate solved) {
    BoundTables tables = tables();
    var space = ShiftSpace.of(tables);
    Stage.BlockTask check = (from, to) -> new Task.FindViolations(tables, solved, from, to);
    return space.swept()
        ? Stage.inBlocks(space.size(), blockSize, check)
        : Stage.inBlocks(solved.last() ? 0 : SEARCH_STARTS, STARTS_PER_TASK, check);
  }

  private BoundTables tables() {
    return new BoundTables(
        model,
        Shifts.ofH(model),
        List.copyOf(changeTables.values()),
        List.copyOf(neighbourTables.values()));
  }
}
