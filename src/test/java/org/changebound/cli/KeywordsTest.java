package org.changebound.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class KeywordsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          --min-length must be from 1.          | `min_length` must be from 1.
          Give it (--bin 0.5) or --rates 10,15. | Give it (bin=0.5) or rates=(10, 15).
          It ran with --background none.        | It ran with background='none'.
          --set model.beta:1: beta is 0.        | set['model.beta']: beta is 0.
          It's not '--x'. Drop --no-dashboard.  | It's not '--x'. Drop no_dashboard=True.
          """)
  void flagsBecomeKeywords(String message, String respelled) {
    assertThat(Keywords.in(message)).isEqualTo(respelled);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "There is no column '--bin 3'.",
        "/data/a--b/--c.csv is empty.",
        "See it with: changebound simulate 'my run' --point 0 --trial 7"
      })
  void usersTextAndCommandsToPasteStayAsTheyAre(String message) {
    assertThat(Keywords.in(message)).isEqualTo(message);
  }
}
