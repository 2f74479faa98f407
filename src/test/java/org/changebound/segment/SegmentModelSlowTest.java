package org.changebound.segment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.changebound.cli.Outcome;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * One synthetic file for each thing that flat Poisson segments get wrong, and the model's flags.
 */
public class SegmentModelSlowTest {
  private static final Path INPUTS = Path.of("src/test/resources/inputs");

  @TempDir Path folder;

  private static JsonNode segment(String file, String flags) throws IOException {
    return Outcome.of("segment", INPUTS.resolve(file), (flags + " --json").strip()).json();
  }

  private static List<Integer> rows(JsonNode array, String field) {
    return array.valueStream().map(entry -> entry.get(field).asInt()).toList();
  }

  public static List<JsonNode> lasting(JsonNode answer) {
    return answer
        .get("changes")
        .valueStream()
        .filter(change -> change.get("lasting").asBoolean())
        .toList();
  }

  @ParameterizedTest(name = "{0} {1}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      smooth_wave.csv      | ''       | "kind":"smooth"
      false_weekly.csv.gz  | ''       | "name":"daily","period":24.0
      clustered_events.txt | ''       | The events come in clusters
      hourly_batch.txt     | --bin 1h | "kind":"flat"
      """)
  void nothingChanges(String file, String flags, String said) throws IOException {
    JsonNode answer = segment(file, flags);
    assertThat(answer.get("changes")).isEmpty();
    assertThat(answer.toString()).contains(said);
    assertThat(rows(answer.get("cycles"), "period"))
        .isEqualTo(file.startsWith("false") ? List.of(24, 168) : List.of());
  }

  @ParameterizedTest(name = "{0} {1}")
  @CsvSource({
    "daily_cycle.csv, '', 336, 1, 1.25, daily cycle",
    "spikes_and_step.csv, '', 70, 0, 1.2, '16, 41, 96'",
    "weekly_step.csv, --changes 1, 80, 4, 1.2, weekly cycle",
    "yield_drop.csv, '', 200, 5, 0.7, 0/1 outcomes",
    "uneven_bins.csv, '', 30, 0, 2, a flat rate",
    "weekends_close.csv, '', 250, 7, 0.714, weekly cycle of changing shape (overall",
    "quiet_sundays.csv, '', 420, 0, 4, weekly cycle",
    "month_turn.csv, '', 400, 0, 0.7, monthly cycle"
  })
  void oneChangeLasts(String file, String flags, int row, int margin, double factor, String said)
      throws IOException {
    JsonNode answer = segment(file, flags);
    assertThat(answer.get("changes")).hasSize(1);
    assertThat(lasting(answer)).hasSize(1);
    assertThat(answer.at("/changes/0/lastRow").asInt()).isCloseTo(row, within(margin));
    assertThat(factor)
        .isBetween(
            answer.at("/changes/0/factorInterval/0").asDouble(),
            answer.at("/changes/0/factorInterval/1").asDouble());
    assertThat(answer.toString()).contains(said);
  }

  @ParameterizedTest
  @CsvSource({"'', smooth", "--background-column background, flat"})
  void aBurstOnADriftIsOneEpisode(String flags, String kind) throws IOException {
    JsonNode answer = segment("drifting_background.csv", flags);
    assertThat(answer.at("/background/kind").asText()).isEqualTo(kind);
    assertThat(rows(answer.get("changes"), "lastRow")).containsExactly(200, 210);
    assertThat(lasting(answer)).isEmpty();
    assertThat(answer.get("episodes").toString())
        .contains("\"firstLabel\":\"200\",\"lastLabel\":\"209\"");
    assertThat(Outcome.of("segment", INPUTS.resolve("drifting_background.csv")).succeeded().out())
        .containsSubsequence(
            "Background: a smooth rise and fall.",
            "No lasting change in a step, and 1 episode.",
            "burst   200  209");
  }

  @Test
  void aBackgroundThatWasCountedIsAveragedAndFollowsItsRows() throws IOException {
    IntToDoubleFunction background = row -> 6 + 4 * Math.sin(row / 60.0);
    long[] off = Draws.poisson(1, 900, background);
    long[] on =
        Draws.poisson(2, 900, row -> 3 * background.applyAsDouble(row) * (row < 600 ? 1 : 2));
    // Newest first, and with a row skipped.
    String table =
        IntStream.range(0, 900)
            .map(i -> 899 - i)
            .filter(row -> row != 50)
            .mapToObj(row -> row + "," + on[row] + "," + off[row] + "\n")
            .collect(Collectors.joining("", "time,on,off\n", ""));
    Path file = Files.writeString(folder.resolve("on-off.csv"), table);
    for (int bin : List.of(1, 3)) {
      JsonNode answer =
          Outcome.of("segment --json --background-column off --bin", bin, file).json();
      assertThat(rows(answer.get("changes"), "lastRow")).containsExactly(600 / bin);
      assertThat(answer.at("/changes/0/factor").asDouble()).isCloseTo(2, within(0.25));
      assertThat(answer.get("warnings").toString()).contains("was averaged over");
    }
    Outcome.of(
            "segment --background-column off",
            Files.writeString(file, "time,on,off\n1,5,2.5\n2,6,\n3,4,2\n"))
        .failed(2, "line 3", "missing or negative");
    Outcome.of(
            "segment --background-column off",
            Files.writeString(file, "time,on,off\n1,5,2.5\n2,6,0\n3,4,2\n"))
        .failed(2, "is 0 at 2");
  }

  @Test
  void theDailyFactorsAreTheMeanOverTheWeek() throws IOException {
    JsonNode day = segment("false_weekly.csv.gz", "").at("/cycles/0/factors");
    // Each hour's mean count over the mean of all: noon is busy only at the weekend.
    assertThat(day.get(12).asDouble()).isCloseTo(0.61, within(0.03));
    assertThat(day.get(17).asDouble()).isCloseTo(4.21, within(0.1));
  }

  @Test
  void aBurstNearbyDoesNotWidenARate() throws IOException {
    JsonNode quiet = segment("wide_interval.txt", "").at("/segments/2/interval");
    assertThat(quiet.get(0).asDouble()).isCloseTo(23, within(1.5));
    assertThat(quiet.get(1).asDouble()).isCloseTo(52, within(1.5));
  }

  @Test
  void theFitHoldsTheCycleTheEpisodesAndTheOutliers() throws IOException {
    assertThat(
            column("daily_cycle.csv", "cycle").subList(0, 24).stream()
                .mapToDouble(Double::doubleValue)
                .summaryStatistics())
        .matches(
            day ->
                day.getMin() < 0.35
                    && day.getMax() > 1.65
                    && Math.abs(day.getAverage() - 1) < 1e-9);
    assertThat(column("drifting_background.csv", "episode").subList(199, 211))
        .containsExactly(0., 1., 1., 1., 1., 1., 1., 1., 1., 1., 1., 0.);
    List<Double> background = column("drifting_background.csv", "background");
    assertThat(background.get(150) / background.get(399)).isCloseTo(2.2, within(0.1));
    List<Double> outlier = column("spikes_and_step.csv", "outlier");
    assertThat(IntStream.rangeClosed(1, 120).filter(row -> outlier.get(row - 1) == 1))
        .containsExactly(16, 41, 96);
  }

  @Test
  void aFlagFixesOnePartAndLeavesTheRest() throws IOException {
    for (String flag :
        List.of(
            "--dispersion 1",
            "--alpha 2",
            "--min-length 30",
            "--max-changes 1",
            "--background flat",
            "--tau 400")) {
      JsonNode answer = segment("daily_cycle.csv", flag);
      assertThat(rows(answer.get("cycles"), "period")).as(flag).containsExactly(24);
      assertThat(rows(answer.get("changes"), "lastRow")).as(flag).singleElement().isIn(335, 336);
    }
    assertThat(segment("smooth_wave.csv", "--changes 1").at("/background/kind").asText())
        .isEqualTo("smooth");
    assertThat(
            segment("smooth_wave.csv", "--changes 1").at("/changes/0/probabilityReal").asDouble())
        .isLessThan(0.5);
    assertThat(segment("smooth_wave.csv", "--background trend").get("warnings").toString())
        .contains("far better explained by a smooth");
    JsonNode none = segment("daily_cycle.csv", "--background none");
    assertThat(none.get("changes")).hasSizeGreaterThan(20);
    assertThat(none.get("warnings").toString())
        .contains("a daily cycle, which this answer leaves in");
    JsonNode exact = segment("weekly_step.csv", "--changes 1 --alpha 1 --beta 0.01");
    assertThat(exact.get("cycles")).isEmpty();
    assertThat(exact.get("warnings").toString())
        .contains("a weekly cycle, which this answer leaves in");
  }

  @Test
  void aCycleInUndatedRowsIsOfferedWithTheFlagThatTakesItOut() throws IOException {
    List<String> lines = Files.readAllLines(INPUTS.resolve("daily_cycle.csv"));
    Path file =
        Files.write(
            folder.resolve("undated.csv"),
            lines.stream().map(line -> line.substring(line.indexOf(',') + 1)).toList());
    assertThat(Outcome.of("segment", file).succeeded().out()).contains("add --period 24.");
    assertThat(
            rows(Outcome.of("segment --json --period 24", file).json().get("changes"), "lastRow"))
        .singleElement()
        .isIn(335, 336);
  }

  @ParameterizedTest(name = "{1}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      weekly_step.csv   | --background smoth                         | Did you mean 'smooth'?
      weekly_step.csv   | --period 1                                 | --period must be
      weekly_step.csv   | --period 100                               | must fit twice into the 140 rows
      weekly_step.csv   | --min-length 141                           | at most the number of rows, 140
      weekly_step.csv   | --min-length 50 --changes 2                | have room for 1 change
      weekly_step.csv   | --changes 1 --alpha 1 --background trend   | cannot have --background trend
      weekly_step.csv   | --tau 9 --min-length 2                     | cannot have --min-length
      weekly_step.csv   | --background-column count --column count   | has another use
      wide_interval.txt | --period 7                                 | Add --bin
      """)
  void whatCannotBeDoneIsRefusedWithItsMend(String file, String flags, String said) {
    Outcome.of("segment", INPUTS.resolve(file), flags).failed(2, said);
  }

