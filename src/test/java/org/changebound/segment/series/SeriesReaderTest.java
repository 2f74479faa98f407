package org.changebound.segment.series;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.changebound.base.Setting.BIN;
import static org.changebound.base.Setting.CUMULATIVE;
import static org.changebound.base.Setting.EVENTS;
import static org.changebound.base.Setting.SCALE;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.changebound.base.InputException;
import org.changebound.base.Setting;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SeriesReaderTest {
  private static final long[] COUNTS = {13, 0, 1695, 7, 24, 3};

  static Stream<String> spellings() {
    return Stream.of(
        "13\n0\n1695\n7\n24\n3",
        "13,0,1695,7,24,3\n",
        "13 0 1695 7 24 3",
        "[13, 0, 1695, 7, 24, 3]",
        "# a comment\n[13, 0, 1695,\n 7, 24, 3]",
        "{\"name\": \"x\", \"counts\": [13, 0, 1695, 7, 24, 3]}",
        "[[1,13],[2,0],[3,1695],[4,7],[5,24],[6,3]]",
        "[{\"t\":1,\"n\":13},{\"n\":0,\"t\":2},{\"t\":3,\"n\":1695},{\"t\":4,\"n\":7},{\"t\":5,\"n\":24},{\"t\":6,\"n\":3}]",
        "1.3e+01\n0.0\n1.695E3\n7.0\n24.\n+3",
        "n\n13\n0\n1,695\n7\n24\n3",
        "13,0\n0,0\n1695,0\n7,0\n24,0\n3,0",
        "Visits, by year\n\n# a comment, with a comma\nyear,visits\n2001,13\n2002,0\n,\n2003,\"1,695\"\n2004,7\n2005,24\n2006,3\n\n",
        "Exported,2024-01-01\nyear,n\n2001,13\n2002,0\n2003,1695\n2004,7\n2005,24\n2006,3\nTotal,1742",
        "sep=;\nZeit;Anzahl\n0,5;13,0\n1,0;0,0\n1,5;1.695,0\n2,0;7,0\n2,5;24,0\n3,0;3,0",
        "Jahr;Anzahl\n2001;13\n2002;0\n2003;1.695\n2004;7\n2005;24\n2006;3",
        "month\tn\nJan\t13\nFeb\t0\nMar\t1\u00A0695\nApr\t7\nMay\t24\nJun\t3",
        ",year,n\n0,2001,13\n1,2002,0\n2,2003,1695\n3,2004,7\n4,2005,24\n5,2006,3",
        "n,date\n13,31/01/2024\n0,29/02/2024\n1695,31/03/2024\n7,30/04/2024\n24,31/05/2024\n3,30/06/2024",
        "month,n\n202310,13\n202311,0\n202312,1695\n202401,7\n202402,24\n202403,3",
        "2001,2002,2003,2004,2005,2006\n13,0,1695,7,24,3",
        "  t     n\n  1    13\n  2     0\n  3  1695\n  4     7\n  5    24\n  6     3",
        "{\"columns\":[\"n\"],\"index\":[0,1,2,3,4,5],\"data\":[[13],[0],[1695],[7],[24],[3]]}",
        "{\"2001\":13,\"2002\":0,\"2003\":1695,\"2004\":7,\"2005\":24,\"2006\":3}",
        "{\"0\":{\"n\":13},\"1\":{\"n\":0},\"2\":{\"n\":1695},\"3\":{\"n\":7},\"4\":{\"n\":24},\"5\":{\"n\":3}}",
        "{\"meta\":{\"tags\":[1]},\"rows\":[{\"v\":{\"n\":13}},{\"v\":{\"n\":0}},{\"v\":{\"n\":1695}},{\"v\":{\"n\":7}},{\"v\":{\"n\":24}},{\"v\":{\"n\":3}}]}",
        "week,n\n50,13\n51,0\n52,1695\n1,7\n2,24\n3,3",
        "year,pid,n\n2001,7,13\n2002,7,0\n2003,7,1695\n2004,7,7\n2005,7,24\n2006,7,3",
        "\"10:00\",\"13\"\n\"10:15\",\"0\"\n\"10:30\",\"1695\"\n\"10:45\",\"7\"\n\"11:00\",\"24\"\n\"11:15\",\"3\"",
        "note\tn\n\t13\n\t0\nnew\t1695\n\t7\n\t24\n\t3",
        "year,2001,2002,2003,2004,2005,2006\nn,13,0,1695,7,24,3\nkind,a,b,a,a,b,a",
        "Export of 3 May, 2023\n\n2001,13\n2002,0\n2003,1695\n2004,7\n2005,24\n2006,3",
        "2023-W01 13\n2023-W02 0\n2023-W03 1695\n2023-W04 7\n2023-W05 24\n2023-W06 3",
        "Jan 13\nFeb 0\nMar 1695\nApr 7\nMay 24\nJun 3",
        "year,n\nabout 2001,13\n2002,0\n2003,1695\n2004,7\n2005,24\n2006,3");
  }

  @ParameterizedTest
  @MethodSource("spellings")
  void everySpellingGivesTheSameCounts(String text) {
    Observations data = read(text).data();
    assertThat(data.counts()).isEqualTo(COUNTS);
    assertThat(data.exposure()).containsOnly(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "y,n\n1,4\n2,\n3,0\n4,6",
        "y,n\n1,4\n2,NA\n3,0\n4,6",
        "4\nNaN\n0\n6",
        "n\n4\n\"\"\n0\n6",
        "[4,null,0,6]",
        "4,,0,6",
        "y,n\n1,4\n3,0\n4,6",
        "d,n\n2024-02-28,4\n2024-03-01,0\n2024-03-02,6",
        "d,n\n2023-11,4\n2024-01,0\n2024-02,6",
        "d,n\n10:00,4\n10:30,0\n10:45,6",
        "d,n\n12/30/2023,4\n1/1/2024,0\n1/2/2024,6"
      })
  void aMissingValueOrPeriodIsMissingAndAZeroIsNot(String text) {
    Observations data = read(text).data();
    assertThat(data.counts()).containsExactly(4, 0, 0, 6);
    assertThat(data.exposure()).containsExactly(1, 0, 1, 1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"week", "Week No", "wk_num", "ISO week number", "epiweek", "KW"})
  void aColumnOfWeeksJoinsTheYear(String heading) {
    CountSeries series = read("year," + heading + ",n\n2023,51,4\n2024,1,0\n2024,2,6");
    assertThat(series.data().counts()).containsExactly(4, 0, 0, 6);
    assertThat(series.label(3)).isEqualTo("2024-W01");
  }

  @Test
  void aSkippedPeriodGetsALabel() {
    assertThat(read("d,n\n2024-02-28,4\n2024-03-01,0\n2024-03-02,6").label(2))
        .isEqualTo("2024-02-29");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      y,a,b/1,5,6/2,4,2/3,7,9       | could hold the counts: 'a', 'b'
      y,n/1,4//2,-1/3,5             | line 4: the count -1 is negative
      n/4/2.5/3                     | line 3: the count 2.5 is not a whole number
      y;n/1;4/2;2,5/3;1             | line 3: the count 2,5 is not a whole number
      4/5/five/6                    | line 3: 'five'
      4/5/6/x                       | line 4: 'x'
      m,n/Jan,4/Feb,oops/Mar,3      | line 3: 'oops'
      y,n/1,4/2,1,695/3,5/4,6/5,1   | line 3: it has 3 cells
      y,n/1,"4/2,5                  | never closed
      y,n,exposure/1,4,1/2,5,0      | line 3: a count needs an exposure above 0
      wait/1e308/0.5/1e308          | can be no times
      [4, 5,                        | not a JSON array
      y,count/1,/2,/3,              | fewer than two rows
      {"a":[1,2,3],"b":[1,2]}       | several arrays
          t,n/1,4/1,5/2,4/2,7/3,1/3,2   | [sum]
          region,n/a,4/a,5/b,40/b,70    | [by=region]
          just words                    | holds no numbers
      """)
  void aFaultIsNamed(String lines, String message) {
    assertThatThrownBy(() -> read(lines.replace('/', '\n')))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void whatWasAssumedIsSaid() {
    assertThat(read("4\n5\n\n6").warnings())
        .singleElement()
        .asString()
        .contains("from line 3", "write NA");
    assertThat(read("t,n\n1,4\n2,5\n3.4,1\n4.4,2").warnings())
        .singleElement()
        .asString()
        .contains("unevenly spaced");
    assertThat(read("year,n\n1,4\n3,5\n2,1").reading()).contains("put in time order");
  }

  @Test
  void oneBadTimeDoesNotTurnEventsIntoCounts() throws IOException {
    String events = Files.readString(Path.of("src/test/resources/inputs/photon_time_channel.csv"));
    assertThat(read(events.replace("64.2245", "NA")).data().totalCount()).isEqualTo(149);
    assertThatThrownBy(() -> read(events.replace("64.2245", "about 64")))
        .hasMessageContaining("line 3: 'about 64'");
    assertThat(read("day,n\n2024-01-04,4\n,9\n2024-01-02,2\n2024-01-01,1").data().counts())
        .containsExactly(1, 2, 0, 4);
  }

  @Test
  void eventsCanRunAlongARow() {
    assertThat(read("seen,2024-01-01T10:07,2024-01-01T10:09,2024-01-01T11:30").reading())
        .contains("column 'seen': 3 events");
  }

  @Test
  void wideBinsWithAnExposureAreNotGaps() {
    assertThat(read("t,n,exposure\n0,4,1\n1,5,1\n2,9,2\n4,3,1").data().exposure())
        .containsExactly(1, 1, 2, 1);
  }

  @Test
  void ratesAreScaledAndRowsMerged() {
    Observations data = read("65\n0\n35\n120\n15", SCALE.of(0.2), BIN.of(2)).data();
    assertThat(data.counts()).containsExactly(13, 31, 3);
    assertThat(data.exposure()).containsExactly(2, 2, 1);
  }

  @Test
  void eventsAreBinnedFromRoundEdges() {
    CountSeries numbers = events("0.3\n0.11\n0.19\n0.35\n0.52", "0.1");
    assertThat(Reads.labels(numbers)).containsExactly("0.1", "0.2", "0.3", "0.4", "0.5");
    assertThat(numbers.data().counts()).containsExactly(2, 0, 2, 0, 1);
    CountSeries dates = events("when\n2024-01-01 10:00\n2024-01-01 23:59\n2024-01-03 00:00", "1d");
    assertThat(Reads.labels(dates)).containsExactly("2024-01-01", "2024-01-02", "2024-01-03");
    assertThat(dates.data().counts()).containsExactly(2, 0, 1);
  }

  @Test
  void aBinWatchedOnlyInPartHasLessExposure() {
    String times =
        IntStream.range(750, 3500)
            .mapToObj(i -> Double.toString(i / 1000.0))
            .collect(Collectors.joining("\n"));
    assertThat(events(times, "1").data().exposure())
        .containsExactly(new double[] {0.25, 1, 1, 0.5}, within(0.005));
  }

  @Test
  void monthsAreCalendarBinsForEventsAndForCounts() {
    List<String> days =
        LocalDate.of(2024, 1, 1)
            .datesUntil(LocalDate.of(2024, 4, 1))
            .map(LocalDate::toString)
            .toList();
    CountSeries counts = read("day,n\n" + String.join(",1\n", days) + ",1", BIN.of("1mo"));
    assertThat(counts.data().counts()).containsExactly(31, 29, 31);
    CountSeries events = events(String.join("\n", days), "1mo");
    assertThat(Reads.labels(events)).containsExactly("2024-01", "2024-02", "2024-03");
    assertThat(events.data().exposure()[1] / events.data().exposure()[0])
        .isCloseTo(29 / 31.0, within(1e-12));
  }

  @Test
  void runningTotalsSurviveGapsGlitchesAndResets() {
    Observations data =
        read("t,n\n1,100\n2,105\n4,115\n5,120\n6,0\n7,130\n8,136\n9,3\n10,7", CUMULATIVE.on())
            .data();
    assertThat(data.counts()).containsExactly(0, 5, 0, 10, 0, 0, 0, 6, 0, 4);
    assertThat(data.exposure()).containsExactly(0, 1, 0, 2, 0, 0, 0, 1, 0, 1);
  }

  @ParameterizedTest
  @CsvSource({
    "PAR1, Parquet",
    "BZh9, bzip2",
    "MATLAB 5.0, MATLAB",
    "%PDF-1.4, PDF",
    "<!DOCTYPE html>, HTML",
    "SIMPLE  = T, FITS"
  })
  void anotherFormatIsNamed(String start, String name) {
    assertThatThrownBy(() -> read(start + "\n1\n2"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(name);
  }

  private static CountSeries events(String text, String bin) {
    return read(text, EVENTS.on(), BIN.of(bin));
  }

  private static CountSeries read(String text, Setting.Choice... choices) {
    return Reads.text(text, choices);
  }
}
