package org.changebound.study;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.changebound.Studies;
import org.changebound.base.Heartbeat;
import org.changebound.cli.Outcome;
import org.changebound.estimate.ChangeDetector;
import org.changebound.plot.Figure;
import org.changebound.study.estimator.Estimate;
import org.changebound.study.estimator.EstimatorSpec;
import org.changebound.study.estimator.likelihood.OptimalSegmentation;
import org.changebound.study.report.RunFigure;
import org.changebound.study.report.Selection;
import org.changebound.study.store.RunDirectory;
import org.changebound.study.trial.TrialPlan;
import org.changebound.study.trial.measure.Comparison;
import org.changebound.study.trial.scenario.Generators;
import org.changebound.study.trial.scenario.TrialRange;
import org.changebound.study.trial.scenario.Trials;
import org.changebound.text.Json;
import org.changebound.text.Text;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Studies of scenarios through the commands, with real estimators and generators. */
@Timeout(120)
public class ScenarioRunsSlowTest {
  private static final String STEP =
      "scenarios = [{ name = step, length = 20, rates = [1, 9], at = [12] }]";
  private static final String OWN = "scenarios = [{ name = own, generator = g }]";
  private static final String GENERATOR = "python3 examples/generator.py";
  private static final String LABEL = "=1+1, \"<b>\" & $x$";

  @TempDir Path folder;

  /** Guesses as many places as it is told, or as its option says. */
  public static final class Guess implements ChangeDetector {
    @Override
    public Detection detect(int[] counts, Context context) {
      int changes = context.changes().orElseGet(() -> (int) context.options().get("changes"));
      return Detection.of(
          IntStream.range(0, changes)
              .map(k -> 1 + (context.seed() % 1000 + 7 * k) % (counts.length - 1))
              .toArray());
    }
  }

  @Test
  void aToppedUpRunOnOtherWorkersHasTheSameBytesAndACommandEqualsItsClass() throws IOException {
    Path script =
        Files.writeString(
            folder.resolve("guess.py"),
            """
            import json, sys
            for line in sys.stdin:
                told = json.loads(line)
                count = told.get("changes", told["options"].get("changes"))
                places = [1 + (told["seed"] % 1000 + 7 * k) % (told["length"] - 1) for k in range(count)]
                print(json.dumps({"changes": places + [told["length"]]}), flush=True)
            """);
    Path study =
        study(
            """
            scenarios = [{ name = %1$s, length = 40, rates = [4, 7, 3], tau = 15 }, { name = bursts, generator = g, width = 5 }]
            estimators = [
              pelt
              { name = mine, label = %1$s, changes = [0, 2] }, { name = mine, told-count = true }
              { name = "%2$s", label = java, changes = [0, 2] }, { name = "%2$s", label = told, told-count = true }
            ]
            measures = [count-share, f1, hausdorff, signal-mse, hits, bias, rmse], trials = 150"""
                .formatted(Json.compact(LABEL), Guess.class.getName()));
    Object[] offers = {
      "--estimator",
      new Outcome.Word("mine=python3 " + script),
      "--generator",
      new Outcome.Word("g=" + GENERATOR)
    };

    String table = run(study, "whole", "--workers 2", offers).succeeded().out();
    run(study, "parts", "--workers 1 --set trials=37", offers).succeeded();
    run(study, "parts", "--workers 3", offers).succeeded();

    for (String file : List.of("measures.csv", "results.json", "figure.svg")) {
      assertThat(folder.resolve("parts/" + file))
          .hasSameBinaryContentAs(folder.resolve("whole/" + file));
    }
    List<CSVRecord> rows = rows("whole/measures.csv");
    assertThat(valuesOf(rows, "'" + LABEL)).isNotEmpty().isEqualTo(valuesOf(rows, "java"));
    assertThat(valuesOf(rows, "mine")).isNotEmpty().isEqualTo(valuesOf(rows, "told"));
    assertThat(
            rows.stream()
                .filter(row -> row.get("method").equals("best"))
                .map(row -> row.get("scenario")))
        .hasSize(4)
        .containsOnly("'" + LABEL);
    assertThat(rows("whole/timings.csv"))
        .hasSize(14)
        .allMatch(row -> Double.parseDouble(row.get("seconds")) > 0);
    assertThat(folder.resolve("whole/figure.svg"))
        .content(UTF_8)
        .contains(Text.markup(LABEL))
        .doesNotContain("<b>");
    assertThat(table).contains(LABEL + " (changes=2)", "mine †", "best †", "/best");
  }