  private List<Double> column(String file, String heading) throws IOException {
    Path fit = folder.resolve("fit.csv");
    Outcome.of("segment", INPUTS.resolve(file), "--fit", fit).succeeded();
    List<String> lines = Files.readAllLines(fit);
    int index = List.of(lines.get(0).split(",")).indexOf(heading);
    return lines.stream().skip(1).map(line -> Double.valueOf(line.split(",", -1)[index])).toList();
  }

  @Test
  void aWaveWithoutAStepGivesItsLowAndItsHigh() throws IOException {
    JsonNode answer = segment("one_wave.csv", "");
    assertThat(answer.get("changes")).isEmpty();
    assertThat(answer.at("/background/highest/rate").asDouble()).isCloseTo(900, within(30.0));
    assertThat(answer.at("/background/highest/label").asText()).matches("2022-0[56]-..");
    assertThat(answer.at("/background/lowest/rate").asDouble()).isBetween(3.0, 6.0);
    assertThat(Outcome.of("segment", INPUTS.resolve("one_wave.csv")).succeeded().out())
        .containsSubsequence(
            "The rate per week goes from a high of 892 (2022-05-29) to a low of 3.78",
            "No change in a step.")
        .doesNotContain("mean rate");
  }

  @Test
  void missingRowsAtTheEndsOnlyShiftTheRowNumbers() throws IOException {
    JsonNode late = segment("late_start.csv", "");
    assertThat(late.at("/numberOfChanges/0").asDouble()).isGreaterThan(0.8);
    assertThat(late.at("/likeliestChange/lastRow").asInt()).isBetween(2371, 2399);

    long[] counts =
        Draws.poisson(
            1,
            140,
            row ->
                90
                    * Math.exp(row / 100.0)
                    * (row < 80 ? 1 : 2)
                    * (row % 7 < 5 ? 1 : 0.5)
                    * (row / 3 == 10 ? 0.2 : 1));
    String bare =
        Arrays.stream(counts).mapToObj(count -> count + "\n").collect(Collectors.joining());
    SegmentAnswer alone = Draws.segment(Draws.read("count\n" + bare));
    SegmentAnswer padded =
        Draws.segment(Draws.read("count\n" + "NA\n".repeat(703) + bare + "NA\n".repeat(50)));
    assertThat(Draws.lastRows(alone)).containsExactly(30, 33, 80);
    assertThat(Draws.lastRows(padded)).containsExactly(733, 736, 783);
    assertThat(padded.fit().rows().changeProbability()[782])
        .isCloseTo(alone.fit().rows().changeProbability()[79], within(1e-6));
    assertThat(padded.fit().episodes().get(0).firstRow()).isEqualTo(734);
    assertThat(padded.fit().range().highest().row()).isEqualTo(843);
    assertThat(padded.fit().course().at(800).rate())
        .isCloseTo(alone.fit().course().at(97).rate(), within(1e-3));
    assertThat(padded.fit().segments().get(3).lastRow()).isEqualTo(893);
    // The factors still start at the file's first row, three days earlier in the week.
    assertThat(padded.model().cycles().get(0).factors()[1])
        .isCloseTo(alone.model().cycles().get(0).factors()[5], within(1e-3));
  }
}
