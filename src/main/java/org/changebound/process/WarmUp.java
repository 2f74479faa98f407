package org.changebound.process;

import java.util.List;
import org.changebound.plot.Figure;
import org.changebound.plot.PngCanvas;
import org.changebound.study.engine.ActorSystems;
import org.changebound.text.Json;

/**
 * Loads what a run will need on another core, while the first reads the flags and opens the
 * directory. That is most of a short run's time. Nothing waits for this, and nothing depends on it.
 */
public final class WarmUp {
  private WarmUp() {}

  public static void start() {
    inBackground(
        () -> {
          Json.compact(List.of(Figure.Sample.at(0, 0)));
          Logging.setUp();
          ActorSystems.warmUp();
          PngCanvas.warmUp();
        });
  }

  public static void inBackground(Runnable work) {
    if (Runtime.getRuntime().availableProcessors() == 1) {
      return;
    }
    var thread = new Thread(work, "changebound-warm-up");
    thread.setDaemon(true);
    // Whatever fails here fails again, with its message, where it is needed.
    thread.setUncaughtExceptionHandler((failed, fault) -> {});
    thread.start();
  }
}
