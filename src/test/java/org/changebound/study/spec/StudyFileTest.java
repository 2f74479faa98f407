package org.changebound.study.spec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.changebound.Studies;
import org.changebound.base.Caller;
import org.changebound.base.InputException;
import org.changebound.model.Model;
import org.changebound.study.bound.Bound;
import org.changebound.study.trial.scenario.PriorScenario;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StudyFileTest {
  private static final String MODEL = "model { length = 80, alpha = [3, 6], beta = 0.2 }\n";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      trails = 10                          | unknown key 'trails' in study. Did you mean 'trials'?
      model.lenght = 9                     | Did you mean 'length'?
      trials = many                        | trials must be a finite number
      trials = 1.5                         | trials must be a whole number
      trials = 0                           | trials must be from 1 to
      trials = [1]                         | trials must be a finite number
      model.beta = NaN                     | beta must be a finite number
      model.beta = 1e999                   | beta must be a finite number
      model.beta = -1                      | beta must be above 0
      model.tau = 80                       | K*tau <= T-1
      model.length = 1000000               | length must be from 1 to 100,000
      model.changes = 2                    | alpha needs 3 values
      model.alpha = [2, 6], bounds = joint | the bound 'joint' needs every alpha above 2
      bounds = [zivzakai]                  | Did you mean 'ziv-zakai'?
      estimators = [map, map]              | listed twice
      estimators = [posterior_mean]        | Did you mean 'posterior-mean'?
      estimators = [java.lang.String]      | must implement
      sampling = importanse                | Did you mean 'importance'?
      precision = 5                        | between 0 and 1
      sweep.length { from = 9, to = 2 }    | never gets from
      sweep.tau = [4, 4]                   | the same point twice
      sweep.tau = [4, 90]                  | K*tau <= T-1
      sweep.beta {from=1, to=2, step=1e-9} | limit of 10,000 points
      sweep.snr-db = 140, model.alpha = 3  | so lower the SNR
          seed = = 1                           | not valid HOCON
      """)
  void aFaultIsNamedWithItsFileAndLine(String line, String message) {
    assertThatThrownBy(() -> Studies.file(MODEL + line))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("test.conf:3: ")
        .hasMessageContaining(message);
  }

  @Test
  void aFaultInAFlagNamesTheFlag() {
    assertThatThrownBy(() -> Studies.file(MODEL, "model.beta=0"))
        .hasMessageStartingWith("--set model.beta: beta must be");
    assertThatThrownBy(() -> Studies.file(MODEL, "engine.blocksize=1"))
        .hasMessageContaining("Did you mean 'block-size'?");
    assertThatThrownBy(() -> Studies.file(MODEL, "trials")).hasMessageContaining("KEY=VALUE");
  }

  @Test
  void nothingIsIncluded() {
    assertThatThrownBy(() -> Studies.file(MODEL + "include url(\"http://127.0.0.1:1/x.conf\")"))
        .hasMessageContaining("cannot include");
  }

  @Test
  void nothingOfTheDefaultStudyLeaksIn() {
    Study study = Studies.file(MODEL).study();
    assertThat(study.points())
        .containsExactly(
            new Point(new PriorScenario(new Model(80, 79, List.of(3.0, 6.0), 0.2)), "", Map.of()));
    assertThat(study.trials()).isEqualTo(100_000);
    assertThat(study.name()).isEqualTo("test");
  }

  @Test
  void aBoundThatWasNotNamedIsLeftOutWithItsReason() {
    Study study = Studies.file(MODEL, "model.alpha=[1, 6]").study();
    assertThat(study.boundsAt(0))
        .extracting(Bound::name)
        .containsExactly("ziv-zakai", "known-changes", "limit", "known-rates");
    assertThat(study.leftOutAt(0).get("covering")).contains("above 2");
  }

  @Test
  void sweepsMakeAGridWithExactSteps() {
    Study study =
        Studies.file(
                "model { alpha = 3, changes = 2, beta = 1 }, sweep { snr-db { from = -0.2, to = 0.1, step = 0.1 }, length = [21, 41] }")
            .study();
    assertThat(study.points())
        .extracting(Point::snrDb)
        .containsExactly(-0.2, -0.1, 0.0, 0.1, -0.2, -0.1, 0.0, 0.1);
    assertThat(study.model(6)).isEqualTo(new Model(41, 20, List.of(3.0, 6.0, 12.0), 1));
  }

  @Test
  void theDefinitionReadsBackAsTheSameStudy() {
    Study study =
        StudyFile.read(
                null,
                Overrides.of(
                    List.of(
                        "name=a \"b\" ${c}",
                        "precision=1e-4",
                        "sweep.beta=[0.1, 2]",
                        "bounds=[joint]")),
                Studies.ESTIMATORS,
                Caller.FLAGS)
            .study();
    assertThat(
            StudyFile.parse(
                    study.definition(),
                    "other.conf",
                    Overrides.of(List.of()),
                    Studies.ESTIMATORS,
                    Caller.FLAGS)
                .study())
        .isEqualTo(study);
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, true",
    "UTF-16LE, true",
    "UTF-16BE, true",
    "UTF-16LE, false",
    "windows-1252, false"
  })
  void everyEncodingReadsTheSame(String charset, boolean mark) throws IOException {
    String body = "name = café\n" + MODEL;
    Path file = folder.resolve("test.conf");
    Files.writeString(
        file,
        ((mark ? "\uFEFF" : "") + "study {\n" + body + "}\n").replace("\n", "\r\n"),
        Charset.forName(charset));
    assertThat(
            StudyFile.read(file, Overrides.of(List.of()), Studies.ESTIMATORS, Caller.FLAGS).study())
        .isEqualTo(Studies.file(body).study());
  }

  @Test
  void theExamplesAreValidAndThePapersIsTheDefault() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("examples"))) {
      assertThat(
              files
                  .filter(file -> file.toString().endsWith(".conf"))
                  .map(
                      file ->
                          StudyFile.read(
                              file,
                              Overrides.of(List.of()),
                              Studies.offering("blocks", "true"),
                              Caller.FLAGS)))
          .hasSize(7);
    }
    Study example =
        StudyFile.read(
                Path.of("examples/paper.conf"),
                Overrides.of(List.of()),
                Studies.ESTIMATORS,
                Caller.FLAGS)
            .study();
    assertThat(example)
        .usingRecursiveComparison()
        .ignoringFields("definition")
        .isEqualTo(
            StudyFile.read(null, Overrides.of(List.of()), Studies.ESTIMATORS, Caller.FLAGS)
                .study());
  }
}