  @Test
  void theFigureDrawsTheValuesAndIntervalsOfTheFile() throws IOException {
    Path study =
        study(
            "scenarios = [{ length = 30, rates = [2, 4], tau = 29 }], sweep.scale = [1, 3], estimators = [likelihood], measures = [mae], trials = 200");
    run(study, "run", "--workers 1").succeeded();

    Figure figure =
        RunFigure.of(Selection.ofAll(RunDirectory.read(folder.resolve("run")).snapshot(false)));
    List<List<Object>> drawn = new ArrayList<>();
    for (Figure.Series series : figure.panels().get(0).series()) {
      String method =
          series.label().equals("Best possible") ? "best" : series.label().replace(" †", "");
      series
          .samples()
          .forEach(at -> drawn.add(List.of(method, at.x(), at.y(), at.low(), at.high())));
    }
    assertThat(drawn)
        .hasSize(4)
        .containsExactlyInAnyOrderElementsOf(
            rows("run/measures.csv").stream()
                .map(
                    row ->
                        List.<Object>of(
                            row.get("method"),
                            number(row, "scale"),
                            number(row, "value"),
                            number(row, "low"),
                            number(row, "high")))
                .toList());
  }

  @Test
  void everyEstimatorSeesTheSameSeriesEvenFromAGeneratorThatIgnoresItsSeed() throws IOException {
    Path study = study(OWN + ", estimators = [a, b], trials = 70");
    String generator =
        "g=i=0; while read -r l; do i=$((i+1)); echo '{\"counts\": ['$i', '$$', 0], \"changes\": 2}'; done";
    Function<String, Object> recorder =
        name ->
            new Outcome.Word(
                name
                    + "=while read -r l; do echo \"$l\" >> "
                    + folder
                    + "/"
                    + name
                    + "; echo '{\"changes\": []}'; done");

    run(
            study,
            "run",
            "--workers 1",
            "--generator",
            new Outcome.Word(generator),
            "--estimator",
            recorder.apply("a"),
            "--estimator",
            recorder.apply("b"))
        .succeeded();

    assertThat(Files.readAllLines(folder.resolve("a")))
        .hasSize(70)
        .doesNotHaveDuplicates()
        .isEqualTo(Files.readAllLines(folder.resolve("b")));
    assertThat(Files.readAllLines(folder.resolve("a")).get(0))
        .matches("\\{\"counts\": \\[1,\\d+,0], \"length\": 3, \"options\": \\{}, \"seed\": \\d+}");
    Outcome.of("simulate", study, "--generator", new Outcome.Word(generator))
        .failed(2, "same seed again");
    Outcome.of("simulate", study).failed(2, "no generator 'g'", "--generator g=COMMAND");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      {"failed": "no fit"}                   | gave up on trial 3. Its reason: no fit
      {"changes": [0]}                       | outside the series, at 0, on trial 3
      {"changes": [21]}                      | from 1 to 19
      {"changes": [NaN]}                     | outside the series, at NaN
      {"changes": [5, 5]}                    | the change at 5 twice
      {"changes": [5], "rates": [1, -2]}     | a negative rate, -2, on trial 3
      {"changes": [5], "rates": [1]}         | 1 rate for 2 segments
      {"changes": [9, 5], "rates": [1, 2, 3]} | out of order
      {"changes": ["NA"]}                    | 'NA' in "changes"
      {"changes": null}                      | no "changes"
      {"change": [5]}                        | unknown key "change"
      {"changes": [5]} x                     | such as {"changes": [48, 71]}
      [1, 9, 12]                             | such as {"changes": [48, 71]}
      """)
  void aBadAnswerNamesItsTrial(String answer, String message) throws IOException {
    Path study = study(STEP + ", estimators = [mine], trials = 9, measures = [f1, failures]");

    run(
            study,
            "run",
            "--set engine.attempts=1 --workers 1",
            "--estimator",
            onTrial3("mine", answer, "{\"changes\": 5}"))
        .failed(1, "point 0 (step)", "the estimator mine gave", message, "--point 0 --trial 3");
    assertThat(rows("run/measures.csv")).noneMatch(row -> row.get("measure").equals("failures"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      {"counts": [1, -2], "changes": []}     | generator g gave -2 as count 2 on trial 3
      {"counts": [1, 2.5], "changes": []}    | generator g gave 2.5 as count 2 on trial 3
      {"counts": [1], "changes": []}         | generator g gave 1 count on trial 3
      {"counts": [1, 2]}                     | generator g gave no "changes" on trial 3
      {"counts": [1, 2], "changes": [3]}     | outside the series, at 3, on trial 3
      {"counts": [1, 2, 3], "changes": [1.5]} | 1.5 as change 1 on trial 3
      {"counts": [1, 2], "changes": []}      | no "rates" on trial 3. signal-mse needs them
      """)
  void soDoesABadSeries(String series, String message) throws IOException {
    Path study = study(OWN + ", trials = 9, measures = [signal-mse]");

    run(
            study,
            "run",
            "--set engine.attempts=1 --workers 1",
            "--generator",
            onTrial3("g", series, "{\"counts\": [1, 2], \"changes\": [], \"rates\": [1, 1]}"))
        .failed(1, message, "--trial 3 --generator g=COMMAND");
  }

