package org.changebound.study.spec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.changebound.Studies;
import org.changebound.base.Caller;
import org.changebound.base.InputException;
import org.changebound.study.estimator.EstimatorRegistry;
import org.changebound.study.estimator.EstimatorSpec;
import org.changebound.study.trial.scenario.FixedScenario;
import org.changebound.study.trial.scenario.GivenRates;
import org.changebound.text.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScenarioStudyTest {
  private static final String STEP =
      "scenarios = [{ name = step, length = 100, rates = [2, 4], at = [50] }]";
  private static final String MODEL = "model { length = 80, alpha = [3, 6], beta = 0.2 }";

  @Test
  void eachScenarioIsSweptOverItsOwnKeys() {
    Study study =
        read(
            "scenarios = [{ name = flat, length = 9, rates = 2 }, { name = own, generator = g, tags = [a, b] }], sweep { scale = [1, 2], width { from = 1, to = 2 } }");

    assertThat(IntStream.range(0, 6).mapToObj(study::place))
        .containsExactly(
            "flat, scale 1",
            "flat, scale 2",
            "own, scale 1, width 1",
            "own, scale 2, width 1",
            "own, scale 1, width 2",
            "own, scale 2, width 2");
    assertThat(study.scenario(1))
        .isEqualTo(new FixedScenario(new GivenRates(9, List.of(4.0), null), List.of()));
    assertThat(study.scenario(5).key())
        .isEqualTo("generator g {\"scale\":2,\"tags\":[\"a\",\"b\"],\"width\":2}");
    assertThat(study.measures().names()).contains("f1").doesNotContain("signal-mse");
  }

  @Test
  void listsAmongOptionsMakeAGrid() {
    Study study =
        read(
            STEP
                + ", estimators = [{ name = pelt, penalty = [5, 10], min_length = [1, 2] }, { name = mine, label = WBS, a_b = [[1, 2], [3]], c = x, told-count = true }, mine]");

    assertThat(study.estimators().stream().map(EstimatorSpec::title))
        .containsExactly(
            "pelt (min-length=1, penalty=5)",
            "pelt (min-length=2, penalty=5)",
            "pelt (min-length=1, penalty=10)",
            "pelt (min-length=2, penalty=10)",
            "WBS (a_b=[1,2])",
            "WBS (a_b=[3])",
            "mine");
    assertThat(study.estimators().stream().map(EstimatorSpec::toldCount))
        .containsExactly(false, false, false, false, true, true, false);
    assertThat(study.estimators().get(5).options()).isEqualTo(Map.of("a_b", List.of(3), "c", "x"));
  }

  @Property(seed = "1", tries = 300)
  void aStudysDefinitionReadsBackWhateverItsTexts(@ForAll long seed) {
    var random = new SplittableRandom(seed);
    List<String> parts =
        List.of(
            "a", "5", "1e3", "true", "null", "include", ".", "-", "$", "{", "}", "\"", "\\", "#",
            "//", ",", "é", "=", "a b");
    Supplier<String> text =
        () ->
            Json.compact(
                random
                    .ints(random.nextInt(1, 4), 0, parts.size())
                    .mapToObj(parts::get)
                    .collect(Collectors.joining()));
    Study study =
        read(
            "scenarios = [{ name = %s, generator = g, %s = [%s, 1.5, { %s = false }] }], sweep { q = [%s, 7] }, estimators = [{ name = mine, label = %s, %s = %s }]"
                .formatted(Stream.generate(text).limit(8).toArray()));

    assertThat(
            StudyFile.parse(
                    study.definition(),
                    "again",
                    Overrides.of(List.of()),
                    Studies.offering("mine", "true"),
                    Caller.FLAGS)
                .study())
        .isEqualTo(study);
  }

  @Test
  void aUsersEstimatorHidesABuiltInOneAndIsNeverTakenForIt() {
    String text = "study { " + STEP + ", estimators = [pelt] }";
    Study own =
        StudyFile.parse(
                text, "a", Overrides.of(List.of()), Studies.offering("pelt", "true"), Caller.FLAGS)
            .study();
    Study ours = read(STEP + ", estimators = [pelt]");

    assertThat(own.estimators().get(0).builtIn()).isFalse();
    assertThat(own.estimators().get(0).owner()).isNotEqualTo(ours.estimators().get(0).owner());
    assertThat(Studies.offering("pelt", "true").of(ours.estimators().get(0)))
        .isIn(EstimatorRegistry.ALL);
    assertThat(read(STEP + ", estimators = [{ name = pelt, label = best }]").bestName())
        .isEqualTo("best possible");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      scenarios = [{ name = other, length = 100, rates = [2, 4], at = [50] }, { length = 5, rates = 1 }] |
      estimators = [{ name = likelihood, label = ML }, pelt] |
      scenarios = [{ name = step, length = 100, rates = [2, 4], at = [51] }] | 'step' is gone, or has other values
      estimators = [likelihood, { name = pelt, penalty = 5 }] |
      measures = [f1] |
      margin = 2 |
      compare-to = pelt, on-failure = count |
      seed = 2 | seed is 2 now, but was 1
      """)
  void allButTheSeriesMayDifferOnAResume(String change, String difference) {
    Optional<String> found = read(STEP + "\n" + change).differenceFrom(read(STEP));

    assertThat(found.isPresent()).isEqualTo(difference != null);
    found.ifPresent(text -> assertThat(text).contains(difference));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      MODEL, model.rates = [2, 4]                      | 'rates' belongs to a scenario | scenarios = [{
      MODEL, model.at = [50]                           | 'at' belongs to a scenario    | scenarios = [{
      MODEL, sweep.scale = [1, 2]                      | 'scale' belongs to a scenario | scenarios = [{
      MODEL, STEP                                      | not both                      | --set model=null
      trials = 5                                       | lacks 'model'                 | or add scenarios
      STEP, estimators = [map]                         | needs the prior of a model    | likelihood
      STEP, bounds = [limit]                           | bounds = [limit] needs        | tau in place of at
      STEP, certified-budget = 2                       | needs the prior               | Remove it
      STEP, sampling = importance                      | needs the prior               | raise trials
      STEP, averaging = posterior                      | needs the prior               | raise trials
      STEP, sweep.snr-db = [0, 5]                      | cannot be swept over 'snr-db' | takes scale
      STEP, sweep.penalty = [1, 5]                     | cannot be swept over          | among the estimators
      STEP, sweep.length = [100, 200]                  | cannot be swept               | one scenario for each
      STEP, sweep.scale = [1, 1.0]                     | same value twice              | Remove
      STEP, sweep.scale = [1, 0]                       | scale must be from            | but is 0
      STEP, sweep.scale = [1e7]                        | past the limit of             | Lower the rates
      STEP, sweep.scale { from = 1, to = 1e4 }, measures = [count-share, hits, f1, mae, bias] | values to measure | Split it
      STEP, estimators = []                            | no estimator to measure       | [pelt]
      STEP, estimators = [{ penalty = 5 }]             | lacks 'name'                  | name = pelt
      STEP, estimators = [{ name = pelt, penalti = 5 }] | unknown key 'penalti'        | 'penalty'?
      STEP, estimators = [{ name = pelt, penalty = -1 }] | penalty must be from 0      | but is -1
      STEP, estimators = [{ name = pelt, penalty = [] }] | empty list                  | Give it a value
      STEP, estimators = [{ name = pelt, min-length = 101 }] | from 1 to 100           | but is 101
      STEP, estimators = [{ name = pelt, told-count = true }] | cannot be told         | likelihood
      STEP, estimators = [{ name = segment, background = flt }] | no background 'flt'  | Did you mean
      STEP, estimators = [{ name = likelihood, a = 1 }] | takes no options             | Remove 'a'
      STEP, estimators = [pelt, { name = pelt, label = x }] | listed twice             | Remove one
      STEP, estimators = [pelt, { name = mine, label = pelt }] | both be shown as 'pelt' | another label
      STEP, estimators = [{ name = mine, label = floor }] | is taken                   | Choose another
      STEP, estimators = [org.changebound.examples.CusumEstimator] | needs a model     | ChangeDetector
      MODEL, estimators = [{ name = mine, told-count = false }] | always told          | Drop told-count
      STEP, measures = [hausdorf]                      | no measure                    | 'hausdorff'?
      STEP, measures = []                              | empty list                    | remove it
      STEP, margin = 1.5                               | margin must be a whole number | 1.5
      scenarios = []                                   | from 1 to 1,000               | rates = [2, 4]
      scenarios = [step]                               | a block in braces             | rates = [2, 4]
      scenarios = [{ length = 9, rates = [2, 4] }]     | needs 1 place in at           | or tau
      scenarios = [{ length = 9, rate = 2 }]           | unknown key 'rate'            | 'rates'?
      scenarios = [{ length = 9, alpha = [3, 6] }]     | belongs to a model            | rates = [2, 4]
      scenarios = [{ length = 9, rates = [2, 4], at = 9 }] | at must be from 1 to 8    | but is 9
      scenarios = [{ length = 9, rates = [1, 2, 1], at = [5, 5] }] | must rise         | 5 follows 5
      scenarios = [{ length = 9, rates = [2, -4], at = 4 }] | rates must be from 0     | but is -4
      scenarios = [{ length = 9, rates = [2, 4], at = 4, tau = 3 }] | tau draws them   | Give one
      scenarios = [{ length = 9, rates = [1, 2, 1], tau = 5 }] | tau must be from 1 to 4 | but is 5
      scenarios = [{ length = 9, rates = 2, tau = 5 }] | no change to place            | Drop tau
      scenarios = [{ length = 1000001, rates = 2 }]    | from 2 to 1,000,000           | 1000001
      scenarios = [{ length = 9, rates = 1e6, size = 0.01 }] | past the limit          | raise size
      scenarios = [{ name = a, generator = g }, { name = a, generator = h }] | named 'a' | Rename
      scenarios = [{ generator = g }], sweep.method = [a, b] | cannot be swept         | Call the option otherwise
      """)
  void aStudyThatCannotRunIsRefusedWithItsLineAndWhatToWrite(
      String study, String cause, String fix) {
    assertThatThrownBy(() -> read(study.replace("STEP", STEP).replace("MODEL", MODEL)))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("test.conf:1: ")
        .hasMessageContainingAll(cause, fix);
  }

  private static Study read(String body) {
    return StudyFile.parse(
            "study { " + body + " }",
            "test.conf",
            Overrides.of(List.of()),
            Studies.offering("mine", "true"),
            Caller.FLAGS)
        .study();
  }
}
