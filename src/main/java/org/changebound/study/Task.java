package org.changebound.study;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.util.stream.LongStream;
import org.changebound.base.Pulse;
import org.changebound.bound.BoundTables;
import org.changebound.bound.Candidate;
import org.changebound.bound.ChangeTable;
import org.changebound.bound.JointFloor;
import org.changebound.bound.KnownChangesFloor;
import org.changebound.bound.NeighbourTable;
import org.changebound.bound.Peaks;
import org.changebound.bound.ShiftSpace;
import org.changebound.bound.Shifts;
import org.changebound.bound.Violations;
import org.changebound.bound.WorkingSet;
import org.changebound.bound.ZivZakaiFloor;
import org.changebound.model.Model;

/**
 * A piece of work whose result is a pure function of it, so that anyone may run it, or run it
 * again.
 */
@JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME)
public sealed interface Task {

  TaskResult run(Estimators estimators, Pulse pulse);

  /** A name for messages, such as "trials 0-4095". */
  String describe();

  /** Consecutive Monte-Carlo batches. */
  record Trials(TrialPlan plan, long firstBatch, int batches) implements Task {
    @Override
    public TaskResult run(Estimators estimators, Pulse pulse) {
      var loop = new TrialLoop(plan, count(), estimators, pulse);
      return new TaskResult.Batches(
          firstBatch,
          LongStream.range(firstBatch, firstBatch + batches).mapToObj(loop::run).toList());
    }

    public long firstTrial() {
      return firstBatch * plan.batchSize();
    }

    public long count() {
      return Math.min((long) batches * plan.batchSize(), plan.trials() - firstTrial());
    }

    @Override
    public String describe() {
      return "trials " + firstTrial() + "-" + (firstTrial() + count() - 1);
    }
  }

  record TabulateChange(Model model, int change) implements Task {
    @Override
    public TaskResult run(Estimators estimators, Pulse pulse) {
      return new TaskResult.ChangeTabulated(change, ChangeTable.compute(model, change, pulse));
    }

    @Override
    public String describe() {
      return "the integrals of change " + (change + 1);
    }
  }

  record TabulateNeighbours(Model model, int change) implements Task {
    @Override
    public TaskResult run(Estimators estimators, Pulse pulse) {
      return new TaskResult.NeighboursTabulated(
          change, NeighbourTable.compute(model, change, Shifts.ofH(model), pulse));
    }

    @Override
    public String describe() {
      return "the integrals of changes " + (change + 1) + " and " + (change + 2);
    }
  }

  record ZivZakai(Model model, int change) implements Task {
    @Override
    public TaskResult run(Estimators estimators, Pulse pulse) {
      return new TaskResult.ZivZakaiFound(change, ZivZakaiFloor.compute(model, change, pulse));
    }

    @Override
    public String describe() {
      return "the ziv-zakai floor of change " + (change + 1);
    }
  }

  record KnownChanges(Model model) implements Task {
    @Override
    public TaskResult run(Estimators estimators, Pulse pulse) {
      return new TaskResult.KnownChangesFound(KnownChangesFloor.compute(model));
    }

    @Override
    public String describe() {
      return "the known-changes floor";
    }
  }

  record Joint(BoundTables tables) implements Task {
    @Override
    public TaskResult run(Estimators estimators, Pulse pulse) {
      return new TaskResult.JointFound(JointFloor.compute(tables, pulse));
    }

    @Override
    public String describe() {
      return "the joint floor";
    }
  }

  /** Finds each parameter's largest R(h) in a block of H, or by search if H is too large. */
  record FindPeaks(BoundTables tables, long from, long to) implements Task {
    @Override
    public TaskResult run(Estimators estimators, Pulse pulse) {
      return new TaskResult.PeaksFound(
          ShiftSpace.of(tables).swept()
              ? Peaks.sweep(tables, from, to, pulse)
              : Peaks.search(tables, pulse));
    }

    @Override
    public String describe() {
      return "R(h) for block " + from + "-" + (to - 1);
    }
  }

  /** Checks a candidate against a block of H, or a block of search starts if H is too large. */
  record FindViolations(BoundTables tables, Candidate candidate, long from, long to)
      implements Task {
    @Override
    public TaskResult run(Estimators estimators, Pulse pulse) {
      return new TaskResult.ViolationsFound(
          ShiftSpace.of(tables).swept()
              ? Violations.sweep(tables, candidate, from, to, pulse)
              : Violations.search(tables, candidate, from, to, pulse));
    }

    @Override
    public String describe() {
      return "the covering check of block " + from + "-" + (to - 1);
    }
  }

  record Solve(BoundTables tables, WorkingSet workingSet) implements Task {
    @Override
    public TaskResult run(Estimators estimators, Pulse pulse) {
      return new TaskResult.Solved(workingSet.solve(tables, pulse));
    }

    @Override
    public String describe() {
      return "the covering ellipsoid, round " + workingSet.round();
    }
  }
}
