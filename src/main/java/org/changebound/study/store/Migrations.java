package org.changebound.study.store;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/**
 * Brings the documents of an older format up to the current one, in memory. A step works on JSON
 * trees and spells out its own names, so that no later change to the code can alter what it does.
 */
final class Migrations {
  // Step i turns version i + 1 into version i + 2. To change a stored record, add a step.
  private static final List<UnaryOperator<Map<String, JsonNode>>> STEPS =
      List.of(
          FromVersion1::upgrade,
          FromVersion2::upgrade,
          FromVersion3::upgrade,
          FromVersion4::upgrade);

  static final int CURRENT_VERSION = STEPS.size() + 1;

  private Migrations() {}

  static Map<String, JsonNode> upgrade(int version, Map<String, JsonNode> documents) {
    Map<String, JsonNode> upgraded = documents;
    for (UnaryOperator<Map<String, JsonNode>> step : STEPS.subList(version - 1, STEPS.size())) {
      upgraded = step.apply(upgraded);
    }
    return upgraded;
  }
}
