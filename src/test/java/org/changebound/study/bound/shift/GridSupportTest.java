package org.changebound.study.bound.shift;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.SplittableRandom;
import org.changebound.base.Heartbeat;
import org.changebound.model.Model;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GridSupportTest {
  @ParameterizedTest
  @CsvSource({"2.25, 1090, 118, 101, 60", "1e7, 1e7, 2.001, 4e6, 40", "30, 4, 90, 6, 100"})
  void itLeavesOutMostNodesButNoDigitOfAnyIntegral(
      double first, double second, double third, double beta, int tau) {
    var model = new Model(2 * tau + 1, tau, List.of(first, second, third), beta);
    var grid = new RootDifferenceGrid(model, 0, Heartbeat.NONE);
    var support = GridSupport.of(grid, tau);
    var random = new SplittableRandom(1);
    for (int draw = 0; draw < 8; draw++) {
      int c = draw < 4 ? 0 : random.nextInt(tau);
      int a = draw < 4 ? 1 + draw % 2 * (tau - 1) : random.nextInt(tau - c + 1);
      int b = draw < 4 ? 1 + draw / 2 * (tau - 1) : random.nextInt(tau - c + 1);
      double[] sums = new double[2];
      int[] nodes = new int[2];
      for (int i = 0; i < grid.mass.length; i++) {
        for (int j = 0; j < grid.mass[i].length; j++) {
          double x = (grid.firstX + i) * grid.step;
          double y = (grid.firstY + j) * grid.step;
          int kept = j >= support.from()[i] && j < support.to()[i] ? 1 : 0;
          sums[kept] +=
              grid.mass[i][j] * Math.exp(-(a * x * x + b * y * y + c * (x + y) * (x + y)) / 2);
          nodes[kept]++;
        }
      }
      assertThat(sums[0]).isLessThan(1e-20 * sums[1]);
      assertThat(nodes[0]).isGreaterThan(nodes[1]);
    }
  }
}
