package org.changebound.study.monitor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.changebound.Studies;
import org.changebound.base.Caller;
import org.changebound.base.InputException;
import org.changebound.study.result.Activity;
import org.changebound.study.result.Cost;
import org.changebound.study.result.Event;
import org.changebound.study.result.EventLog;
import org.changebound.study.result.Forecast;
import org.changebound.study.result.History;
import org.changebound.study.result.Operations;
import org.changebound.study.result.PointPace;
import org.changebound.study.result.PointState;
import org.changebound.study.result.RunState;
import org.changebound.study.result.Snapshot;
import org.changebound.study.spec.Study;
import org.changebound.text.Json;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DashboardTest {
  private static final Study STUDY =
      Studies.file(
              "name = \"a \\\"b\\\" </script>\", model { length = 80, alpha = 3, beta = 1 }, sweep.snr-db { from = 0, to = 9.99, step = 0.01 }, bounds = []")
          .study();

  private final Dashboard dashboard = Dashboard.on(0, Caller.FLAGS);

  @BeforeEach
  void show() {
    var forecast = new Forecast(0.15, 50, 40, 60);
    var activity =
        new Activity(
            9,
            0,
            List.of(new Activity.Node("local", 2, 2, 5, 500, 100)),
            forecast,
            new Operations(
                new Operations.Queue(11, 12, 13, 14),
                List.of(new Operations.RunningTask("local", 0, "limit", "a window", 1, 7)),
                List.of(),
                5,
                3),
            new History(
                new Cost(9, 18, List.of(new Cost.Part("bound", "limit", 17)), true),
                EventLog.EMPTY.with(Event.now(Event.Kind.LOST, "Lost a machine.")),
                forecast.workDone()),
            Collections.nCopies(1000, new PointPace(1e5, 0.1, 0)),
            List.of(),
            null);
    // Every point differs in every snapshot, so that a stalled client's buffers fill.
    dashboard.show(
        new MonitoredRun(
            () -> new Snapshot(STUDY, RunState.RUNNING, PointState.allFresh(STUDY), activity),
            "changebound run",
            "dir"));
  }

  @AfterEach
  void close() {
    dashboard.close();
  }

  @ParameterizedTest
  @CsvSource({
    "GET /, localhost:9, 200",
    "HEAD /api/events, 127.0.0.1, 200",
    "GET /api/status, evil.example, 403",
    "GET /, localhost.evil.example, 403",
    "POST /api/status, localhost, 405",
    "DELETE /, localhost, 405",
    "GET /../pom.xml, localhost, 404",
    "GET /org/changebound/application.conf, localhost, 404"
  })
  void onlyReadsOfItsOwnPathsFromLoopbackNamesAreServed(String request, String host, int code)
      throws IOException {
    assertThat(fetch(request, host)).startsWith("HTTP/1.1 " + code);
  }

  @Test
  void theStatusKeepsItsContract() throws IOException {
    JsonNode status =
        Json.MAPPER.readTree(fetch("GET /api/status", "localhost").split("\r\n\r\n", 2)[1]);
    assertThat(status.get("state").asText()).isEqualTo("running");
    assertThat(status.get("trialsDone").asLong()).isZero();
    assertThat(status.get("trialsTotal").asLong()).isEqualTo(100_000_000);
    assertThat(status.get("secondsLeft").asDouble()).isCloseTo(50, within(1e-6));
    assertThat(status.get("fractionDone").asDouble()).isZero();
    assertThat(status.get("workDone").asDouble()).isEqualTo(0.15);
    assertThat(status.get("secondsLeftHigh").asDouble()).isEqualTo(60);
    assertThat(fetch("GET /metrics", "localhost"))
        .contains(
            "changebound_progress_ratio 0.15\n",
            "changebound_time_left_low_seconds 40.0\n",
            "changebound_time_left_high_seconds 60.0\n",
            "changebound_workers 2.0\n",
            "changebound_queued{kind=\"bound_tasks\"} 11.0\n",
            "changebound_queued{kind=\"retries\"} 12.0\n",
            "changebound_queued{kind=\"bound_points\"} 13.0\n",
            "changebound_queued{kind=\"trial_points\"} 14.0\n",
            "changebound_actors{kind=\"aggregator\"} 5.0\n",
            "changebound_actors{kind=\"supremum\"} 3.0\n",
            "changebound_oldest_task_seconds 7.0\n",
            "changebound_run_seconds_total 9.0\n",
            "changebound_core_seconds_total 18.0\n",
            "changebound_events_total{kind=\"lost\"} 1.0\n",
            "changebound_events_total{kind=\"retry\"} 0.0\n",
            "changebound_work_seconds_total{kind=\"bound\",name=\"limit\"} 17.0\n");
  }

  @Test
  void everyGrafanaQueryNamesARealMetricAndLabel() throws IOException {
    String metrics = fetch("GET /metrics", "localhost");
    assertThat(metrics).contains("study=\"a \\\"b\\\" </script>\"");
    List<JsonNode> targets =
        Json.MAPPER.readTree(Path.of("dashboards/grafana.json").toFile()).findParents("expr");
    assertThat(targets).hasSizeGreaterThan(8);
    for (JsonNode target : targets) {
      String name =
          Pattern.compile("changebound_\\w+")
              .matcher(target.get("expr").asText())
              .results()
              .findFirst()
              .orElseThrow()
              .group();
      Matcher label =
          Pattern.compile("\\{\\{(?!instance)(\\w+)").matcher(target.get("legendFormat").asText());
      assertThat(metrics)
          .containsPattern(
              "\n" + name + (label.find() ? "\\{(\\S*,)?" + label.group(1) + "=" : " "));
      // A fixed window is empty where Prometheus scrapes more rarely.
      assertThat(target.get("expr").asText()).doesNotContainPattern("\\[\\d");
    }
  }

  @Test
  void stalledClientsMakeWayForNewOnes() throws IOException {
    List<Socket> stalled = new ArrayList<>();
    try {
      for (int i = 0; i < 5 * EventStreams.MAX_CLIENTS; i++) {
        stalled.add(open("GET /api/events", "localhost"));
        assertThat(stalled.get(i).getInputStream().read()).isEqualTo('H');
      }
      assertThat(fetch("GET /api/status", "localhost")).startsWith("HTTP/1.1 200");
    } finally {
      for (Socket socket : stalled) {
        socket.close();
      }
    }
  }

  @Test
  void aTakenPortIsAnErrorOnlyIfItWasNamed() {
    try (Dashboard other = Dashboard.preferring(dashboard.port(), Caller.FLAGS)) {
      assertThat(other.port()).isNotEqualTo(dashboard.port());
    }
    assertThatThrownBy(() -> Dashboard.on(dashboard.port(), Caller.FLAGS))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("--no-dashboard");
  }

  private Socket open(String request, String host) throws IOException {
    var socket = new Socket(InetAddress.getLoopbackAddress(), dashboard.port());
    socket.setSoTimeout(30_000);
    socket
        .getOutputStream()
        .write(
            (request + " HTTP/1.1\r\nHost: " + host + "\r\nConnection: close\r\n\r\n")
                .getBytes(UTF_8));
    return socket;
  }

  private String fetch(String request, String host) throws IOException {
    try (Socket socket = open(request, host)) {
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }
}
