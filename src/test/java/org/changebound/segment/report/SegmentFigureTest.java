package org.changebound.segment.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.changebound.plot.Figure;
import org.changebound.plot.Scale;
import org.changebound.segment.Draws;
import org.junit.jupiter.api.Test;

class SegmentFigureTest {
  private static Figure.Panel panel(String file) throws IOException {
    return SegmentFigure.of(
            file,
            Draws.segment(Draws.read(Files.readString(Path.of("src/test/resources/inputs", file)))))
        .panels()
        .get(0);
  }

  private static List<Figure.Sample> samples(Figure.Panel panel, String label) {
    return panel.series().stream()
        .filter(series -> series.label().startsWith(label))
        .findFirst()
        .orElseThrow()
        .samples();
  }

  @Test
  void aLogAxisKeepsTheZerosAndTheCycle() throws IOException {
    Figure.Panel panel = panel("zeros_hidden.csv");
    assertThat(panel.y().logarithmic()).isTrue();
    assertThat(samples(panel, "0, at"))
        .hasSizeGreaterThan(20)
        .hasSameSizeAs(samples(panel, "Counts").stream().filter(count -> count.y() == 0).toList())
        .allMatch(zero -> zero.y() == panel.y().least());
    List<Figure.Sample> lastWeek = samples(panel, "Fit with cycles").subList(77, 84);
    assertThat(lastWeek.get(0).y()).isCloseTo(600, within(30.0));
    assertThat(lastWeek.get(6).y()).isLessThan(1);
    assertThat(panel.x().ticks()).extracting(Scale.Tick::label).contains("2024-04-01");
  }

  @Test
  void unevenBinsLieAtTheirTimes() throws IOException {
    Figure.Panel panel = panel("uneven_bins.csv");
    assertThat(samples(panel, "Counts"))
        .extracting(Figure.Sample::x)
        .startsWith(5.0, 15.0)
        .endsWith(328.5, 329.5);
    assertThat(panel.x().ticks())
        .extracting(Scale.Tick::label)
        .containsExactly("0", "50", "100", "150", "200", "250", "300");
  }

  @Test
  void theBandOfAFlatFitWidensWhereASlopeWouldLeaveIt() {
    var answer = Draws.segment(Draws.poisson(1, 100, row -> 20));
    assertThat(answer.model().isPlain()).isTrue();
    List<Double> widths =
        samples(SegmentFigure.of("flat", answer).panels().get(0), "Fitted rate").stream()
            .map(sample -> sample.high() - sample.low())
            .toList();
    assertThat(widths.get(0)).isGreaterThan(1.1 * widths.get(widths.size() / 2));
  }

  @Test
  void theBackgroundPassesUnderABurst() throws IOException {
    Figure.Panel panel = panel("drifting_background.csv");
    assertThat(samples(panel, "Fitted rate")).anyMatch(fit -> fit.y() > 1300);
    assertThat(samples(panel, "Background"))
        .hasSizeGreaterThan(100)
        .allMatch(background -> background.y() < 1130);
  }
}
