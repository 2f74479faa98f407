package org.changebound.study.store;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.changebound.text.Json;

/**
 * Version 4 held a point's trials in one document, with a column for each estimator and one more
 * for the best possible, and had one fingerprint for all of a study's code.
 */
final class FromVersion4 {
  private static final String TRIALS = "trials ";
  private static final String FAILURES = "failures ";
  private static final String LENGTH = "series length";

  private final Map<String, JsonNode> documents;
  private final JsonNode estimators;
  private final JsonNode measures;

  private FromVersion4(Map<String, JsonNode> old) {
    documents = new HashMap<>(old);
    JsonNode study = requireNonNull(old.get("study"));
    estimators = study.required("estimators");
    measures = study.required("measures");
  }

  static Map<String, JsonNode> upgrade(Map<String, JsonNode> old) {
    var step = new FromVersion4(old);
    old.keySet().stream()
        .filter(name -> name.startsWith(TRIALS) || name.startsWith(FAILURES))
        .map(name -> name.substring(name.indexOf(' ') + 1))
        .distinct()
        .forEach(step::splitTrials);
    step.splitCode();
    return step.documents;
  }

  private void splitTrials(String scenario) {
    JsonNode trials =
        requireNonNullElse(documents.remove(TRIALS + scenario), Json.MAPPER.missingNode());
    JsonNode fault = takeFault(scenario);
    boolean hasBest =
        Stream.of("whole", "tail")
            .flatMap(part -> trials.path(part).path("means").valueStream())
            .anyMatch(columns -> columns.size() > estimators.size());
    for (int column = 0; column < estimators.size() + (hasBest ? 1 : 0); column++) {
      ObjectNode track = Json.MAPPER.createObjectNode();
      ArrayNode owners = track.putArray("owners");
      ArrayNode terms = Json.MAPPER.createArrayNode();
      ArrayNode methods = terms.addArray();
      if (column < estimators.size()) {
        JsonNode spec = estimators.get(column);
        owners.add(owner(spec));
        ArrayNode identity = methods.addArray();
        Stream.of("name", "builtIn", "options", "toldCount")
            .map(spec::required)
            .forEach(identity::add);
      }
      addMeasures(terms);
      ObjectNode progress =
          track.putObject("progress").put("precise", trials.path("precise").asBoolean());
      progress.set("whole", sums(trials.path("whole"), column));
      progress.set("tail", trials.hasNonNull("tail") ? sums(trials.get("tail"), column) : null);
      progress.set("fault", fault);
      documents.put(TRIALS + Json.compact(terms) + " " + scenario, track);
    }
  }

  private void addMeasures(ArrayNode terms) {
    if (!measures.required("names").isEmpty()) {
      ArrayNode names = terms.addArray();
      measures
          .get("names")
          .valueStream()
          .map(JsonNode::asText)
          .filter(name -> !name.equals("failures"))
          .sorted()
          .forEach(names::add);
      terms.add(measures.required("margin"));
    }
  }

  /** Takes the failure of a point's trials out of its failures, and leaves those of its bounds. */
  private JsonNode takeFault(String scenario) {
    JsonNode fault = Json.MAPPER.nullNode();
    ArrayNode ofBounds = Json.MAPPER.createArrayNode();
    for (JsonNode old : documents.getOrDefault(FAILURES + scenario, Json.MAPPER.missingNode())) {
      ObjectNode failure = ((ObjectNode) old).deepCopy();
      if (failure.hasNonNull("trial")) {
        fault = failure.without("bounds");
      } else {
        ofBounds.add(failure.<ObjectNode>without("trial"));
      }
    }
    documents.computeIfPresent(FAILURES + scenario, (name, old) -> ofBounds);
    return fault;
  }

  private static ObjectNode sums(JsonNode tally, int column) {
    ObjectNode sums = Json.MAPPER.createObjectNode().put("trials", tally.path("trials").asLong());
    JsonNode errors = tally.path("sums").path(column);
    if (!errors.isMissingNode()) {
      sums.putObject("errors")
          .<ObjectNode>set("values", errors.required("products"))
          .set("squares", errors.required("squares"));
    }
    ObjectNode means = sums.putObject("means");
    tally
        .path("means")
        .forEachEntry(
            (name, columns) -> {
              int from = name.equals(LENGTH) ? 0 : column;
              if (columns.has(from)) {
                means.set(name, columns.get(from));
              }
            });
    for (String none : List.of("failed", "retried")) {
      sums.putObject(none).put("trials", 0).putArray("kinds");
    }
    return sums;
  }

  /** The name of each part of an estimator's code ends by saying whose it is. */
  private void splitCode() {
    if (!(documents.get("code") instanceof ObjectNode all)) {
      return;
    }
    ObjectNode rest = all.deepCopy();
    for (JsonNode spec : estimators) {
      String name = spec.required("name").asText();
      String whose =
          spec.required("builtIn").asBoolean()
              ? "the version of the built-in estimator " + Pattern.quote(name)
              : ".* of the estimator "
                  + Pattern.quote(name)
                  + "(, with all classes and files beside it,)?";
      ObjectNode own = Json.MAPPER.createObjectNode();
      all.forEachEntry(
          (part, digest) -> {
            if (part.matches("(?s)" + whose)) {
              own.set(part, digest);
              rest.remove(part);
            }
          });
      documents.put("code of " + owner(spec), own);
    }
    documents.put("code", rest);
  }

  private static String owner(JsonNode spec) {
    return (spec.required("builtIn").asBoolean() ? "built-in " : "")
        + spec.required("name").asText();
  }
}
