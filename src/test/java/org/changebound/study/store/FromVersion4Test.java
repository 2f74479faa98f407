package org.changebound.study.store;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.changebound.study.trial.answer.TrialFault;
import org.changebound.text.Json;
import org.junit.jupiter.api.Test;

class FromVersion4Test {
  @Test
  void aFailureOfAPointsTrialsGoesToEachTrackAndThatOfABoundStays() throws IOException {
    JsonNode study =
        Json.MAPPER.readTree(
            """
            {"measures": {"names": [], "margin": 5}, "estimators": [
              {"name": "map", "builtIn": true, "options": {}, "toldCount": true},
              {"name": "mine", "builtIn": false, "options": {}, "toldCount": true}]}""");
    JsonNode failures =
        Json.MAPPER.readTree(
            """
            [{"task": "trial 0", "cause": "it threw", "attempts": 5, "trial": 0, "bounds": []},
             {"task": "a scan", "cause": "it broke", "attempts": 1, "trial": null, "bounds": ["covering"]}]""");
    Map<String, JsonNode> upgraded =
        FromVersion4.upgrade(Map.of("study", study, "failures a model", failures));

    assertThat(Json.MAPPER.convertValue(upgraded.get("failures a model"), FailureRecord[].class))
        .containsExactly(new FailureRecord("a scan", "it broke", 1, List.of("covering")));
    assertThat(upgraded.entrySet())
        .filteredOn(each -> each.getKey().startsWith(TrackRecord.PREFIX))
        .extracting(
            each -> Json.MAPPER.convertValue(each.getValue(), TrackRecord.class).progress().fault())
        .hasSize(2)
        .containsOnly(new TrialFault(null, "trial 0", "it threw", 5, 0));
  }
}