  @Test
  void besideAModelOnlyAMethodThatAlwaysGivesKChangesMeetsTheFloor() throws IOException {
    Path study =
        study(
            "model { length = 40, alpha = [3, 6], beta = 0.5 }, estimators = [likelihood, pelt, far], bounds = [ziv-zakai], averaging = posterior, trials = 300");

    Outcome run =
        run(
                study,
                "run",
                "--workers 2",
                "--estimator",
                new Outcome.Word("far=while read -r l; do echo '[null, null, 99]'; done"))
            .succeeded();

    List<CSVRecord> results =
        rows("run/results.csv").stream().filter(row -> row.get("parameter").equals("t1")).toList();
    List<CSVRecord> measures = rows("run/measures.csv");
    assertThat(results.stream().map(row -> row.get("method")))
        .containsExactly("floor", "ziv-zakai", "likelihood", "far");
    assertThat(measures.get(0).get("value")).isEqualTo(results.get(2).get("rmse"));
    assertThat(measures.get(1).get("method")).isEqualTo("pelt");
    assertThat(Integer.parseInt(measures.get(1).get("trials"))).isBetween(100, 299);
    assertThat(run.out())
        .contains(
            "right number of changes",
            "far gave a change outside the series, or a negative rate, on 300 trials");
  }

