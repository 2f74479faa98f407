package org.changebound.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BoundCommandTest {
  private static final String MODEL = "bound --length 80 --alpha 3,6 --beta 0.2";

  @Test
  void theJsonKeepsItsContract() throws IOException {
    JsonNode json = Outcome.of(MODEL, "--json").json();
    assertThat(json.get("parameters").toString()).isEqualTo("[\"lambda1\",\"lambda2\",\"t1\"]");
    assertThat(json.get("covering").fieldNames())
        .toIterable()
        .containsExactly("matrix", "logDet", "gap", "vectors", "exhaustive");
    assertThat(json.at("/single/h/2/0").asInt()).isEqualTo(38);
    assertThat(Math.sqrt(json.at("/joint/matrix/2/2").asDouble())).isCloseTo(3.41, within(0.005));
    assertThat(json.at("/zivZakai/mse/0").isNull()).isTrue();
    assertThat(json.at("/knownChanges/mse/2").isNull()).isTrue();
    assertThat(json.at("/floor/mse/2")).isEqualTo(json.at("/limit/mse/2"));
    assertThat(json.at("/knownRates/mse/0").isNull()).isTrue();
    assertThat(json.at("/floor/source").toString()).isEqualTo("[\"limit\",\"limit\",\"limit\"]");
    assertThat(Outcome.of(MODEL, "--h -27 --json").json().fieldNames())
        .toIterable()
        .containsExactly("parameters", "matrix");
  }

  @Test
  void theTableLeadsWithTheFloorAndSaysWhatIsLeftOut() {
    assertThat(Outcome.of(MODEL).succeeded().out())
        .containsPattern("t1 +9\\.1\\d+ +limit +1\\.14")
        .contains("all 78 h-vectors");
    assertThat(Outcome.of("bound --length 80 --alpha 1,6 --beta 0.2").succeeded().out())
        .contains("Left out: covering needs every alpha above 2");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      bound --length 80 --alpha 2,6 --beta 1 --bounds covering | above 2
      bound --length 80 --alpha 2,6 --beta 1 --h 1             | above 2
      bound --length 80 --alpha 3,6 --beta NaN                 | beta must be above 0
      bound --length 80 --alpha 3,x --beta 1                   | --alpha
      bound --length 80 --alpha 3 --beta 1                     | one value for each segment
      bound --length 80 --alpha 3,6,3 --beta 1 --tau 40        | K*tau <= T-1
      bound --length 80 --alpha 3,6 --beta 1 --h 79            | from 1 to tau-1
      bound --length 80 --alpha 3,6 --beta 1 --jsn             | Did you mean '--json'?
      bound --alpha 3,6 --beta 1                               | --length
      bond                                                     | Did you mean 'bound'?
      run missing.conf                                         | no such file
      run --workers 0                                          | --listen
      run --listen 192.0.2.1:2552                              | needs mutual TLS
      worker --join nowhere                                    | HOST:PORT
      status src                                               | not a run directory
      segment examples/counts.csv --changes 100                | under the number of rows
      segment examples/counts.csv --plot x.pdf                 | .png or .svg
      segment examples/counts.csv --column cont                | 'week', 'count'
      """)
  void badInputGetsOneLineAndCodeTwo(String command, String message) {
    Outcome outcome = Outcome.of(command);
    outcome.failed(2, message);
    assertThat(outcome.err()).hasLineCount(1);
    assertThat(outcome.out()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "run",
        "bound",
        "segment",
        "plan",
        "status",
        "report",
        "simulate",
        "score",
        "worker",
        "keys",
        "completion"
      })
  void everyCommandHasHelpWithAnExampleAndCompletion(String command) {
    assertThat(Outcome.of(command, "--help").succeeded().out())
        .containsPattern("Example:\\s+.*changebound " + command);
    assertThat(Outcome.of("completion").succeeded().out())
        .contains("_picocli_changebound_" + command);
  }
}
