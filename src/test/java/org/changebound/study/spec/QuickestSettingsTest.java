package org.changebound.study.spec;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.changebound.Studies;
import org.changebound.base.Caller;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A request resumes its stored run only while it gets the same keys, so these can never change. */
class QuickestSettingsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          SHORT                                      | 0.01 | targeted posterior 10000000
          SHORT                                      | 0.5  | targeted posterior 100000
          SHORT                                      | 1e-9 | targeted posterior 100000000000000
          SHORT, precision = 0.2                     | 0.01 | targeted posterior 10000000
          SHORT, sampling = plain                    | 0.01 | plain posterior 10000000
          SHORT, sampling = importance               | 0.01 | importance posterior 10000000
          SHORT, averaging = plain                   | 0.01 | targeted plain 10000000
          SHORT, trials = 7                          | 0.01 | targeted posterior 7
          SHORT, trials = null                       | 0.01 | targeted posterior 10000000
          SHORT, estimators = [pelt]                 | 0.01 | targeted posterior 10000000
          LONG, estimators = [pelt]                  | 0.01 | targeted plain 10000000
          LONG, estimators = [pelt, map]             | 0.01 | targeted posterior 10000000
          scenarios = [{ length = 9, rates = [2] }]  | 0.01 | plain plain 10000000
          """)
  void aPrecisionChoosesWhatTheUserDidNotName(String body, double precision, String expected) {
    String text =
        body.replace("SHORT", "model { length = 80, alpha = [3, 6], beta = 0.2 }")
            .replace("LONG", "model { length = 900, alpha = [3, 6, 3, 6], beta = 0.2 }");
    Study study =
        StudyFile.parse(
                "study { " + text + " }",
                "test.conf",
                new Overrides(List.of(), precision),
                Studies.ESTIMATORS,
                Caller.FLAGS)
            .study();
    assertThat(keys(study)).isEqualTo(expected);
    assertThat(study.precision()).isEqualTo(precision);
  }

  @Test
  void theDefaultStudyNamesNothingButWhatIsSet() {
    assertThat(keys(defaultStudy(0.005))).isEqualTo("targeted posterior 40000000");
    assertThat(keys(defaultStudy(0.005, "sampling=plain", "trials=1000000")))
        .isEqualTo("plain posterior 1000000");
    assertThat(keys(defaultStudy(null))).isEqualTo("plain plain 1000000");
  }

  private static Study defaultStudy(Double precision, String... set) {
    var overrides = new Overrides(List.of(set), precision);
    return StudyFile.read(null, overrides, Studies.ESTIMATORS, Caller.FLAGS).study();
  }

  private static String keys(Study study) {
    return study.sampling().label() + " " + study.averaging().label() + " " + study.trials();
  }
}
