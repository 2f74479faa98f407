package org.changebound.study.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.changebound.Studies;
import org.changebound.base.Heartbeat;
import org.changebound.model.Model;
import org.changebound.numeric.Cholesky;
import org.changebound.study.bound.Checkpoint;
import org.changebound.study.bound.CoveringRounds;
import org.changebound.study.bound.Round;
import org.changebound.study.bound.covering.DualityBracket;
import org.changebound.study.bound.shift.BoundTables;
import org.changebound.study.bound.shift.Shifts;
import org.changebound.study.schedule.StageRequest;
import org.changebound.study.schedule.TaskResult.BoundPartDone;
import org.changebound.text.Json;
import org.junit.jupiter.api.Test;

/** The protocol. {@link EngineFaultsSlowTest} crashes the solve, and the actor itself. */
class SupremumTest {
  private static final Model MODEL = new Model(40, 12, List.of(4.0, 9.0, 5.0), 1);
  private static final BoundTables TABLES = BoundTables.compute(MODEL, Shifts.ofH(MODEL));
  // Of the 121 vectors.
  private static final int BLOCK_SIZE = 25;

  private static final class Session {
    final Deque<StageRequest> orders = new ArrayDeque<>();
    final List<CoveringRounds.Report> reports = new ArrayList<>();
    final SupremumDriver supremum;

    Session(long blockSize) {
      supremum =
          new SupremumDriver(
              new CoveringRounds(TABLES, blockSize, Checkpoint.EMPTY), orders::add, reports::add);
    }

    List<BoundPartDone> runNextOrder() {
      StageRequest order = orders.remove();
      return LongStream.range(0, order.stage().size())
          .mapToObj(i -> (BoundPartDone) order.task(i).run(Studies.ESTIMATORS, Heartbeat.NONE))
          .toList();
    }

    String finish(UnaryOperator<List<BoundPartDone>> delivery) {
      while (!orders.isEmpty()) {
        delivery.apply(runNextOrder()).forEach(supremum::tell);
      }
      assertThat(reports).last().isInstanceOf(CoveringRounds.Covered.class);
      return Json.compact(reports);
    }
  }

  @Property(tries = 5, seed = "1")
  void blocksOutOfOrderRepeatedOrFromEarlierScansChangeNothing(@ForAll long seed) {
    var random = new Random(seed);
    List<BoundPartDone> allSoFar = new ArrayList<>();
    String disturbed =
        new Session(BLOCK_SIZE)
            .finish(
                results -> {
                  allSoFar.addAll(results);
                  allSoFar.addAll(results);
                  Collections.shuffle(allSoFar, random);
                  return allSoFar;
                });
    assertThat(disturbed).isEqualTo(new Session(1000).finish(results -> results));
  }

  @Test
  void eachRoundsGapHoldsTheFinalLogDet() {
    var session = new Session(BLOCK_SIZE);
    session.finish(results -> results);
    var last = (CoveringRounds.Covered) session.reports.get(session.reports.size() - 1);
    List<Round> rounds =
        session.reports.stream()
            .filter(CoveringRounds.Began.class::isInstance)
            .map(began -> ((CoveringRounds.Began) began).round())
            .toList();
    assertThat(rounds.get(0).bracket().gap()).isInfinite();
    assertThat(rounds.subList(1, rounds.size()))
        .isNotEmpty()
        .allSatisfy(
            round -> {
              DualityBracket bracket = round.bracket();
              double upper =
                  Cholesky.consuming(TABLES.unscale(bracket.matrix())).orElseThrow().logDet();
              double excess = upper - last.value().covering().logDet();
              assertThat(excess).isBetween(0.0, bracket.gap());
              assertThat(bracket.gap()).isLessThan(1e-6 + 30 * excess);
            });
  }

  @Test
  void nothingIsSolvedWhileABlockIsMissingHoweverOftenTheOthersCome() {
    var session = new Session(BLOCK_SIZE);
    int scans = 0;
    for (; !session.orders.isEmpty(); scans++) {
      List<BoundPartDone> blocks = new ArrayList<>(session.runNextOrder());
      assertThat(blocks).hasSize(5);
      BoundPartDone late = blocks.remove(scans % 5);
      int reported = session.reports.size();
      Stream.concat(blocks.stream(), blocks.stream()).forEach(session.supremum::tell);
      assertThat(session.orders).isEmpty();
      assertThat(session.reports).hasSize(reported);

      session.supremum.tell(late);
      assertThat(session.reports).hasSizeGreaterThan(reported);
      if (!session.orders.isEmpty()) {
        assertThat(session.orders)
            .singleElement()
            .extracting(order -> order.task(0).describe())
            .isEqualTo("the covering ellipsoid, round " + (scans + 1));
        session.runNextOrder().forEach(session.supremum::tell);
      }
    }
    assertThat(scans).isGreaterThan(2);
    assertThat(session.reports).last().isInstanceOf(CoveringRounds.Covered.class);
  }
}
