package org.changebound.study.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.HashMap;
import java.util.Map;

/** Version 3 had only models, estimators without options, and no measure but the error matrix. */
final class FromVersion3 {
  private FromVersion3() {}

  static Map<String, JsonNode> upgrade(Map<String, JsonNode> old) {
    Map<String, JsonNode> documents = new HashMap<>(old);
    documents.computeIfPresent("study", (name, study) -> study(((ObjectNode) study).deepCopy()));
    return documents;
  }

  private static JsonNode study(ObjectNode study) {
    JsonNode oldPoints = study.required("points");
    ArrayNode points = study.putArray("points");
    for (JsonNode old : oldPoints) {
      ObjectNode point = points.addObject().put("name", "");
      point
          .putObject("scenario")
          .put("@type", "model")
          .set("model", ((ObjectNode) old).deepCopy().without("snrDb"));
      ObjectNode swept = point.putObject("swept");
      for (JsonNode axis : study.required("axes")) {
        swept.put(axis.asText(), old.required(axis.asText().replace("snr-db", "snrDb")).asDouble());
      }
    }
    JsonNode names = study.required("estimators");
    ArrayNode estimators = study.putArray("estimators");
    for (JsonNode each : names) {
      String name = each.asText();
      estimators
          .addObject()
          .put("name", name)
          .put("builtIn", name.equals("map") || name.equals("posterior-mean"))
          .put("toldCount", true)
          .put("label", name)
          .put("title", name)
          .putObject("options");
    }
    study.putObject("measures").put("margin", 5).putArray("names");
    return study;
  }
}
