package org.changebound.segment.summary;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.changebound.segment.Draws;
import org.junit.jupiter.api.Test;

class EpisodesTest {
  private static FittedChanges fit(int rows, IntToDoubleFunction rate) {
    return Draws.segment(Draws.poisson(1, rows, rate)).fit();
  }

  private static List<String> spans(FittedChanges fit) {
    return fit.episodes().stream()
        .map(episode -> episode.firstRow() + ".." + episode.lastRow())
        .toList();
  }

  @Test
  void aDipAndABurstAreApartFromTheStepThatLasts() {
    FittedChanges fit =
        fit(300, row -> (row < 150 ? 100 : 200) * (row / 5 == 10 ? 0 : row / 10 == 22 ? 3 : 1));
    assertThat(spans(fit)).containsExactly("51..55", "221..230");
    assertThat(fit.changes())
        .extracting(FittedChanges.Change::lasting)
        .containsExactly(false, false, true, false, false);
    assertThat(fit.episodes().get(0).factor().value()).isZero();
    assertThat(fit.episodes().get(1).factor().value()).isCloseTo(3, within(0.1));
    assertThat(fit.changes().get(1).factor().value()).isInfinite();
  }

  @Test
  void aPulseOfManyStepsIsOneEpisode() {
    FittedChanges fit = fit(600, row -> 400 + (row < 200 ? 0 : 4000 * Math.exp((200 - row) / 6.0)));
    assertThat(fit.changes()).hasSizeGreaterThan(3);
    assertThat(fit.lastingChanges()).isEmpty();
    assertThat(fit.episodes()).singleElement().matches(episode -> episode.firstRow() == 201);
  }

  @Test
  void whatIsLongOrRepeatedOrEndsElsewhereLasts() {
    assertThat(fit(300, row -> row / 100 == 1 ? 300 : 100).lastingChanges()).hasSize(2);
    assertThat(fit(300, row -> row < 100 ? 100 : row < 110 ? 900 : 200).lastingChanges())
        .hasSize(2);
    assertThat(
            fit(400, row -> (int) (row / 25.0 + Math.sin(row / 40.0) / 3) % 2 == 0 ? 100 : 900)
                .episodes())
        .isEmpty();
  }
}
