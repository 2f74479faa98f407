package org.changebound.process;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class BackgroundWriterTest {
  @Test
  void aStoppedTerminalHoldsNobodyUpAndGetsItsTextLater() {
    var resumed = new CompletableFuture<Boolean>();
    var terminal =
        new StringWriter() {
          @Override
          public void flush() {
            resumed.join();
          }
        };
    try (var writer = new BackgroundWriter(new PrintWriter(terminal))) {
      var out = new PrintWriter(writer, true);
      out.println("first");
      out.println("second");
      assertThat(terminal.toString()).doesNotContain("second");
      resumed.complete(true);
    }
    assertThat(terminal.toString().lines()).containsExactly("first", "second");
  }
}
