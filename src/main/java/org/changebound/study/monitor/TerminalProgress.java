package org.changebound.study.monitor;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;
import org.changebound.study.result.Activity;
import org.changebound.study.result.Snapshot;
import org.changebound.text.Text;

/**
 * Progress on stderr: one line redrawn in place on a terminal, and ever sparser plain lines
 * elsewhere.
 */
public final class TerminalProgress implements AutoCloseable {
  private static final int BAR_CELLS = 16;
  // A longer line would wrap, and could no longer be redrawn.
  private static final int MAX_COLUMNS = 79;
  private static final double REDRAW_SECONDS = 0.2;
  private static final double FIRST_LINE_SECONDS = 3;
  private static final double LONG_SECONDS = 1.5;
  private static final double MAX_LINE_GAP_SECONDS = 600;
  private static final String ERASE_LINE = "\r\u001B[K";

  private final PrintWriter out;
  private final boolean terminal;
  private final LongSupplier clock;
  private final long startNanos;
  private double nextSeconds;
  private boolean barShown;

  public TerminalProgress(PrintWriter out, boolean terminal) {
    this(out, terminal, System::nanoTime);
  }

  TerminalProgress(PrintWriter out, boolean terminal, LongSupplier clock) {
    this.clock = clock;
    startNanos = clock.getAsLong();
    this.out = out;
    this.terminal = terminal;
    nextSeconds = terminal ? 0.5 : FIRST_LINE_SECONDS;
  }

  /** Java 17 cannot tell, so both launchers say. Without one, Linux can. */
  public static boolean stderrIsTerminal() {
    if ("dumb".equals(System.getenv("TERM"))) {
      return false;
    }
    try {
      return Boolean.getBoolean("changebound.terminal")
          || Files.readSymbolicLink(Path.of("/proc/self/fd/2"))
              .toString()
              .matches("/dev/(pts/|tty).*");
    } catch (IOException notLinux) {
      return false;
    }
  }

  public void show(Snapshot run) {
    if (seconds() < nextSeconds) {
      return;
    }
    List<String> parts = new ArrayList<>();
    Activity activity = run.activity();
    if (activity.lacksWorkers()) {
      parts.add("waiting for workers");
    } else if (activity.workers() == 0) {
      parts.add("starting");
    } else {
      if (activity.trialsPerSecond() > 0) {
        parts.add(brief(activity.trialsPerSecond()) + " trials/s");
      }
      parts.add(
          run.forecast()
              .timeLeft()
              .map(left -> left + " left")
              .orElse(Text.duration(seconds()) + " so far"));
    }
    if (run.boundsFinished() < run.points().size()) {
      parts.add("bounds " + run.boundsFinished() + "/" + run.points().size());
    } else {
      parts.add("points " + run.pointsFinished() + "/" + run.points().size());
    }
    if (run.trialsFailed() > 0) {
      parts.add("failed " + Text.grouped(run.trialsFailed()));
    }
    if (run.retries() > 0) {
      parts.add("retries " + run.retries());
    }
    draw(run.workDone(), String.join(", ", parts));
  }

  /** Shows work that advances evenly. */
  public void show(double fraction, String activity) {
    if (seconds() >= nextSeconds && fraction > 0) {
      draw(
          fraction,
          activity + ", " + Text.duration(seconds() * (1 - fraction) / fraction) + " left");
    }
  }

  /** Shows work that advances by leaps, with its time so far. Only a terminal gets it. */
  void showLong(double fraction, String activity) {
    if (terminal && seconds() >= LONG_SECONDS) {
      draw(fraction, activity + ", " + Text.duration(seconds()) + " so far");
    }
  }

  /** Prints a line that stays, above the bar. */
  public synchronized void say(String message) {
    close();
    out.println(Text.printable(message));
    out.flush();
  }

  @Override
  public synchronized void close() {
    if (barShown) {
      out.print(ERASE_LINE);
      out.flush();
      barShown = false;
    }
  }

  private synchronized void draw(double fraction, String details) {
    String line = (int) (100 * fraction) + "%  " + details;
    double now = seconds();
    if (terminal) {
      int filled = (int) (fraction * BAR_CELLS);
      String bar = "█".repeat(filled) + "░".repeat(BAR_CELLS - filled) + " " + line;
      out.print(ERASE_LINE + bar.substring(0, Math.min(bar.length(), MAX_COLUMNS)));
      barShown = true;
      nextSeconds = now + REDRAW_SECONDS;
    } else {
      out.println(line);
      nextSeconds = now + Math.min(Math.max(now, 5), MAX_LINE_GAP_SECONDS);
    }
    out.flush();
  }

  private double seconds() {
    return (double) (clock.getAsLong() - startNanos) / 1e9;
  }

  private static String brief(double rate) {
    if (rate >= 1e6) {
      return Text.rounded(rate / 1e6, 3) + "M";
    }
    return rate >= 1e3 ? Text.rounded(rate / 1e3, 3) + "k" : Text.rounded(rate, 3);
  }
}