  @Test
  void precisionStopsEachScenarioWhenAllItsIntervalsAreNarrow() throws IOException {
    Path study =
        study(
            "scenarios = [{ length = 30, rates = 2 }, { length = 30, rates = [2, 4], at = 15 }], measures = [alarms, bias, mae], precision = 0.05, trials = 1000000");

    run(study, "one", "--workers 1").succeeded();
    run(study, "three", "--workers 3").succeeded();

    assertThat(folder.resolve("one/measures.csv"))
        .hasSameBinaryContentAs(folder.resolve("three/measures.csv"));
    assertThat(rows("one/measures.csv"))
        .hasSize(8)
        .allMatch(row -> Long.parseLong(row.get("trials")) < 20_000);
    assertThat(
            rows("one/measures.csv").stream()
                .filter(row -> row.get("measure").equals("mae"))
                .mapToDouble(
                    row -> (number(row, "high") - number(row, "low")) / 2 / number(row, "value"))
                .max()
                .orElseThrow())
        .isBetween(0.04, 0.05);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "point,trial,changes",
        "point;trial;changes",
        "point,trial,t1,t2,t3,t4,t5,t6,t7,t8"
      })
  void scoreGivesWhatARunDoesForTheSeriesOfSimulate(String header) throws IOException {
    Path study =
        study(
            "scenarios = [{ length = 400, rates = [2, 5, 2], tau = 190 }, { length = 20, rates = 3, size = 5 }], estimators = [pelt], trials = 30");
    String mark = header.substring(5, 6);
    var estimates = new StringBuilder(header + "\n");
    for (CSVRecord row : parse(Outcome.of("simulate", study).succeeded().out())) {
      int[] counts =
          IntStream.rangeClosed(1, (int) number(row, "length"))
              .map(t -> (int) number(row, "x" + t))
              .toArray();
      int[] changes = OptimalSegmentation.penalised(counts, 2 * Math.log(counts.length), 1);
      String cell =
          header.endsWith("changes")
              ? Arrays.stream(changes).mapToObj(String::valueOf).collect(Collectors.joining(" "))
              : IntStream.range(0, 8)
                  .mapToObj(k -> k < changes.length ? "" + changes[k] : "")
                  .collect(Collectors.joining(","));
      estimates.append(String.join(mark, row.get("point"), row.get("trial"), cell)).append('\n');
    }
    Path file = Files.writeString(folder.resolve("estimates.csv"), estimates);

    assertThat(
            Outcome.of("score --json", study, file)
                .json()
                .get("measures")
                .toString()
                .replace("yours", "pelt"))
        .contains("hausdorff", "best")
        .isEqualTo(run(study, "run", "--json").json().get("measures").toString());
  }

  @Test
  void scoreNamesTheLineOfABadRow() throws IOException {
    Path study = study(STEP + ", trials = 2");

    Outcome.of(
            "score",
            study,
            Files.writeString(folder.resolve("a.csv"), "trial,changes\n0,\"[3, 12]\"\n1,25\n"))
        .failed(2, "line 3", "trial 1 has a change outside the series, at 25.");
    Outcome.of(
            "score",
            study,
            Files.writeString(folder.resolve("b.csv"), "trial;changes\n0;12\n1;11,5\n"))
        .failed(2, "line 3", "decimal points");
    Outcome.of(
            "score",
            study,
            Files.writeString(folder.resolve("c.csv"), Outcome.of("simulate", study).out()))
        .failed(2, "a column changes");
  }

  @Test
  void segmentReportsWhatTheCommandDoes() throws IOException {
    TrialPlan plan =
        Studies.file(
                "scenarios = [{ length = 120, rates = [9, 40, 9, 20], at = [30, 33, 80] }], estimators = [{ name = segment, background = none, min-length = [1, 10] }]")
            .study()
            .planAt(0);
    TrialRange range = plan.range(0, 1, Generators.NONE);
    Trials trials = range.open(false, Heartbeat.NONE);
    trials.draw(0);
    Path counts =
        Files.write(
            folder.resolve("counts.csv"),
            Arrays.stream(trials.counts()).mapToObj(String::valueOf).toList());

    List<List<Integer>> answers = new ArrayList<>();
    for (EstimatorSpec spec : plan.estimators()) {
      Estimate estimate =
          Studies.ESTIMATORS.of(spec).open(spec, range, Heartbeat.NONE).estimate(0, trials);
      answers.add(
          Arrays.stream(Comparison.of(0, trials, estimate, 0).reportedPlaces())
              .mapToObj(place -> (int) place)
              .toList());
      assertThat(
              Outcome.of(
                      "segment --json --background none --min-length",
                      spec.options().get("min-length"),
                      counts)
                  .json()
                  .get("changes")
                  .findValues("lastRow")
                  .stream()
                  .map(JsonNode::asInt))
          .isEqualTo(answers.get(answers.size() - 1));
    }
    assertThat(answers.get(0)).contains(30, 33).isNotEqualTo(answers.get(1));
  }

  /** One process on one worker is asked for the trials in their order. */
  private static Outcome.Word onTrial3(String name, String line, String otherwise) {
    return new Outcome.Word(
        "%s=i=0; while read -r l; do if [ $i = 3 ]; then echo '%s'; else echo '%s'; fi; i=$((i+1)); done"
            .formatted(name, line, otherwise));
  }

  private Path study(String body) throws IOException {
    return Files.writeString(folder.resolve("study.conf"), "study {\n" + body + "\n}");
  }

  private Outcome run(Path study, String out, String flags, Object... more) {
    return Outcome.of(
        Stream.concat(
                Stream.of("run --no-dashboard", study, "--out", folder.resolve(out), flags),
                Stream.of(more))
            .toArray());
  }

  private List<CSVRecord> rows(String file) throws IOException {
    return parse(Files.readString(folder.resolve(file)));
  }

  private static List<CSVRecord> parse(String csv) throws IOException {
    return CSVParser.parse(csv, CSVFormat.RFC4180.builder().setHeader().get()).getRecords();
  }

  private static double number(CSVRecord row, String column) {
    return Double.parseDouble(row.get(column));
  }

  private static List<String> valuesOf(List<CSVRecord> rows, String method) {
    return rows.stream()
        .filter(row -> row.get("method").equals(method))
        .map(row -> row.get("options") + row.get("measure") + row.get("value"))
        .toList();
  }
}
