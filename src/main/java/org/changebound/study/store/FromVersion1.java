package org.changebound.study.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.changebound.text.Json;

/** Version 1 held all of a point's bounds in one document, and Java's names for its choices. */
final class FromVersion1 {
  private static final String BOUNDS = "bounds ";

  private FromVersion1() {}

  static Map<String, JsonNode> upgrade(Map<String, JsonNode> old) {
    Map<String, JsonNode> documents = new HashMap<>();
    old.forEach(
        (name, json) -> {
          if (name.startsWith(BOUNDS)) {
            split(json)
                .forEach(
                    (bound, state) ->
                        documents.put(
                            "bound " + bound + " " + name.substring(BOUNDS.length()),
                            Json.MAPPER.createObjectNode().put("version", 1).set("state", state)));
          } else {
            documents.put(name, name.equals("study") ? study(json.deepCopy()) : json);
          }
        });
    // It kept no digest of a user's estimator, so the one that next runs is taken on trust.
    documents.put("code", Json.MAPPER.createObjectNode().put("the version of Commons RNG", "1.7"));
    return documents;
  }

  private static JsonNode study(ObjectNode study) {
    for (String field : List.of("axes", "bounds")) {
      List<String> labels = study.required(field).valueStream().map(FromVersion1::label).toList();
      labels.forEach(study.putArray(field)::add);
    }
    study.put("sampling", label(study.required("sampling")));
    for (JsonNode entry : study.required("points")) {
      var point = (ObjectNode) entry;
      point.setAll((ObjectNode) point.remove("model"));
    }
    return study;
  }

  private static String label(JsonNode constant) {
    return constant.asText().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  private static Map<String, ObjectNode> split(JsonNode progress) {
    JsonNode found = progress.required("bounds");
    JsonNode portrait = progress.path("portrait");
    Map<String, ObjectNode> states = new HashMap<>();
    if (found.hasNonNull("covering")) {
      ObjectNode state = state("ellipsoid").setAll((ObjectNode) found.get("covering"));
      states.put("covering", copyList(portrait, "ellipses", copyList(portrait, "profiles", state)));
    } else if (progress.hasNonNull("peaks") && progress.hasNonNull("workingSet")) {
      ObjectNode state = state("unfinished");
      ObjectNode kept = state.putObject("kept");
      flatten(progress.at("/peaks/positions"), kept.putArray("best shifts"));
      flatten(progress.at("/workingSet/positions"), kept.putArray("working set"));
      kept.putArray("round").add(progress.at("/workingSet/round"));
      states.put("covering", state);
    }
    if (found.hasNonNull("single")) {
      states.put(
          "single",
          copyList(portrait, "profiles", state("shifts").setAll((ObjectNode) found.get("single"))));
    }
    if (found.hasNonNull("joint")) {
      states.put("joint", state("matrix").set("matrix", found.get("joint")));
    }
    if (found.hasNonNull("zivZakai")) {
      states.put("ziv-zakai", diagonal(found.get("zivZakai").size() + 1, found.get("zivZakai"), 0));
    }
    if (found.hasNonNull("knownChanges")) {
      states.put(
          "known-changes",
          diagonal(0, found.get("knownChanges"), found.get("knownChanges").size() - 1));
    }
    return states;
  }

  private static ObjectNode state(String kind) {
    return Json.MAPPER.createObjectNode().put("kind", kind);
  }

  private static ObjectNode copyList(JsonNode from, String field, ObjectNode to) {
    from.path(field).forEach(to.putArray(field)::add);
    return to;
  }

  private static void flatten(JsonNode rows, ArrayNode flat) {
    rows.forEach(row -> row.forEach(flat::add));
  }

  private static ObjectNode diagonal(int absentBefore, JsonNode values, int absentAfter) {
    ObjectNode state = state("diagonal").put("note", "");
    ArrayNode mse = state.putArray("mse");
    Collections.nCopies(absentBefore, "NaN").forEach(mse::add);
    values.forEach(mse::add);
    Collections.nCopies(absentAfter, "NaN").forEach(mse::add);
    return state;
  }
}
