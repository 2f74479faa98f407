package org.changebound.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import org.changebound.Changebound;
import org.changebound.Reference;
import org.changebound.base.InputException;
import org.changebound.segment.SegmentModelSlowTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SegmentCommandSlowTest {
  // The public series are not ours to ship, so their tests run only where they have been put.
  private static final String PUBLIC_DATA = System.getProperty("public.data", "");

  @TempDir Path folder;

  static List<JsonNode> series() {
    return Reference.cases(Reference.file("series"));
  }

  @ParameterizedTest(name = "series {index}")
  @MethodSource("series")
  void publicSeriesMatchTheReference(JsonNode expected) throws IOException {
    JsonNode found =
        segmentPublic(
            expected.get("file").asText(),
            String.join(" ", Reference.as(expected.get("options"), String[].class)) + " --json");
    for (String field : List.of("lastRow", "probability", "meanRow")) {
      assertThat(numbers(found.get("changes"), field))
          .containsExactly(Reference.as(expected.get(field), double[].class), within(1e-8));
    }
    assertThat(numbers(found.get("rates"), "mean"))
        .containsExactly(Reference.as(expected.get("rateMean"), double[].class), within(1e-8));
  }

  @Test
  void publicSeriesNeedNoFlags() throws IOException {
    for (String file : List.of("coal-yearly.csv", "coal-missing-years.csv", "coal-events.csv")) {
      assertThat(segmentPublic(file, "--json").at("/changes/0/lastLabel").asInt())
          .isBetween(1887, 1893);
    }
    for (String file : List.of("light-curve.fits", "photon-events.fits")) {
      assertThat(segmentPublic(file, "--json").get("rates").findValues("mean"))
          .singleElement()
          .matches(rate -> Math.abs(rate.asDouble() - 1000 / 1025.0) < 1e-4);
    }
    JsonNode burst = segmentPublic("grb-081122614.csv", "--json");
    assertThat(numbers(burst.get("changes"), "lastRow")).containsExactly(145, 146);
    assertThat(burst.get("warnings").toString()).contains("--scale 0.2");
    assertThat(segmentPublic("text-messages.csv", "--json").get("warnings").toString())
        .contains("overdispersed");
  }

  @Test
  void publicSeriesWithABackgroundHaveFewLastingChanges() throws IOException {
    assertThat(SegmentModelSlowTest.lasting(segmentPublic("bicycles-daily.csv", "--json")))
        .hasSizeLessThanOrEqualTo(3)
        .anyMatch(
            change ->
                change.get("nextLabel").asText().startsWith("2020-03")
                    && change.get("factor").asDouble() < 0.7);
    assertThat(SegmentModelSlowTest.lasting(segmentPublic("deaths-weekly.csv", "--json")))
        .hasSizeLessThanOrEqualTo(3);
    JsonNode burst = segmentPublic("burst-on-background.csv", "--json");
    assertThat(burst.get("changes"))
        .allMatch(change -> Math.abs(change.get("lastRow").asInt() - 85) <= 25);
    assertThat(burst.get("episodes")).hasSize(1);
    assertThat(
            segmentPublic("road-casualties.csv", "--json").at("/likeliestChange/lastRow").asInt())
        .isEqualTo(169);
    assertThat(
            segmentPublic("road-casualties.csv", "--json --changes 1")
                .at("/changes/0/lastRow")
                .asInt())
        .isEqualTo(169);
  }

  @Test
  void theExampleNamesBothSidesOfItsChanges() throws IOException {
    JsonNode found = Outcome.of("segment examples/counts.csv --json").json();
    assertThat(found.get("changes")).hasSize(2);
    assertThat(found.at("/changes/0/lastLabel").asText()).isEqualTo("2024-10-07");
    assertThat(found.at("/changes/0/nextLabel").asText()).isEqualTo("2024-10-14");
    assertThat(found.get("numberOfChanges").valueStream().mapToDouble(JsonNode::asDouble).sum())
        .isCloseTo(1, within(1e-12));
    assertThat(found.get("warnings")).isEmpty();
    assertThat(Outcome.of("segment examples/counts.csv --max-changes 1").succeeded().out())
        .contains("largest number of changes tried (1)");
  }

  @Test
  void dispersionIsCorrectedUnlessTheModelIsSpelledOut() throws IOException {
    Path file =
        write(
            "noisy.csv",
            new SplittableRandom(1)
                .ints(200, 0, 60)
                .mapToObj(Integer::toString)
                .collect(Collectors.joining("\n")));
    JsonNode open = Outcome.of("segment --json", file).json();
    assertThat(open.get("changes")).isEmpty();
    assertThat(open.get("warnings").toString()).contains("is corrected");
    for (String flag : List.of("--alpha 1", "--changes 1", "--background none", "--min-length 5")) {
      assertThat(Outcome.of("segment --json", flag, file).json().at("/prior/dispersion").asDouble())
          .isBetween(8.0, 20.0);
    }
    JsonNode fixed = Outcome.of("segment --json --changes 1 --alpha 1", file).json();
    assertThat(fixed.at("/prior/dispersion").asDouble()).isEqualTo(1);
    assertThat(fixed.get("warnings").toString()).contains("add --dispersion");
  }

  @Test
  void risingFractionalNumbersAreEvents() throws IOException {
    var random = new SplittableRandom(1);
    var times = new StringBuilder();
    for (double time = 0; time < 200; time += random.nextExponential() / (time < 100 ? 2 : 10)) {
      times.append(time).append('\n');
    }
    JsonNode found = Outcome.of("segment --json", write("times.txt", times.toString())).json();
    assertThat(found.get("changes")).hasSize(1);
    assertThat(found.at("/changes/0/nextLabel").asDouble()).isCloseTo(100, within(2.0));
  }

  @Test
  void aCommonFactorIsNamedWithTheScaleThatRemovesIt() throws IOException {
    Path file =
        write(
            "rates.txt",
            new SplittableRandom(1)
                .ints(60, 6, 15)
                .mapToObj(count -> 5 * count + "\n")
                .collect(Collectors.joining()));
    assertThat(Outcome.of("segment --json", file).json().get("warnings").toString())
        .contains("--scale 0.2");
    JsonNode scaled = Outcome.of("segment --json --scale 0.2", file).json();
    assertThat(scaled.get("warnings")).isEmpty();
    assertThat(scaled.at("/rates/0/mean").asDouble()).isCloseTo(10, within(1.0));
  }

  @Test
  void aBadFileDoesNotStopTheOthers() throws IOException {
    Outcome outcome =
        Outcome.of(
            "segment --json",
            write("a", "1 2 1 30 31 29"),
            write("b", "words"),
            write("c", "4 5 4"));
    outcome.failed(2, "holds no numbers");
    assertThat(outcome.out().lines())
        .satisfiesExactly(
            line ->
                assertThat(line).contains("/a\"", "\"segments\":[{\"firstRow\":1,\"lastRow\":3,"),
            line -> assertThat(line).contains("/b\"", "\"error\""),
            line -> assertThat(line).contains("/c\"", "\"changes\":[]"));
  }

  @Test
  void theFitHasEachRowAndKeepsLabelsAsText() throws IOException {
    Path file = write("marks.csv", "what,n\n=cmd(),1\n\"a,b\",NA\nc,3\nd,50\ne,52");
    Outcome.of("segment", file, "--fit", file).failed(2, "would replace");
    Outcome.of("segment", file, "--fit", folder.resolve("fit.csv")).succeeded();
    assertThat(Files.readAllLines(folder.resolve("fit.csv")))
        .zipSatisfy(
            List.of(
                "row,label,count,exposure,rate,rate_low,rate_high,change_probability",
                "1,'=cmd(),1,1,2,",
                "2,\"a,b\",,0,2,",
                "3,c,3,1,2,",
                "4,d,50,1,51,",
                "5,e,52,1,51,"),
            (line, start) -> assertThat(line).startsWith(start));
  }

  @Test
  void javaCallersGetTheSameAnswer() throws IOException {
    Changebound.Segmentation found = Changebound.segment(Path.of("examples/counts.csv"));
    JsonNode printed = Outcome.of("segment examples/counts.csv --json").json();
    assertThat(found.segments().stream().mapToDouble(Changebound.Segment::rate).toArray())
        .isEqualTo(numbers(printed.get("segments"), "rate"));
    assertThat(Changebound.segment(new int[] {1, 2, 1, 30, 31, 29}).changes())
        .singleElement()
        .matches(change -> change.lastRow() == 3 && change.probabilityReal() > 0.99);
    assertThatThrownBy(() -> Changebound.segment(new long[] {1, 2, 3}, new double[] {1, 0, 1}))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("row 2");
  }

  @Test
  void javaCallersGetTheBackgroundTheEpisodesAndTheOutliers() {
    Path inputs = Path.of("src/test/resources/inputs");
    Changebound.Segmentation drifting =
        Changebound.segment(inputs.resolve("drifting_background.csv"));
    assertThat(drifting.background().kind()).isEqualTo("smooth");
    assertThat(drifting.background().rate()[5]).isCloseTo(816.7, within(15.0));
    assertThat(drifting.changes()).hasSize(2).noneMatch(Changebound.Change::lasting);
    assertThat(drifting.episodes())
        .singleElement()
        .matches(burst -> burst.firstRow() == 201 && burst.factor().low() > 1.2);
    assertThat(Changebound.segment(inputs.resolve("spikes_and_step.csv")).outliers())
        .containsExactly(16, 41, 96);
    assertThat(Changebound.segment(inputs.resolve("daily_cycle.csv")).background().cycles())
        .singleElement()
        .matches(cycle -> cycle.period() == 24 && cycle.factors().length == 24);
  }

  @Test
  void allZerosAreNoChange() throws IOException {
    assertThat(Outcome.of("segment", write("zeros.csv", "0\n".repeat(50))).succeeded().out())
        .contains("\nNo change");
  }

  @Test
  void tooManyRowsForTheExactPosteriorAreRefusedWithAdvice() throws IOException {
    Path file = write("long.csv", "1\n0\n".repeat(50_001));
    Outcome.of("segment --changes 2 --alpha 1", file).failed(2, "limit of 100,000", "--bin");
    assertThat(Outcome.of("segment --changes 1 --json", file).json().get("rows").asInt())
        .isEqualTo(100_002);
  }

  @Test
  void plotsAreValidAndKeepLabelsAsText() throws Exception {
    Path file = write("marks.csv", "<b>&,n\n<a>,1\n<c>,2\n<d>,30\n<e>,31");
    Outcome.of("segment", file, "--plot", folder.resolve("p.svg")).succeeded();
    var svg =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(folder.resolve("p.svg").toFile());
    assertThat(svg.getDocumentElement().getTextContent())
        .contains("<b>&", "<d>", "Probability of a change");
    assumeTrue(
        Outcome.of("segment", file, "--plot", folder.resolve("p.png"))
                .err()
                .indexOf("cannot draw text")
            < 0,
        "no fonts");
    assertThat(ImageIO.read(folder.resolve("p.png").toFile()).getWidth()).isEqualTo(1840);
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private static JsonNode segmentPublic(String file, String flags) throws IOException {
    assumeTrue(
        !PUBLIC_DATA.isEmpty(),
        "the public series are not here; name their folder with -Dpublic.data");
    return Outcome.of("segment", Path.of(PUBLIC_DATA, file), flags).json();
  }

  private static double[] numbers(JsonNode array, String field) {
    return array.valueStream().mapToDouble(entry -> entry.get(field).asDouble()).toArray();
  }
}
