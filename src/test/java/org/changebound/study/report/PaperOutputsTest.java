package org.changebound.study.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.changebound.Studies;
import org.changebound.base.Caller;
import org.changebound.plot.Figure;
import org.changebound.plot.Figure.Panel;
import org.changebound.plot.Figure.Series;
import org.changebound.plot.HeatMap;
import org.changebound.study.engine.Engine;
import org.changebound.study.result.MeasuredPoint;
import org.changebound.study.result.Snapshot;
import org.changebound.study.trial.measure.MeasureRegistry;
import org.changebound.study.trial.measure.Measurement;
import org.changebound.text.Json;
import org.changebound.text.Latex;
import org.changebound.text.Markdown;
import org.changebound.text.PaperTable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PaperOutputsTest {
  private static final String LABEL = "my_way & 5% #1 {a|b} $x^2$ \\ α<β";
  private static final Snapshot TWELVE =
      run(
          "scenarios = [{ length = 30, rates = [2, 5], at = [15] }], sweep { scale = [1, 2, 4], size = [5, 50] }, trials = 200, measures = [f1, rmse], compare-to = likelihood,"
              + "estimators = [likelihood, { name = pelt, penalty = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10] }, { name = pelt, min-length = 3, label = "
              + Json.compact(LABEL)
              + " }]");
  private static final Snapshot TO_NO_ERROR =
      run(
          "model { length = 30, alpha = 3, beta = 0.2 }, sweep.snr-db = [-10, 0, 5, 22, 30], bounds = [covering, ziv-zakai], trials = 3000");

  @TempDir Path folder;

  @Test
  void aTableHasEachValueWithItsStandardError() {
    PaperTable table = PaperTables.of(choose(TWELVE, "likelihood,pelt (penalty=5)", "f1")).get(0);
    assertThat(table.headings())
        .containsExactly("scenario", "scale", "size", "likelihood †", "pelt (penalty=5)");
    for (int point = 0; point < 6; point++) {
      Measurement found =
          MeasuredPoint.of(TWELVE, point)
              .find(5, MeasureRegistry.named("f1"), 0)
              .orElseThrow()
              .found();
      String[] cell = table.groups().get(point).get(0).get(4).text().split("[ ()]+", -1);
      assertThat(Double.parseDouble(cell[0]))
          .isCloseTo(found.value(), within(found.standardError() / 5));
      assertThat(Double.parseDouble(cell[1]))
          .isCloseTo(found.standardError(), within(found.standardError() / 5));
    }
  }

  @Test
  void aLabelStaysTextInMarkdownAndLatex() {
    List<PaperTable> tables = PaperTables.of(choose(TWELVE, LABEL, "f1,rmse"));
    assertThat(tables).hasSize(2);
    assertThat(Markdown.of(tables.get(0)))
        .contains("my\\_way \\& 5% #1 {a\\|b} \\$x\\^2\\$ \\\\ α\\<β");
    assertThat(Latex.of(tables.get(1)))
        .contains(
            "my\\_way \\& 5\\% \\#1 \\{a\\textbar{}b\\} \\$x\\textasciicircum{}2\\$ \\textbackslash{} $\\alpha$\\textless{}$\\beta$");
  }

  @Test
  void theLatexCompilesAndFitsOnItsPages() throws Exception {
    assumeTrue(Files.isExecutable(Path.of("/usr/bin/pdflatex")), "needs pdflatex");
    String tables =
        Stream.of(TWELVE, TO_NO_ERROR)
            .flatMap(run -> PaperTables.of(Selection.ofAll(run)).stream())
            .map(Latex::of)
            .collect(Collectors.joining("\\clearpage\n"));
    Files.writeString(
        folder.resolve("paper.tex"),
        "\\documentclass{article}\\begin{document}\n" + tables + "\\end{document}\n");
    Process latex =
        new ProcessBuilder(
                "/usr/bin/pdflatex", "-draftmode", "-interaction=nonstopmode", "paper.tex")
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .start();
    String said = new String(latex.getInputStream().readAllBytes(), UTF_8);
    assertThat(latex.waitFor()).as(said).isZero();
    assertThat(said).doesNotContain("Overfull", "too large");
  }

  @Test
  void twelveMethodsHaveTwelveShapes() {
    Figure figure =
        RunFigure.of(
            new Selection(
                TWELVE,
                new Selection.Request(List.of(), List.of("f1"), "Mine", Selection.CURVES),
                Caller.FLAGS));
    assertThat(figure.title()).isEqualTo("Mine");
    assertThat(figure.panels())
        .extracting(Panel::title)
        .hasSize(2)
        .allMatch(title -> title.matches("f1: .*, size 50?"));
    assertThat(figure.panels().get(0).series())
        .extracting(series -> series.symbol().outline())
        .hasSize(12)
        .doesNotHaveDuplicates();
  }

  @Test
  void aGridHasAHeatMapForEachMethodWithEachPointInItsCell() {
    List<Panel> maps =
        RunFigure.of(choose(TWELVE, "pelt (penalty=5),likelihood", "f1")).panels().stream()
            .filter(panel -> panel.heat() != null)
            .toList();
    assertThat(maps)
        .extracting(Panel::title)
        .hasSize(2)
        .allMatch(title -> title.startsWith("f1: "));
    assertThat(maps.get(0).heat().scale()).isEqualTo(maps.get(1).heat().scale());
    Panel map = maps.get(1);
    assertThat(map.heat().cells()).hasSize(6);
    for (HeatMap.Cell cell : map.heat().cells()) {
      String place =
          "scale %s, size %s"
              .formatted(
                  map.x().ticks().get(cell.x()).label(), map.y().ticks().get(cell.y()).label());
      int point =
          IntStream.range(0, 6)
              .filter(each -> TWELVE.study().place(each).endsWith(place))
              .findFirst()
              .orElseThrow();
      assertThat(Double.parseDouble(cell.text()))
          .isCloseTo(
              MeasuredPoint.of(TWELVE, point)
                  .find(5, MeasureRegistry.named("f1"), 0)
                  .orElseThrow()
                  .found()
                  .value(),
              within(5e-4));
    }
    // Viridis grows greener all along, so the green of a cell ranks its value.
    List<Integer> greens =
        map.heat().cells().stream()
            .sorted(Comparator.comparingDouble(cell -> Double.parseDouble(cell.text())))
            .map(cell -> (cell.colour() >> 8) & 0xFF)
            .toList();
    assertThat(greens).isSorted();
    assertThat(greens.get(5)).isGreaterThan(greens.get(0));
  }

  @Test
  void neitherTheBoundNorUnseenErrorsSqueezeTheEstimators() {
    Panel panel = RunFigure.of(Selection.ofAll(TO_NO_ERROR)).panels().get(0);
    assertThat(panel.y().most() / panel.y().least()).isLessThan(30);
    Series mean = panel.series().get(3);
    assertThat(mean.samples())
        .extracting(sample -> sample.y() > panel.y().least())
        .containsExactly(true, true, true, false, false);
    assertThat(mean.samples().subList(3, 5)).allMatch(sample -> sample.high() == 0);

    Panel asked = RunFigure.of(choose(TO_NO_ERROR, "map,B*", "t1")).panels().get(0);
    assertThat(asked.series()).extracting(Series::label).containsExactly("Paper's bound B*", "MAP");
    assertThat(asked.series().get(0).samples().subList(0, 3))
        .allMatch(sample -> sample.y() > asked.y().least());
  }

  @Test
  void whatTheRunLacksIsRefusedWithWhatItHas() {
    assertThatThrownBy(() -> choose(TWELVE, "likelyhood", "f1"))
        .hasMessageContaining("Did you mean 'likelihood'?");
    assertThatThrownBy(() -> choose(TWELVE, "pelt", "hits"))
        .hasMessageContaining("has not measured hits");
    assertThatThrownBy(() -> choose(TWELVE, "pelt", "rmse t2"))
        .hasMessageContaining("It has f1, rmse t1.");
    assertThatThrownBy(
            () ->
                new Selection(
                    TO_NO_ERROR,
                    new Selection.Request(List.of(), List.of(), null, Selection.HEAT_MAP),
                    Caller.FLAGS))
        .hasMessageContaining("sweeps two keys");
  }

  private static Selection choose(Snapshot run, String curves, String measures) {
    return new Selection(
        run, new Selection.Request(List.of(curves), List.of(measures), null, null), Caller.FLAGS);
  }

  private static Snapshot run(String study) {
    return Engine.complete(Studies.file(study).study(), 2, now -> {});
  }
}
