package org.changebound.input.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.changebound.base.Setting.SHEET;

import org.changebound.base.InputException;
import org.changebound.base.Setting;
import org.changebound.segment.series.CountSeries;
import org.changebound.segment.series.Reads;
import org.changebound.segment.series.SeriesFile;
import org.junit.jupiter.api.Test;

class InMemoryColumnsTest {
  private static CountSeries read(String json, Setting.Choice... choices) {
    return SeriesFile.read(
        new InMemoryColumns(json.replace('\'', '"').getBytes(UTF_8)), Reads.options(choices));
  }

  @Test
  void columnsGiveTheSeriesOfTheirFile() {
    CountSeries held =
        read(
            "[['day', 'UNKNOWN', ['2024-01-02', '2024-01-01', '2024-01-03', '2024-01-04']],"
                + " ['n', 'UNKNOWN', [4, 7.0, NaN, 1]]]");
    CountSeries saved =
        Reads.text("day,n\n2024-01-02,4\n2024-01-01,7\n2024-01-03,NA\n2024-01-04,1\n");
    assertThat(held.data()).usingRecursiveComparison().isEqualTo(saved.data());
    assertThat(Reads.labels(held)).isEqualTo(Reads.labels(saved));
  }

  @Test
  void noRowIsTakenForABlankLineOrATotal() {
    assertThat(read("[['', 'UNKNOWN', [null, 4, 5, null]]]").data().exposure())
        .containsExactly(0, 1, 1, 0);
    assertThat(read("[['', 'UNKNOWN', [4, 5, 6, 15]]]").data().counts())
        .containsExactly(4, 5, 6, 15);
  }

  @Test
  void aSheetIsRefused() {
    assertThatThrownBy(() -> read("[['', 'UNKNOWN', [4, 5]]]", SHEET.of(2)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("has no use here");
  }
}
