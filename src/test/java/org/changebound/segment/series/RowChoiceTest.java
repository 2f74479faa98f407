package org.changebound.segment.series;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.changebound.base.Setting.CUMULATIVE;
import static org.changebound.base.Setting.SUM;
import static org.changebound.base.Setting.WHERE;

import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.changebound.base.InputException;
import org.changebound.base.Setting;
import org.changebound.input.format.TableFile;
import org.changebound.input.table.ReadOptions;
import org.changebound.input.table.Table;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RowChoiceTest {
  private static final String TABLE =
      """
      name,when,size,age<5,n
      a,2024-01-31T00:00,1.0,yes,1
      b,2024-01-31T23:00,2,no,2
      c,2024-02-01T00:00,NA,yes,4
      d,2024-02-29T12:00,10,no,8
      e,2025-01-01T00:00,-3,yes,16
      """;

  private static String chosen(String conditions) {
    ReadOptions options =
        Reads.options(
            Stream.of(conditions.split(";")).map(WHERE::of).toArray(Setting.Choice[]::new));
    Table table = RowChoice.where(Reads.inFile(TABLE.getBytes(UTF_8), TableFile::plain), options);
    assertThat(table.account().total()).isEqualTo(6);
    return IntStream.range(0, table.size())
        .mapToObj(table.columns().get(0)::cell)
        .collect(Collectors.joining());
  }

  @ParameterizedTest
  @CsvSource({
    "size<2, ae",
    "size<=2, abe",
    "size>2, d",
    "size >= 2, bd",
    "size!=2, acde",
    "size=1, a",
    "size>-3;size<1e1, ab",
    "name=A;name=c, ac",
    "name!=a;name!=z, bcde",
    "age<5=yes, ace",
    "3>1, bd",
    "when<=2024-01-31, ab",
    "when>2024-01-31, cde",
    "when=2024-02, cd",
    "when<2025, abcd",
    "when>=2024-01-31T23:00, bcde",
    "when>2024-01-31T23:00, cde"
  })
  void conditionsKeepTheirRows(String conditions, String names) {
    assertThat(chosen(conditions)).isEqualTo(names);
  }

  @ParameterizedTest
  @CsvSource({
    "name>a, words take = and != only",
    "when<soon, Write the time as",
    "size, one of = != <",
    "sise>1, no column 'sise'",
    "size>99, meets all the conditions"
  })
  void aWrongConditionIsNamed(String conditions, String message) {
    assertThatThrownBy(() -> chosen(conditions))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void totalsAreAddedSeriesBySeries() {
    long[][] totals = {{1000, 1010, 1020, 1030, 1040, 1050, 1060}, {50, 55, 2, 7, 12, -1, 22}};
    String text =
        IntStream.range(0, 14)
            .filter(i -> totals[i / 7][i % 7] >= 0)
            .mapToObj(i -> "ab".charAt(i / 7) + "," + i % 7 + "," + totals[i / 7][i % 7] + "\n")
            .collect(Collectors.joining("", "host,t,total\n", ""));
    CountSeries series = Reads.text(text, SUM.on(), CUMULATIVE.on());
    assertThat(series.data().counts()).containsExactly(0, 15, 0, 15, 15, 0, 0);
    assertThat(series.data().exposure()).containsExactly(0, 1, 0, 1, 1, 0, 0);
    assertThat(series.warnings()).hasSize(2);
  }
}
