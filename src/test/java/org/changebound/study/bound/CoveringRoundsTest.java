package org.changebound.study.bound;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.changebound.Reference;
import org.changebound.Studies;
import org.changebound.base.Heartbeat;
import org.changebound.model.Model;
import org.changebound.numeric.Cholesky;
import org.changebound.numeric.Matrices;
import org.changebound.study.bound.covering.CandidateEllipsoid;
import org.changebound.study.bound.covering.Covering;
import org.changebound.study.bound.covering.DualityBracket;
import org.changebound.study.bound.covering.WorkingSet;
import org.changebound.study.bound.shift.BoundTables;
import org.changebound.study.bound.shift.ShiftSpace;
import org.changebound.study.bound.shift.ShiftedBound;
import org.changebound.study.bound.shift.Shifts;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** B* with six and seven changes, and what is returned when the rounds end early. */
class CoveringRoundsTest {
  private static final Model MODEL = Reference.model(models().get(0));
  private static final double LEAST_LOG_DET = models().get(0).get("logDet").asDouble();
  private static final BoundTables TABLES = BoundTables.compute(MODEL, Shifts.ofH(MODEL));
  private static final CoveringRounds ROUNDS = new CoveringRounds(TABLES, 65_536, Checkpoint.EMPTY);
  private static final Round FIRST = Round.first(only(ROUNDS.firstScan()));

  static List<JsonNode> models() {
    return Reference.cases(Reference.file("coverings"));
  }

  @ParameterizedTest(name = "model {index}")
  @MethodSource("models")
  void itMatchesTheReferenceAndCoversEveryVector(JsonNode expected) {
    Model model = Reference.model(expected);
    Bounds bounds = Studies.bounds(model, 65_536, "covering");
    Covering found = bounds.covering().orElseThrow();
    assertThat(found.logDet()).isCloseTo(expected.get("logDet").asDouble(), within(1e-5));
    assertThat(found.gap()).isBetween(0.0, 1e-7);
    assertThat(bounds.notes()).isEmpty();
    assertCoversEveryVector(model, found);
  }

  @Test
  void aLastRoundThatIsFarOffStillCoversAndSaysHowFar() {
    BoundValue.Ellipsoid value = endWithTheFirstSet(DualityBracket.OPEN);
    assertCoversEveryVector(MODEL, value.covering());
    assertThat(value.covering().logDet() - LEAST_LOG_DET).isBetween(1e-3, value.covering().gap());
    assertThat(value.note()).startsWith("stopped at a duality gap of 0.");
  }

  @Test
  void aWorseRoundDoesNotReplaceAGoodAnswer() {
    Round round = FIRST;
    while (round.bracket().gap() > 1e-4) {
      round = ((CoveringRounds.Began) play(round)).round();
    }
    DualityBracket stored = Round.keptIn(round.checkpoint(), MODEL).orElseThrow().bracket();
    Covering found = endWithTheFirstSet(stored).covering();
    assertThat(found.gap()).isCloseTo(round.bracket().gap(), within(1e-12));
    assertThat(found.logDet()).isCloseTo(LEAST_LOG_DET, within(1e-4));
    assertCoversEveryVector(MODEL, found);
  }

  private static BoundValue.Ellipsoid endWithTheFirstSet(DualityBracket before) {
    var members = new WorkingSet(FIRST.members().positions(), 1000, new double[0][]);
    return ((CoveringRounds.Covered) play(new Round(FIRST.bestShifts(), members, before))).value();
  }

  private static CoveringRounds.Report play(Round round) {
    CandidateEllipsoid candidate = only(ROUNDS.solve(round));
    return ROUNDS.after(round, candidate, only(ROUNDS.scan(candidate)));
  }

  private static <R> R only(Stage<R> stage) {
    assertThat(stage.size()).isOne();
    return stage.task().apply(0).run(Heartbeat.NONE);
  }

  /** By the definition, and not by the scans' shortcut. */
  private static void assertCoversEveryVector(Model model, Covering found) {
    assertThat(Cholesky.consuming(Matrices.scaled(found.matrix(), 1)).orElseThrow().logDet())
        .isCloseTo(found.logDet(), within(1e-10));
    BoundTables tables = BoundTables.compute(model, Shifts.ofH(model));
    var bound = new ShiftedBound(tables);
    ShiftSpace.of(model)
        .sweep(
            0,
            found.vectors(),
            Heartbeat.NONE,
            positions -> {
              double[][] excess = Matrices.scaled(found.matrix(), 1);
              Matrices.addScaled(excess, -1, tables.unscale(bound.at(positions).matrix()));
              assertThat(Cholesky.factoriseInPlace(excess)).isTrue();
            });
  }
}
