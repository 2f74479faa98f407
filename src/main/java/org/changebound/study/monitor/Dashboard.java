package org.changebound.study.monitor;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.changebound.base.Caller;
import org.changebound.base.Daemons;
import org.changebound.base.ErrorMessages;
import org.changebound.base.Setting;
import org.changebound.study.report.Page;
import org.changebound.text.Json;
import org.jspecify.annotations.Nullable;

/**
 * The read-only web server of a run, on loopback. It answers four fixed paths and reads no files.
 */
public final class Dashboard implements AutoCloseable {
  public static final int DEFAULT_PORT = 8642;

  // Any port is accepted, so that an SSH tunnel works. A rebound DNS name is not.
  private static final Pattern LOOPBACK_HOST =
      Pattern.compile("(?i)(localhost|127\\.0\\.0\\.1|\\[::1])(:\\d+)?");
  private static final String POLICY =
      "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:;"
          + " connect-src 'self'; frame-ancestors 'none'";
  private static final Duration LAST_WORD = Duration.ofMillis(300);

  private final HttpServer server;
  private final ExecutorService threads =
      new ThreadPoolExecutor(
          0,
          4 * EventStreams.MAX_CLIENTS,
          10,
          TimeUnit.SECONDS,
          new SynchronousQueue<>(),
          Daemons.named("dashboard"));
  private final Scrapes scrapes = new Scrapes();
  private @Nullable EventStreams streams;

  private Dashboard(int port) throws IOException {
    // Frees the thread of a client that never finishes its request.
    System.getProperties().putIfAbsent("sun.net.httpserver.maxReqTime", "10");
    server =
        HttpServer.create(
            new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), port), 0);
    server.setExecutor(threads);
  }

  /** Takes the port that the user named; 0 is any free one. */
  public static Dashboard on(int port, Caller caller) {
    try {
      return new Dashboard(port);
    } catch (IOException e) {
      throw caller.fault(
          "%s: cannot listen on port %s: %s. Choose another, or use %s.",
          Setting.PORT, port, ErrorMessages.describe(e), Setting.NO_DASHBOARD);
    }
  }

  /** Takes a port if it is free, and any other if not. */
  public static Dashboard preferring(int port, Caller caller) {
    try {
      return new Dashboard(port);
    } catch (IOException taken) {
      return on(0, caller);
    }
  }

  public static String address(int port) {
    return "http://127.0.0.1:" + port + "/";
  }

  public int port() {
    return server.getAddress().getPort();
  }

  public void show(MonitoredRun watched) {
    var events = new EventStreams(watched);
    streams = events;
    server.createContext("/", exchange -> handle(exchange, watched, events));
    server.start();
  }

  /** If Prometheus has been reading the metrics, waits until it has read them once more. */
  public void awaitLastScrape(BooleanSupplier stop, Consumer<String> news) {
    scrapes.awaitNext(stop, news);
  }

  private void handle(HttpExchange exchange, MonitoredRun watched, EventStreams events)
      throws IOException {
    try (exchange) {
      var headers = exchange.getResponseHeaders();
      headers.set("Cache-Control", "no-store");
      headers.set("X-Content-Type-Options", "nosniff");
      headers.set("Content-Security-Policy", POLICY);
      String host = exchange.getRequestHeaders().getFirst("Host");
      if (host == null || !LOOPBACK_HOST.matcher(host).matches()) {
        reply(exchange, 403, "text/plain", "Open this page as localhost or 127.0.0.1.\n");
      } else if (!List.of("GET", "HEAD").contains(exchange.getRequestMethod())) {
        headers.set("Allow", "GET, HEAD");
        reply(exchange, 405, "text/plain", "This server is read-only.\n");
      } else {
        switch (exchange.getRequestURI().getRawPath()) {
          case "/" -> reply(exchange, 200, "text/html", Page.live());
          case "/api/status" ->
              reply(exchange, 200, "application/json", Json.pretty(watched.status()));
          case "/metrics" -> {
            reply(exchange, 200, Metrics.CONTENT_TYPE, Metrics.of(watched.status()));
            // A person's one look with curl must not hold the run up.
            if (exchange.getRequestHeaders().containsKey("X-Prometheus-Scrape-Timeout-Seconds")
                || String.valueOf(exchange.getRequestHeaders().getFirst("User-Agent"))
                    .startsWith("Prometheus")) {
              scrapes.note();
            }
          }
          case "/api/events" -> {
            if (begin(exchange, 200, "text/event-stream", 0)) {
              events.serve(exchange.getResponseBody());
            }
          }
          default ->
              reply(
                  exchange,
                  404,
                  "text/plain",
                  "There is only /, /api/status, /api/events and /metrics.\n");
        }
      }
    }
  }

  private static void reply(HttpExchange exchange, int code, String type, String text)
      throws IOException {
    reply(exchange, code, type + "; charset=utf-8", text.getBytes(UTF_8));
  }

  private static void reply(HttpExchange exchange, int code, String type, byte[] body)
      throws IOException {
    if (begin(exchange, code, type, body.length)) {
      exchange.getResponseBody().write(body);
    }
  }

  /** Sends the headers, and returns whether a body is to follow. */
  private static boolean begin(HttpExchange exchange, int code, String type, int length)
      throws IOException {
    boolean hasBody = !exchange.getRequestMethod().equals("HEAD");
    exchange.getResponseHeaders().set("Content-Type", type);
    exchange.sendResponseHeaders(code, hasBody ? length : -1);
    return hasBody;
  }

  @Override
  public void close() {
    if (streams != null) {
      streams.end(LAST_WORD);
    }
    // First, because closing a connection waits for a thread that is stalled on it.
    threads.shutdownNow();
    server.stop(0);
  }
}
