package org.changebound.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.ZipFile;
import org.changebound.base.Resources;
import org.changebound.examples.CusumEstimator;
import org.changebound.examples.Floors;
import org.changebound.text.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What is shipped, used as its users would. */
class PackageIT extends WithProcesses {

  @ParameterizedTest
  @CsvSource({
    "trials=40000, -XX:-TieredCompilation",
    "trials=8000 --set bounds=[certified] --certified-budget 0.04 --set model.changes=3 --set averaging=posterior, -XX:MaxVectorSize=16"
  })
  void workersJitTiersAndVectorWidthsChangeNoByte(String settings, String compiler)
      throws Exception {
    String study =
        "run examples/small.conf --no-dashboard --set sampling=importance --set sweep.snr-db=[0,15] --set "
            + settings
            + " --out";
    jar.startWith(List.of(), Jar.FILE, study, folder.resolve("1"), "--workers 1")
        .finish()
        .succeeded();
    jar.startWith(
            List.of("-XX:TieredStopAtLevel=1"), Jar.FILE, study, folder.resolve("2"), "--workers 2")
        .finish()
        .succeeded();
    jar.startWith(
            List.of(compiler, "-Duser.language=de"),
            Jar.FILE,
            study,
            folder.resolve("7"),
            "--workers 7")
        .finish()
        .succeeded();
    assertThat(folder.resolve("1/results.csv"))
        .hasSameBinaryContentAs(folder.resolve("2/results.csv"))
        .hasSameBinaryContentAs(folder.resolve("7/results.csv"));
  }

  @Test
  void bothExampleEstimatorsRunFromTheArchiveAndAgree() throws Exception {
    assumeTrue(shell("command -v python3").code() == 0, "needs python3");
    shell(
            // An empty record spares it the recording of classes, which LauncherIT runs.
            "tar xzf '%s' --strip-components=1 && touch lib/changebound.jar.jsa"
                .formatted(
                    Path.of("target/changebound-" + Resources.version() + ".tar.gz")
                        .toAbsolutePath()))
        .succeeded();
    String study =
        "examples/small.conf --set trials=500 --set sampling=importance --set bounds=[ziv-zakai,known-changes]";
    shell(
            """
        "$JAVA_HOME/bin/javac" -cp lib/changebound.jar -d classes examples/java/org/changebound/examples/*.java
        bin/changebound run %s --no-dashboard --jar classes --set 'estimators=[org.changebound.examples.CusumEstimator]'
        """
                .formatted(study))
        .succeeded();
    JsonNode scores =
        shell(
                "bin/changebound simulate %s | python3 examples/cusum.py | bin/changebound score %1$s - --json"
                    .formatted(study))
            .json()
            .get("scores");

    JsonNode points =
        Json.MAPPER.readTree(folder.resolve("runs/small/results.json").toFile()).get("points");
    assertThat(scores).hasSize(9);
    for (int i = 0; i < 9; i++) {
      double inJava =
          points
              .get(i / 3)
              .get("estimators")
              .get(CusumEstimator.class.getName())
              .get("mse")
              .get(i % 3)
              .asDouble();
      assertThat(scores.get(i).get("mse").asDouble()).isCloseTo(inJava, withinPercentage(1e-9));
      assertThat(scores.get(i).get("floorRmse").asDouble()).isBetween(0.1, Math.sqrt(inJava));
    }
    assertThat(
            shell(
                    "\"$JAVA_HOME/bin/java\" -cp lib/changebound.jar:classes "
                        + Floors.class.getName())
                .succeeded()
                .out())
        .contains("t1: RMSE at least 9.138", "(limit)");
    assertThat(shell("echo 1 2 1 30 31 29 | bin/changebound segment").succeeded().out())
        .contains("\n1 change");
  }

  @Test
  void aFileThatUnpacksPastTheLimitIsRefusedUnderASmallHeap() throws Exception {
    shell("head -c 300000000 /dev/zero | gzip -1 > bomb").succeeded();
    jar.startWith(List.of("-Xmx48m"), Jar.FILE, "segment", folder.resolve("bomb"))
        .finish()
        .failed(2, "unpacked, is larger than the limit of 256 MiB");
  }

  @Test
  void aLongFileIsReadInAHeapOfThriceItsSize() throws Exception {
    Path file = folder.resolve("records.json");
    Files.writeString(
        file,
        IntStream.range(0, 200_000)
            .mapToObj(
                row ->
                    "{\"time\":%s,\"count\":%s,\"note\":\"%s\"}"
                        .formatted(row, row * 7 % 11, "x".repeat(90)))
            .collect(Collectors.joining(",", "[", "]")));
    assertThat(
            jar.startWith(List.of("-Xmx72m"), Jar.FILE, "segment --bin 2000", file)
                .finish()
                .succeeded()
                .out())
        .contains("200,000 rows");
  }

  @Test
  void aPlainCsvLoadsNoLibraryOfAnotherFormat() throws Exception {
    assertThat(
            jar.startAdding("-verbose:class", "segment examples/counts.csv")
                .finish()
                .succeeded()
                .out())
        .contains("org.changebound.input.format.TableFile")
        .doesNotContain("nom.tam", "commons.compress", "akka.");
  }

  @Test
  void theLibraryJarHoldsNothingThatAHostWouldPickUp() throws IOException {
    try (var library = new ZipFile("target/changebound-" + Resources.version() + ".jar")) {
      assertThat(
              library.stream().filter(entry -> !entry.isDirectory()).map(entry -> entry.getName()))
          .contains("org/changebound/Changebound.class")
          .allMatch(
              name ->
                  name.matches(
                      "org/changebound/.*|META-INF/(MANIFEST.MF|maven/.*|changebound/.*|services/org.changebound.*)"));
    }
  }

  private Outcome shell(String script) throws Exception {
    return jar.shell(folder, script);
  }
}
