package org.changebound.study.monitor;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.changebound.base.Identity;
import org.changebound.study.report.PageData;
import org.changebound.study.result.PointState;
import org.changebound.study.result.RunState;
import org.changebound.study.result.Snapshot;

/**
 * Server-sent events. Each client has a thread that sends what has changed since its own last
 * message. Nothing is queued, so a slow client just sees fewer updates, and a stalled one holds one
 * thread until a newcomer needs its place.
 */
final class EventStreams {
  static final int MAX_CLIENTS = 16;
  private static final Duration INTERVAL = Duration.ofMillis(500);
  // An update's cost grows with the points, so a larger sweep gets them more rarely.
  private static final int POINTS_PER_INTERVAL = 400;
  private static final int MOST_INTERVALS = 8;

  private final MonitoredRun watched;
  private final PageData data;
  private final CountDownLatch ended = new CountDownLatch(1);
  // When each client's thread last finished a message.
  private final Map<Thread, Long> clients = new ConcurrentHashMap<>();

  EventStreams(MonitoredRun watched) {
    this.watched = watched;
    data = new PageData(watched.snapshots().get().study());
  }

  /** Streams to one client, on the calling thread, until the run ends or the client leaves. */
  void serve(OutputStream body) throws IOException {
    admit();
    try {
      var out = new BufferedWriter(new OutputStreamWriter(body, UTF_8));
      Snapshot run = watched.snapshots().get();
      out.write("retry: 1000\n\n");
      send(out, "study", data.study(watched.command()));
      long millis =
          INTERVAL.toMillis()
              * Math.min(1 + run.points().size() / POINTS_PER_INTERVAL, MOST_INTERVALS);
      List<PointState> sent = List.of();
      for (boolean last = false; ; last = ended.await(millis, TimeUnit.MILLISECONDS)) {
        run = watched.snapshots().get();
        sendChanges(out, sent, run);
        sent = run.points();
        clients.replace(Thread.currentThread(), System.nanoTime());
        if (last || run.state() != RunState.RUNNING) {
          return;
        }
      }
    } catch (InterruptedException evicted) {
      Thread.currentThread().interrupt();
    } finally {
      clients.remove(Thread.currentThread());
    }
  }

  /** Lets clients send the run's last state, for at most the given time. */
  void end(Duration limit) {
    ended.countDown();
    long giveUp = System.nanoTime() + limit.toNanos();
    while (!clients.isEmpty() && System.nanoTime() - giveUp < 0) {
      LockSupport.parkNanos(5_000_000);
    }
  }

  private synchronized void admit() {
    if (clients.size() >= MAX_CLIENTS) {
      clients.entrySet().stream()
          .min(Map.Entry.comparingByValue())
          .map(Map.Entry::getKey)
          .ifPresent(
              stalest -> {
                clients.remove(stalest);
                // Also closes the socket that the thread may be blocked on.
                stalest.interrupt();
              });
    }
    clients.put(Thread.currentThread(), System.nanoTime());
  }

  private void sendChanges(Writer out, List<PointState> sent, Snapshot run) throws IOException {
    for (int point = 0; point < run.points().size(); point++) {
      PointState now = run.points().get(point);
      if (sent.isEmpty() || Identity.isReplaced(sent.get(point), now)) {
        send(out, "point", data.point(run, point));
        if (sent.isEmpty() || !sent.get(point).bounds().done()) {
          Optional<String> shifts = PageData.shifts(run, point);
          if (shifts.isPresent()) {
            send(out, "shifts", shifts.get());
          }
        }
      }
    }
    send(out, "progress", PageData.progress(run, watched.directory()));
    out.flush();
  }

  private static void send(Writer out, String event, String json) throws IOException {
    out.write("event: " + event + "\ndata: " + json + "\n\n");
  }
}
