package org.changebound.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class ReportTest {
  private static Report report() {
    var table = new TextTable(List.of("label", "n"));
    table.add(List.of("<i>&", "12"));
    return Report.of("Read <a>.\nTwo lines.\n\n").append(table).append("\nThe end.\n");
  }

  @Test
  void theTextHasItsTablesInPlace() {
    assertThat(report().toString().lines())
        .containsExactly(
            "Read <a>.", "Two lines.", "", "  label   n", "   <i>&  12", "", "The end.");
  }

  @Test
  void theHtmlHasTheSamePartsAndNoneOfAUsersMarkup() {
    assertThat(report().html())
        .containsSubsequence(
            "<p>Read &lt;a&gt;.<br>Two lines.</p><table>",
            "<tr><th>label</th><th>n</th></tr>",
            "<tr><td>&lt;i&gt;&amp;</td><td>12</td></tr>",
            "</table><p>The end.</p>");
  }
}
