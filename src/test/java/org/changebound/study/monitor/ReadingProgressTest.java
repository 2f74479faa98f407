package org.changebound.study.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class ReadingProgressTest {
  private final StringWriter shown = new StringWriter();
  private final AtomicLong nanos = new AtomicLong();

  private ReadingProgress progress(boolean terminal) {
    return new ReadingProgress(new TerminalProgress(new PrintWriter(shown), terminal, nanos::get));
  }

  @Test
  void aLongReadShowsOnATerminalAndIsErased() {
    try (ReadingProgress progress = progress(true)) {
      progress.accept(0.4);
      progress.accept(0.1);
      progress.draw();
      assertThat(shown.toString()).isEmpty();
      nanos.set(2_000_000_000L);
      progress.draw();
    }
    assertThat(shown.toString()).contains("40%  reading, 2 s so far").endsWith("\r\u001B[K");
  }

  @Test
  void nothingShowsInAPipeOrBeforeAnyBytesCome() {
    try (ReadingProgress piped = progress(false);
        ReadingProgress waiting = progress(true)) {
      nanos.set(9_000_000_000L);
      piped.accept(0.5);
      piped.draw();
      waiting.draw();
    }
    assertThat(shown.toString()).isEmpty();
  }
}
