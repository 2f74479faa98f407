package org.changebound.python;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.changebound.base.Caller;
import org.changebound.base.Setting;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PythonCallerTest {
  private final Caller caller =
      new PythonCaller(
          "data", List.of(Setting.PLOT.of("a.png"), Setting.PERIOD.of(7), Setting.EVENTS.on()));

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          MIN_LENGTH   | ""         | `min_length`
          BIN          | 0.5        | bin=0.5
          RATES        | 10,15      | rates=(10, 15)
          BACKGROUND   | none       | background='none'
          COLUMN       | 2020       | column='2020'
          SET          | model.beta | set['model.beta']
          SET          | sweep=null | set={'sweep': None}
          ESTIMATOR    | a=b c      | estimators={'a': 'b c'}
          NO_DASHBOARD | ""         | no_dashboard=True
          """)
  void settingsAreSpelledAsKeywords(Setting setting, String value, String spelled) {
    assertThat(caller.spell(setting.of(value))).isEqualTo(spelled);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "There is no column '--bin 3'.",
        "/data/a--b/--c.csv is empty.",
        "See it with: changebound simulate 'my run' --point 0 --trial 7"
      })
  void usersTextAndCommandsToPasteStayAsTheyAre(String text) {
    assertThat(caller.say("%s Drop %s.", text, Setting.BIN)).isEqualTo(text + " Drop `bin`.");
  }

  @Test
  void aSuggestedCallReplacesTheReadingAndDropsWhatThatRulesOut() {
    assertThat(caller.call(List.of(Setting.BY.of("region"))))
        .isEqualTo("segment(data, period=7, by='region')");
  }
}
