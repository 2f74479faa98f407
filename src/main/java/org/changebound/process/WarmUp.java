package org.changebound.process;

import java.util.List;
import org.changebound.base.Daemons;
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
    Thread thread = Daemons.named("warm-up").newThread(work);
    // Whatever fails here fails again, with its message, where it is needed.
    thread.setUncaughtExceptionHandler((failed, fault) -> {});
    thread.start();
  }
}
