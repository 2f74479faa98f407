package org.changebound.study.engine;

import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.Behaviors;
import java.util.BitSet;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.Function;
import org.changebound.study.bound.BoundRegistry;
import org.changebound.study.bound.CoveringRounds;
import org.changebound.study.bound.Round;
import org.changebound.study.bound.Stage;
import org.changebound.study.bound.covering.CandidateEllipsoid;
import org.changebound.study.bound.covering.Violations;
import org.changebound.study.bound.shift.BestShifts;
import org.changebound.study.schedule.StageRequest;
import org.changebound.study.schedule.TaskResult.BoundPartDone;
import org.jspecify.annotations.Nullable;

/**
 * The actor that finds one B*. It gathers a scan's blocks of R(h), solves the covering ellipsoid
 * once all have arrived, and scans again for what that ellipsoid misses, until the duality gap is
 * closed.
 *
 * <p>It has each solve run as a task. So a solve takes one of the workers, here or on another
 * machine, and has a task's deadline and retries.
 */
final class Supremum {
  /** The exception with which the aggregator fails when this actor has crashed. */
  static final class Crash extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Crash(String cause) {
      super(cause);
    }
  }

  private final CoveringRounds rounds;
  private final Consumer<StageRequest> orders;
  private final Consumer<CoveringRounds.Report> reports;
  private int ordered;

  private Supremum(
      CoveringRounds rounds,
      Consumer<StageRequest> orders,
      Consumer<CoveringRounds.Report> reports) {
    this.rounds = rounds;
    this.orders = orders;
    this.reports = reports;
  }

  static Behavior<BoundPartDone> create(
      CoveringRounds rounds,
      Consumer<StageRequest> orders,
      Consumer<CoveringRounds.Report> reports) {
    return Behaviors.setup(
        context -> {
          var supremum = new Supremum(rounds, orders, reports);
          return rounds.resumed().map(supremum::solving).orElseGet(supremum::scanningForLargest);
        });
  }

  private Behavior<BoundPartDone> scanningForLargest() {
    return gathering(
        "gathering the first scan",
        rounds.firstScan(),
        BestShifts.class,
        BestShifts::merge,
        best -> {
          reports.accept(new CoveringRounds.Scanned(best));
          return solving(Round.first(best));
        });
  }

  private Behavior<BoundPartDone> solving(Round round) {
    reports.accept(new CoveringRounds.Began(round));
    StageRequest.Address solve = order("solving round " + round.number(), rounds.solve(round));
    return Behaviors.receiveMessage(
        result ->
            result.address().equals(solve)
                ? scanningForMissed(round, (CandidateEllipsoid) result.value())
                : Behaviors.same());
  }

  private Behavior<BoundPartDone> scanningForMissed(Round round, CandidateEllipsoid candidate) {
    return gathering(
        "gathering the scan of round " + round.number(),
        rounds.scan(candidate),
        Violations.class,
        Violations::merge,
        missed -> {
          CoveringRounds.Report next = rounds.after(round, candidate, missed);
          return next instanceof CoveringRounds.Began began ? solving(began.round()) : finish(next);
        });
  }

  private Behavior<BoundPartDone> finish(CoveringRounds.Report last) {
    reports.accept(last);
    // It stays until its point is done, so that its end always means a crash.
    return Behaviors.ignore();
  }

  /** Orders a scan, and merges its blocks in any order. A repeated or stale block is dropped. */
  private <R> Behavior<BoundPartDone> gathering(
      String purpose,
      Stage<R> scan,
      Class<R> type,
      BinaryOperator<R> merge,
      Function<R, Behavior<BoundPartDone>> whenAllArrived) {
    StageRequest.Address address = order(purpose, scan);
    var blocks = new Blocks<R>(Math.toIntExact(scan.size()), merge);
    return Behaviors.receiveMessage(
        block -> {
          R all =
              block.address().equals(address)
                  ? blocks.add((int) block.index(), type.cast(block.value()))
                  : null;
          return all == null ? Behaviors.same() : whenAllArrived.apply(all);
        });
  }

  private StageRequest.Address order(String purpose, Stage<?> stage) {
    var address = new StageRequest.Address(StageRequest.Gatherer.SUPREMUM, ordered++);
    orders.accept(new StageRequest(address, BoundRegistry.COVERING, purpose, stage));
    return address;
  }

  private static final class Blocks<R> {
    private final BitSet missing = new BitSet();
    private final BinaryOperator<R> merge;
    private @Nullable R merged;

    Blocks(int count, BinaryOperator<R> merge) {
      this.merge = merge;
      missing.set(0, count);
    }

    /** Returns the merge of all blocks, or null while one is missing. */
    @Nullable R add(int index, R block) {
      if (missing.get(index)) {
        missing.clear(index);
        merged = merged == null ? block : merge.apply(merged, block);
      }
      return missing.isEmpty() ? merged : null;
    }
  }
}
