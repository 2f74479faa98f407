package org.changebound.input.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class GridTest {
  @Property(tries = 200, seed = "1")
  void anyTextComesBack(@ForAll List<String> cells) {
    var grid = new Grid();
    List<String> whole =
        cells.stream().map(cell -> new String(cell.getBytes(UTF_8), UTF_8)).toList();
    for (int row = 0; row < whole.size(); row++) {
      grid.put(row % 3, whole.get(row));
      grid.endRow(row + 1);
    }
    assertThat(IntStream.range(0, grid.rows()).mapToObj(row -> grid.text(row, row % 3)).toList())
        .isEqualTo(whole);
  }

  @Property(tries = 200, seed = "2")
  void anyNumberComesBackExactly(@ForAll double number) {
    var grid = new Grid();
    grid.put(0, number / 7);
    grid.endRow(1);
    assertThat(grid.number(0, 0) == number / 7).isTrue();
    assertThat(Double.parseDouble(grid.text(0, 0)) == number / 7).isTrue();
  }

  @Test
  void cellsAroundThePageSizeComeBack() {
    var grid = new Grid();
    List<String> cells =
        IntStream.of(65_530, 65_533, 3, 65_534, 65_535, 1, 65_536, 200_000, 2)
            .mapToObj("x"::repeat)
            .toList();
    IntStream.range(0, cells.size()).forEach(column -> grid.put(column, cells.get(column)));
    grid.endRow(1);
    assertThat(grid.texts(0)).isEqualTo(cells);
  }

  @Test
  void onlyPlainWholeNumbersAreHeldAsNumbers() {
    var grid = new Grid();
    List<String> cells =
        List.of("17", "0", "1700000000123", "007", "1.0", "1700000000123456789", "");
    IntStream.range(0, cells.size()).forEach(column -> grid.put(column, cells.get(column)));
    grid.endRow(9);
    assertThat(grid.texts(0)).isEqualTo(cells.subList(0, 6));
    assertThat(IntStream.range(0, 7).filter(column -> grid.number(0, column) >= 0))
        .containsExactly(0, 1, 2);
  }
}
