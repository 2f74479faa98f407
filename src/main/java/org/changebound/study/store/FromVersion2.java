package org.changebound.study.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.HashMap;
import java.util.Map;

/** Version 2 had no statistical floor, and so no budget in its study. */
final class FromVersion2 {
  private FromVersion2() {}

  static Map<String, JsonNode> upgrade(Map<String, JsonNode> old) {
    Map<String, JsonNode> documents = new HashMap<>(old);
    documents.computeIfPresent(
        "study", (name, study) -> ((ObjectNode) study).deepCopy().put("certifiedBudget", 1.0));
    return documents;
  }
}
