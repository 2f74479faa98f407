package org.changebound.study.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.changebound.Changebound;
import org.changebound.cli.Outcome;
import org.changebound.process.Logging;
import org.changebound.text.Text;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.LoggerFactory;

class RunDirectoryTest {
  private static final Path VERSION_1 = Path.of("src/test/resources/format-1");

  @TempDir Path folder;

  private Outcome run(String directory, String flags) {
    return Outcome.of(
        "run examples/small.conf --no-dashboard --set bounds=[covering] --out",
        folder.resolve(directory),
        flags);
  }

  private String csv(String directory) throws IOException {
    return Files.readString(folder.resolve(directory).resolve("results.csv"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--set seed=1",
        "--set precision=0.04 --set sampling=importance",
        "--precision 0.02"
      })
  void aTopUpEqualsAFreshRunOfTheLargerStudy(String flags) throws IOException {
    String larger = flags + " --set trials=30001 --set sweep.snr-db=[3,-10,-7,-5,0]";
    run("topped", flags).succeeded();
    run("topped", flags + " --set trials=5500").succeeded();
    assertThat(run("topped", larger).succeeded().err()).contains("Resuming", "trials stored");
    run("fresh", larger).succeeded();
    assertThat(csv("topped")).isEqualTo(csv("fresh"));
    assertThat(folder.resolve("topped/results.json"))
        .hasSameBinaryContentAs(folder.resolve("fresh/results.json"));
  }

  @Test
  void anyOtherDifferenceIsRefusedByName() throws IOException {
    run("run", "--set seed=1").succeeded();
    byte[] before = Files.readAllBytes(folder.resolve("run/run.db"));
    Map.of(
            "seed=2", "seed is 2 now, but was 1",
            "sampling=importance", "sampling is importance",
            "model.beta=0.3", "beta is 0.3 now, but was 0.2",
            "model.length=60", "length is 60",
            "model.tau=60", "tau is 60",
            "averaging=posterior", "averaging is posterior",
            "precision=0.1", "precision is",
            "trials=10", "can only be raised",
            "sweep.snr-db=[0]", "lacks the stored point snr-db -10")
        .forEach((change, message) -> run("run", "--set " + change).failed(2, message));
    assertThat(folder.resolve("run/run.db")).hasBinaryContent(before);
  }

  @ParameterizedTest
  @ValueSource(strings = {"results.csv", "report.html", "run.log", "run.db"})
  void aFileThatIsNotOursIsNeverOverwritten(String name) throws IOException {
    Path theirs =
        Files.writeString(Files.createDirectory(folder.resolve("run")).resolve(name), "mine");
    run("run", "--set seed=1").failed(2, name);
    assertThat(theirs).hasContent("mine");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      PRAGMA user_version = 6                                  | Use a newer changebound
      UPDATE documents SET json = replace(json, '4096', '4097') | is damaged
      DROP TABLE documents                                     | is damaged
      """)
  void aNewerOrAlteredDatabaseIsRefusedAndLeftAlone(String change, String message)
      throws IOException, SQLException {
    Path database = copyOfVersion1().resolve("run.db");
    try (var connection = DriverManager.getConnection("jdbc:sqlite:" + database);
        var statement = connection.createStatement()) {
      statement.execute(change);
    }
    assertRefusedAndLeftAlone(database, message);
  }

  @Test
  void aTruncatedDatabaseIsRefusedAndLeftAlone() throws IOException {
    Path database = copyOfVersion1().resolve("run.db");
    Files.write(database, Arrays.copyOf(Files.readAllBytes(database), 9000));
    assertRefusedAndLeftAlone(database, "is damaged");
  }

  @Test
  void theDatabaseDoesNotGrowWithTheTrials() throws IOException {
    run("few", "--set trials=8192").succeeded();
    run("many", "--set trials=819200 --set engine.checkpoint=20ms").succeeded();
    assertThat(Files.size(folder.resolve("many/run.db")))
        .isLessThanOrEqualTo(Files.size(folder.resolve("few/run.db")) + 8192);
  }

  @Test
  void theLogIsBounded() throws IOException {
    Path directory = Files.createDirectory(folder.resolve("100% (odd)"));
    Logging.toDirectory(directory, news -> {});
    IntStream.range(0, 50_000)
        .forEach(i -> LoggerFactory.getLogger(getClass()).warn("x".repeat(100)));
    Logging.silence();
    assertThat(directory.toFile().listFiles()).hasSize(2).allMatch(log -> log.length() < 1_100_000);
  }

  @Test
  void theJavaEntryPointWritesTheSameResults() throws IOException {
    List<Changebound.Result> results =
        Changebound.run(Path.of("examples/small.conf"), folder.resolve("java"));
    Outcome.of("run examples/small.conf --no-dashboard --out", folder.resolve("command"))
        .succeeded();
    assertThat(csv("java"))
        .isEqualTo(csv("command"))
        .hasLineCount(results.size() + 1)
        .contains(Text.exact(results.get(results.size() - 1).high()));
    assertThat(Changebound.covering(results.get(results.size() - 1).model())[2][2])
        .isCloseTo(1.14 * 1.14, withinPercentage(1));
  }

  private Path copyOfVersion1() throws IOException {
    return Files.copy(
            VERSION_1.resolve("run.db"),
            Files.createDirectory(folder.resolve("old")).resolve("run.db"))
        .getParent();
  }

  private static void assertRefusedAndLeftAlone(Path database, String message) throws IOException {
    byte[] before = Files.readAllBytes(database);
    Outcome.of("run", VERSION_1.resolve("study.conf"), "--no-dashboard --out", database.getParent())
        .failed(2, message);
    Outcome.of("status", database.getParent()).failed(2, message);
    Outcome.of("report", database.getParent()).failed(2, message);
    assertThat(database).hasBinaryContent(before);
  }
}
