package org.changebound.study.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.changebound.cli.Outcome;
import org.changebound.study.estimator.EstimatorRegistry;
import org.changebound.text.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Bounds top up as trials do, in directories of every format. Never regenerate the frozen ones. */
class StoredBoundsSlowTest {
  private static final Path KILLED = Path.of("src/test/resources/format-1");
  private static final Path FINISHED = KILLED.resolve("finished");
  private static final String FIRST_BOUNDS =
      "--set bounds=[covering,single,joint,ziv-zakai,known-changes]";

  @TempDir Path folder;

  /** The stored run was interrupted with one point's bounds half done. */
  @Test
  void aVersion1DirectoryOpensAndResumesToItsRecordedResults() throws IOException {
    Path directory = copyOf(KILLED);
    assertThat(Outcome.of("status --json", directory).json().get("state").asText())
        .isEqualTo("interrupted");
    assertThat(Outcome.of("report", directory).succeeded().out()).contains("PARTIAL");
    assertHasColumnsOf(directory, KILLED.resolve("partial.csv"));
    run(KILLED, directory, FIRST_BOUNDS);
    assertHasColumnsOf(directory, KILLED.resolve("finished.csv"), "covering");
  }

  /**
   * The first three were killed part way. The second has the keys and documents that the first
   * lacks, and the third has the certified floor both finished and unfinished. In the last, one B*
   * failed in its third round.
   */
  @ParameterizedTest
  @ValueSource(strings = {"format-2", "format-2/posterior", "format-3", "format-3/failed"})
  void aLaterDirectoryOpensAndResumesToItsRecordedResults(String name) throws IOException {
    Path frozen = KILLED.resolveSibling(name);
    Path directory = copyOf(frozen);
    Outcome.of("report", directory).succeeded();
    assertHasColumnsOf(directory, frozen.resolve("partial.csv"));
    run(frozen, directory, "--workers 2");
    assertHasColumnsOf(directory, frozen.resolve("finished.csv"), "covering");
  }

  /** It was made by --precision and interrupted, so the same request must choose the same keys. */
  @Test
  void aRunToAPrecisionResumesToItsRecordedResults() throws IOException {
    Path frozen = KILLED.resolveSibling("format-5/precision");
    Path directory = copyOf(frozen);
    assertThat(Outcome.of("report", directory).succeeded().out()).contains("PARTIAL");
    assertHasColumnsOf(directory, frozen.resolve("partial.csv"));
    run(frozen, directory, "--precision 0.012");
    assertHasColumnsOf(directory, frozen.resolve("finished.csv"));
  }

  /** It was interrupted, and has every kind of scenario and every measure. */
  @Test
  void aDirectoryOfScenariosOpensAndResumesToItsRecordedMeasures() throws IOException {
    Path frozen = KILLED.resolveSibling("format-4");
    Path directory = copyOf(frozen);
    Outcome.of("report", directory).succeeded();
    assertHasMeasuresOf(directory, frozen.resolve("partial.csv"));
    Outcome.of(
            "run",
            frozen.resolve("study.conf"),
            "--no-dashboard --out",
            directory,
            "--generator",
            new Outcome.Word("own=python3 " + frozen.resolve("generator.py")))
        .succeeded();
    assertHasMeasuresOf(directory, frozen.resolve("finished.csv"));
  }

  /**
   * The built-in estimator was summed in the user's small batches there, which changes last digits.
   */
  @Test
  void aVersion4RunWithACommandAndAClassResumes() throws IOException {
    Path frozen = KILLED.resolveSibling("format-4/own");
    Path directory = copyOf(frozen);
    Outcome.of("report", directory).succeeded();
    assertThat(directory.resolve("measures.csv"))
        .hasSameTextualContentAs(frozen.resolve("partial.csv"));
    Function<String, Outcome> run =
        command ->
            Outcome.of(
                "run",
                frozen.resolve("study.conf"),
                "--no-dashboard --out",
                directory,
                "--jar",
                frozen.resolve("middle.jar"),
                "--estimator",
                new Outcome.Word("mine=" + command + " " + frozen.resolve("estimator.py")));
    run.apply("python3 -u")
        .failed(2, "the command of the estimator mine differs", "add --redo mine.");
    assertThat(run.apply("python3").succeeded().err()).contains("1,001 trials stored");
    List<String> found = Files.readAllLines(directory.resolve("measures.csv"));
    List<String> recorded = Files.readAllLines(frozen.resolve("finished.csv"));
    assertThat(found).hasSameSizeAs(recorded);
    for (int row = 1; row < found.size(); row++) {
      Function<String, double[]> numbers =
          line -> Stream.of(line.split(",")).skip(7).mapToDouble(Double::parseDouble).toArray();
      assertThat(numbers.apply(found.get(row)))
          .containsExactly(numbers.apply(recorded.get(row)), within(1e-12));
    }
  }

  /** It has pairs, counted failures and kept answers, on a user's generator too. */
  @Test
  void aVersion5RunOpensWithItsAnswersAndResumes() throws IOException {
    Path frozen = KILLED.resolveSibling("format-5");
    Path scripts = KILLED.resolveSibling("format-4");
    Path directory = copyOf(frozen);
    assertThat(Outcome.of("report", directory).succeeded().out()).contains("gave up: no luck with");
    assertHasMeasuresOf(directory, frozen.resolve("partial.csv"));
    assertThat(Outcome.of("answers", directory).succeeded().out())
        .isEqualTo(Files.readString(frozen.resolve("answers.csv")));
    Outcome resumed =
        Outcome.of(
            "run",
            frozen.resolve("study.conf"),
            "--no-dashboard --out",
            directory,
            "--estimator",
            new Outcome.Word("mine=python3 " + scripts.resolve("own/estimator.py")),
            "--generator",
            new Outcome.Word("own=python3 " + scripts.resolve("generator.py")));
    assertThat(resumed.succeeded().err()).contains("90 trials stored");
    assertHasMeasuresOf(directory, frozen.resolve("finished.csv"));
  }

