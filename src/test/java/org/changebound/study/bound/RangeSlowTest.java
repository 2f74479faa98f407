package org.changebound.study.bound;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.SplittableRandom;
import org.changebound.Studies;
import org.changebound.model.Model;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A quick slice of bench/range: six to eight changes, with a short tau. */
class RangeSlowTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11})
  void everyDefaultBoundAnswersAndNoFloorIsOverTheLeastError(int seed) throws IOException {
    Model model = RangeModels.draw(new SplittableRandom(seed), 6 + seed % 3, 4);
    assertThat(new RangeCheck(model, folder, Studies.SMALL_BUDGET).faults())
        .as(RangeCheck.settings(model))
        .isEmpty();
  }
}
