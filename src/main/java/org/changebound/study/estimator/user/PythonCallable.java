package org.changebound.study.estimator.user;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.changebound.study.estimator.Fingerprint;
import org.changebound.study.trial.scenario.Scenario;
import org.changebound.text.Json;

/**
 * A function from the Python package, whose process reads it from its first line.
 *
 * @param parcel that line
 * @param code which only Python can digest
 * @param onFault is told of an exception or a wrong answer, which no retry would fix
 */
public record PythonCallable(
    Role role,
    String name,
    Launch launch,
    String parcel,
    boolean takesBatches,
    Fingerprint code,
    BiConsumer<Scenario, Fault> onFault)
    implements Program {

  /** What it did on a trial, such as "raised KeyError", with a traceback or a fix. */
  public record Fault(String subject, long trial, String what, String detail) {}

  @Override
  public Fingerprint fingerprint() {
    return new Fingerprint(named(code.parts()), named(code.former()));
  }

  private Map<String, String> named(Map<String, String> parts) {
    Map<String, String> named = new TreeMap<>();
    parts.forEach((part, digest) -> named.put(part + " of " + subject(), digest));
    return named;
  }

  @Override
  public Optional<String> prologue() {
    return Optional.of(parcel);
  }

  @Override
  public String fixForExit() {
    return "It must return, and not end its process";
  }

  @Override
  public void checkAnswer(String line, Scenario scenario, String subject, long trial) {
    if (!line.startsWith("{\"fault\"")) {
      return;
    }
    try {
      JsonNode report = Json.MAPPER.readTree(line);
      var fault =
          new Fault(subject, trial, report.path("fault").asText(), report.path("detail").asText());
      onFault.accept(scenario, fault);
      throw new EstimatorException(
          report.path("loaded").asBoolean()
              ? EstimatorException.Kind.NO_ESTIMATE
              : EstimatorException.Kind.UNUSABLE,
          subject,
          trial,
          fault.what,
          fault.detail.strip(),
          report.path("reason").asText(),
          null);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }
}
