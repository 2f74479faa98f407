package org.changebound.input.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.changebound.base.Setting.EVENTS;
import static org.changebound.base.Setting.SHEET;
import static org.changebound.base.Setting.TIME_FORMAT;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.changebound.base.InputException;
import org.changebound.input.table.LineAccount;
import org.changebound.input.table.Table;
import org.changebound.segment.series.Reads;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TextFormatsTest {
  private static Table table(String text) {
    return Reads.inFile(text.getBytes(UTF_8), TableFile::plain);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      t,n/1,4/2,5/3,6/                             | 3 | ``
      A title//# c/t,n/1,4/2,5/3,6/                | 3 | BLANK 1 at 2, COMMENT 1 at 3, TITLE 1 at 1
      t,n/1,4/#2,5/3,6/                            | 2 | COMMENT 1 at 3
      name,n/#a,4/b,5/!c,6/# note/d,7/             | 4 | COMMENT 1 at 5
      t,n/1,4/t,n/2,5/Subtotal,9/3,6/Total,15/     | 3 | REPEATED_HEADING 1 at 3, TOTALS 2 at 5
      t,n/1,4/2,5/3,6/,15/                         | 3 | TOTALS 1 at 5
      t,n/1,4/2,5/3,6/,14/                         | 4 | ``
      By,us//Made,2024-06-28//name,2001,2002,2003/a,4,5,1/ | 1 | BLANK 2 at 2, TITLE 2 at 1
      Made,2024-06-28//name,2001,2002,2003/a,4,5,1/ | 1 | BLANK 1 at 2, TITLE 1 at 1
      Made,2024-06-28/name,2001,2002,2003/a,4,5,1/ | 1 | TITLE 1 at 1
      name,n/a,4/b,5/Total outage,6/               | 3 | ``
      t,n/1,4/2,5/3,6//Made,2024-01-01/            | 3 | BLANK 1 at 5, FOOTER 1 at 6
      Site,12/Serial,7/name,x,n/a,b,4/c,d,5/e,f,6/ | 3 | TITLE 2 at 1
      t,n/about 0,3/about 1,4/2,5/3,6/4,7/         | 5 | ``
      a,NA/b,4/c,5/                                | 3 | ``
      date,0/2024-01-01,4/2024-01-02,5/            | 2 | ``
      t,n/1,4/2,5/3,6/4                            | 3 | CUT_SHORT 1 at 5
      sep=;/t;n/1;4/2;5/                           | 2 | COMMENT 1 at 1
      """)
  void everyLineIsDataAHeadingOrLeftOutForAReason(String lines, int data, String leftOut) {
    String text = lines.replace('/', '\n');
    LineAccount account = table(text).account();
    assertThat(account.data()).isEqualTo(data);
    assertThat(
            account.leftOut().stream()
                .map(entry -> entry.reason() + " " + entry.lines() + " at " + entry.first())
                .collect(Collectors.joining(", ")))
        .isEqualTo(leftOut);
    assertThat(account.total()).isEqualTo(text.lines().count());
  }

  @Property(tries = 60, seed = "1")
  void anyRecordsOfRfc4180ComeBack(@ForAll long seed) {
    var random = new SplittableRandom(seed);
    List<String> pieces =
        List.of("word", "#", ",", ";", "|", "\t", "\"", "\n", "\n\n", "\n#", " ", "!", "é");
    List<String> notes =
        Stream.generate(
                () ->
                    random
                        .ints(random.nextInt(4), 0, pieces.size())
                        .mapToObj(pieces::get)
                        .collect(Collectors.joining("", random.nextBoolean() ? "a" : "#", "z")))
            .limit(30)
            .toList();
    String text =
        IntStream.range(0, notes.size())
            .mapToObj(
                row ->
                    (notes.get(row).matches("(?s).*[,\"\n].*")
                            ? '"' + notes.get(row).replace("\"", "\"\"") + '"'
                            : notes.get(row))
                        + ","
                        + (2000 + row)
                        + ","
                        + row % 7
                        + "\r\n")
            .collect(Collectors.joining("", "note,year,n\r\n", ""));
    Table table = table(text);
    assertThat(IntStream.range(0, table.size()).mapToObj(table.columns().get(0)::cell).toList())
        .isEqualTo(notes);
  }

  @Test
  void rowsThatAMarkOrAQuoteHidesAreNamed() {
    assertThat(Reads.text("t,n\n1,4\n2,6\n3,1\n#4,5\n").warnings())
        .singleElement()
        .asString()
        .contains("1 line of data behind a comment's mark");
    assertThat(Reads.text("t,note,n\n1,a,4\n2,\"b,6\n3,c,1\n4,d\",5\n5,e,3\n").warnings())
        .anyMatch(warning -> warning.contains("from line 3 to 5"));
    assertThat(Reads.text("#a,\"x, y\",4\nb,z,6\nc,w,1\n").data().counts())
        .containsExactly(4, 6, 1);
  }

  @Test
  void aLogWithTwoTimesForEachEventSaysSo() {
    String text =
        IntStream.of(10, 17, 19, 31)
            .mapToObj(
                minute ->
                    "commit a\nAuthorDate: Mon Apr 1 01:%1$s:41 2024 +0100\nCommitDate: Mon Apr 1 02:%1$s:41 2024 +0100\n\n"
                            .formatted(minute)
                        + " a.py | 3 ++\n".repeat(9))
            .collect(Collectors.joining());
    assertThat(Reads.text(text).warnings())
        .anyMatch(warning -> warning.contains("'AuthorDate', 'CommitDate'"));
    assertThat(
            Reads.text(text, TIME_FORMAT.of("AuthorDate: %a %b %e %T %Y %z")).data().totalCount())
        .isEqualTo(4);
  }

  @Test
  void aMistypedFirstCountIsNoHeading() {
    assertThatThrownBy(() -> Reads.text("1O\n12\n9\n")).hasMessageContaining("line 1: '1O'");
  }

  @Test
  void aLastCountThatMayBeCutIsNamed() {
    assertThat(Reads.text("41\n38\n".repeat(6) + "4").warnings())
        .singleElement()
        .asString()
        .contains("cut short", "line 13");
    assertThat(Reads.text("41\n38\n".repeat(6) + "4\n").warnings()).isEmpty();
  }

  @Test
  void tablesOfLikeLengthAreOffered() {
    String text = "t,n\n1,4\n2,5\n3,1\n\nday,users\n1,7\n2,9\n3,8\n";
    assertThatThrownBy(() -> Reads.text(text))
        .hasMessageContainingAll("2 tables", "[sheet=1]", "[sheet=2]");
    assertThat(Reads.text(text, SHEET.of(2)).data().counts()).containsExactly(7, 9, 8);
  }

  @Test
  void linesThatComeByTheClockWithANumberAreNoLog() {
    String text =
        IntStream.range(10, 40)
            .mapToObj(minute -> "2024-01-01 10:" + minute + ":00 " + minute * 7 % 13 + " req/m\n")
            .collect(Collectors.joining());
    assertThat(Reads.text(text).data().counts()).startsWith(5, 12, 6);
    assertThat(Reads.text(text, EVENTS.on()).data().totalCount()).isEqualTo(30);
  }

  @Test
  void pandasColumnsAreMatchedByTheirKeys() {
    Table table = table("{\"a\":{\"0\":4,\"1\":5,\"2\":6},\"b\":{\"2\":9,\"3\":1,\"0\":7}}");
    assertThat(table.columns())
        .map(
            column -> IntStream.range(0, 4).mapToObj(column::cell).collect(Collectors.joining(",")))
        .containsExactly("0,1,2,3", "4,5,6,", "7,,9,1");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      {"status":"success","data":{"resultType":"vector","result":[{"metric":{},"value":[1,"1"]}]}} | one instant's values
      {"status":"success","data":{"resultType":"matrix","result":[]}}                              | no series
      {"status":"error","errorType":"bad_data","error":"no such step"}                             | no such step
      {"a":[[1,4],[2,5],[3,6]],"b":[[1,7],[2,8],[3,1]]}                                            | [sheet=b]
      [{"n":4},{"n":5},{"n"                                                                        | cut short
      """)
  void jsonWithoutATableIsNamed(String text, String message) {
    assertThatThrownBy(() -> Reads.text(text))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aNewKeyOnEachLineIsRefusedEarly() {
    String text =
        IntStream.range(0, 20_000)
            .mapToObj(row -> "{\"k" + row + "\":1}\n")
            .collect(Collectors.joining());
    assertThatThrownBy(() -> table(text)).hasMessageMatching(".*item 1\\d\\d\\d: .* keys so far.*");
  }

  @Test
  void tooManyRowsAreRefused() {
    assertThatThrownBy(() -> table("3\n".repeat(Table.MAX_ROWS + 1)))
        .hasMessageContaining("limit of 5,000,000 rows");
  }
}