  @Test
  void readingAVersion1DirectoryLeavesItUnchanged() throws IOException {
    Path directory = copyOf(FINISHED);
    assertThat(Outcome.of("status --json", directory).json().get("state").asText())
        .isEqualTo("finished");
    Outcome.of("report", directory).succeeded();
    Outcome.of("simulate --trial 0", directory).succeeded();
    Outcome.of(
            "run", FINISHED.resolve("study.conf"), "--no-dashboard --set seed=2 --out", directory)
        .failed(2, "seed is 2");
    assertThat(directory.resolve("run.db")).hasSameBinaryContentAs(FINISHED.resolve("run.db"));
    assertHasColumnsOf(directory, FINISHED.resolve("results.csv"));
  }

  static List<Path> frozen() {
    return List.of(KILLED, FINISHED);
  }

  @ParameterizedTest
  @MethodSource("frozen")
  void furtherBoundsGiveTheResultsOfAFreshRun(Path frozen) throws IOException {
    Path directory = copyOf(frozen);
    run(frozen, directory, "--set bounds=null");
    run(frozen, folder.resolve("fresh"), "--set bounds=null");
    assertHasColumnsOf(directory, folder.resolve("fresh/results.csv"));
    assertThat(directory.resolve("figure.svg"))
        .hasSameBinaryContentAs(folder.resolve("fresh/figure.svg"));
    assertThat(boundsIn(directory))
        .hasSizeGreaterThan(1)
        .isEqualTo(boundsIn(folder.resolve("fresh")));
  }

  /** A planted value shows what is computed again, and what is taken from the store. */
  @Test
  void onlyMissingAndOutdatedBoundsAreComputed() throws Exception {
    Path directory = copyOf(FINISHED);
    run(FINISHED, directory, "--set bounds=[joint]");
    assertThat(directory.resolve("results.csv"))
        .content()
        .contains("joint")
        .doesNotContain("ziv-zakai");
    plant(directory, "bound ziv-zakai 30 29 1 3,6", 1, 0.125);
    plant(directory, "bound known-changes 30 29 1 3,6", 0, 0.0625);
    run(FINISHED, directory, FIRST_BOUNDS);
    assertThat(directory.resolve("results.csv"))
        .content()
        .contains("t1,ziv-zakai,0.125,", "lambda1,known-changes,")
        .doesNotContain(",0.0625,");
  }

  private static void plant(Path directory, String name, int version, double mse)
      throws SQLException {
    String json =
        "{\"version\":%s,\"state\":{\"kind\":\"diagonal\",\"mse\":[%s,%2$s,%2$s],\"note\":\"\"}}"
            .formatted(version, mse);
    var checksum = new CRC32();
    checksum.update((name + json).getBytes(UTF_8));
    try (var connection =
            DriverManager.getConnection("jdbc:sqlite:" + directory.resolve("run.db"));
        var insert =
            connection.prepareStatement("INSERT OR REPLACE INTO documents VALUES (?, ?, ?)")) {
      insert.setString(1, name);
      insert.setString(2, json);
      insert.setLong(3, checksum.getValue());
      insert.execute();
    }
  }

  private static List<JsonNode> boundsIn(Path directory) throws IOException {
    return Json.MAPPER.readTree(directory.resolve("results.json").toFile()).findValues("bounds");
  }

  /**
   * Later releases add columns on the right, and may round an estimator's sums differently. A bound
   * that a later solver has computed again agrees to its duality gap of 1e-7.
   */
  private static void assertHasColumnsOf(Path directory, Path recorded, String... solvedAgain)
      throws IOException {
    assertThat(Files.readAllLines(directory.resolve("results.csv")))
        .zipSatisfy(
            Files.readAllLines(recorded),
            (line, start) -> {
              String[] found = line.split(",", -1);
              String[] expected = start.split(",", -1);
              for (int i = 0; i < expected.length; i++) {
                boolean rounded = EstimatorRegistry.EXACT.contains(expected[6]);
                if ((rounded || List.of(solvedAgain).contains(expected[6]))
                    && expected[i].matches("\\d+\\.[\\dEe-]+")) {
                  assertThat(Double.parseDouble(found[i]))
                      .isCloseTo(
                          Double.parseDouble(expected[i]), withinPercentage(rounded ? 1e-7 : 1e-5));
                } else {
                  assertThat(found[i]).as(line).isEqualTo(expected[i]);
                }
              }
            });
  }

  private static void assertHasMeasuresOf(Path directory, Path recorded) throws IOException {
    CSVFormat format = CSVFormat.RFC4180.builder().setHeader().get();
    try (var found = CSVParser.parse(directory.resolve("measures.csv"), UTF_8, format);
        var then = CSVParser.parse(recorded, UTF_8, format)) {
      assertThat(found.stream().map(row -> then.getHeaderNames().stream().map(row::get).toList()))
          .isEqualTo(then.stream().map(CSVRecord::toList).toList());
    }
  }

  private static void run(Path frozen, Path directory, String flags) {
    Outcome.of("run", frozen.resolve("study.conf"), flags, "--no-dashboard --out", directory)
        .succeeded();
  }

  private Path copyOf(Path frozen) throws IOException {
    return Files.copy(
            frozen.resolve("run.db"),
            Files.createDirectory(folder.resolve("old")).resolve("run.db"))
        .getParent();
  }
}
