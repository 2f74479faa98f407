package org.changebound.store;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.changebound.base.Json;
import org.changebound.base.Text;
import org.changebound.model.Model;
import org.changebound.study.Activity;
import org.changebound.study.BoundProgress;
import org.changebound.study.Failure;
import org.changebound.study.PointState;
import org.changebound.study.RunState;
import org.changebound.study.Snapshot;
import org.changebound.study.Study;
import org.changebound.study.TrialProgress;

/**
 * What a run directory holds. Points are stored under their models, so a larger sweep finds them.
 *
 * @param command the command that last ran here
 * @param dashboardPort the port of that run's page; 0 if it had none
 */
public record StoredRun(Study study, List<PointState> points, String command, int dashboardPort) {
  private static final String STUDY = "study";
  private static final String COMMAND = "command";
  private static final String PORT = "dashboard port";

  static StoredRun decode(Path file, Map<String, String> documents) {
    try {
      if (!documents.keySet().containsAll(List.of(STUDY, COMMAND, PORT))) {
        throw RunDatabase.damaged(file, "its study is missing");
      }
      Study study = Json.MAPPER.readValue(documents.get(STUDY), Study.class);
      List<PointState> points = new ArrayList<>();
      for (int point = 0; point < study.points().size(); point++) {
        PointState fresh = PointState.fresh(study, point);
        String key = keyOf(study.model(point));
        String trials = documents.get("trials " + key);
        String bounds = documents.get("bounds " + key);
        String failures = documents.getOrDefault("failures " + key, "[]");
        points.add(
            new PointState(
                trials == null
                    ? fresh.trials()
                    : Json.MAPPER.readValue(trials, TrialProgress.class),
                bounds == null
                    ? fresh.bounds()
                    : Json.MAPPER.readValue(bounds, BoundProgress.class),
                List.of(Json.MAPPER.readValue(failures, Failure[].class))));
      }
      String command = Json.MAPPER.readValue(documents.get(COMMAND), String.class);
      return new StoredRun(
          study, points, command, Json.MAPPER.readValue(documents.get(PORT), Integer.class));
    } catch (JsonProcessingException e) {
      throw RunDatabase.damaged(file, "a record cannot be read");
    }
  }

  Map<String, Object> header() {
    return Map.of(STUDY, study, COMMAND, command, PORT, dashboardPort);
  }

  /** The documents that must be written to turn this run's points into newer ones. */
  Map<String, Object> changesTo(List<PointState> newer) {
    Map<String, Object> documents = new LinkedHashMap<>();
    for (int point = 0; point < points.size(); point++) {
      PointState before = points.get(point);
      PointState after = newer.get(point);
      if (!after.equals(before)) {
        String key = keyOf(study.model(point));
        if (!after.trials().equals(before.trials())) {
          documents.put("trials " + key, after.trials());
        }
        if (!after.bounds().equals(before.bounds())) {
          documents.put("bounds " + key, after.bounds());
        }
        if (!after.failures().equals(before.failures())) {
          documents.put("failures " + key, after.failures());
        }
      }
    }
    return documents;
  }

  /** The same work as the start of a study with as many or more points and trials. */
  StoredRun toppedUp(Study larger, String newCommand) {
    Map<Model, PointState> byModel = new HashMap<>();
    for (int point = 0; point < points.size(); point++) {
      byModel.put(study.model(point), points.get(point));
    }
    List<PointState> placed =
        IntStream.range(0, larger.points().size())
            .mapToObj(
                point -> byModel.getOrDefault(larger.model(point), PointState.fresh(larger, point)))
            .toList();
    return new StoredRun(larger, placed, newCommand, dashboardPort);
  }

  public Snapshot snapshot(boolean live) {
    return live
        ? new Snapshot(study, RunState.RUNNING, points, Activity.NONE)
        : Snapshot.atRest(study, points, Activity.NONE);
  }

  private static String keyOf(Model model) {
    return "%s %s %s %s"
        .formatted(
            model.length(),
            model.tau(),
            Text.exact(model.beta()),
            model.alpha().stream().map(Text::exact).collect(Collectors.joining(",")));
  }
}
