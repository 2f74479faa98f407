package org.changebound.study.bound;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.changebound.model.Model;
import org.changebound.model.Parameter;
import org.changebound.study.bound.certified.Certificate;
import org.changebound.study.bound.covering.Covering;
import org.changebound.study.trial.Accuracy;

/** The bounds found so far for one model. */
public record Bounds(Map<Bound, BoundValue> values) {
  /** The best floor on a parameter's mean square error. */
  public record Floor(double mse, Bound source) {}

  /** The bounds that have a value, in the registry's order. */
  public List<Bound> known() {
    return BoundRegistry.inOrder(values.keySet());
  }

  public Optional<BoundValue> value(Bound bound) {
    return Optional.ofNullable(values.get(bound));
  }

  /** The first value of a given shape. */
  public <T extends BoundValue> Optional<T> first(Class<T> shape) {
    return known().stream().map(values::get).filter(shape::isInstance).map(shape::cast).findFirst();
  }

  public Optional<Covering> covering() {
    return first(BoundValue.Ellipsoid.class).map(BoundValue.Ellipsoid::covering);
  }

  public Optional<Double> mse(Bound bound, Parameter parameter) {
    return value(bound).flatMap(value -> value.mse(parameter));
  }

  public Optional<Floor> floor(Parameter parameter) {
    return known().stream()
        .filter(Bound::isFloor)
        .flatMap(bound -> mse(bound, parameter).map(mse -> new Floor(mse, bound)).stream())
        .max(Comparator.comparingDouble(Floor::mse));
  }

  /** The best floor on each parameter's mean square error; 0 where there is none. */
  public double[] floors(Model model) {
    return Parameter.all(model).stream()
        .mapToDouble(parameter -> floor(parameter).map(Floor::mse).orElse(0.0))
        .toArray();
  }

  /**
   * What the statistical floor says of a parameter. If its estimate of the least error is clearly
   * under another floor, its trials have missed the errors that count.
   */
  public Optional<Certificate> certificate(Parameter parameter) {
    double floor = floor(parameter).map(Floor::mse).orElse(0.0);
    return first(BoundValue.Statistical.class)
        .flatMap(value -> value.certificate(parameter))
        .map(
            own ->
                Accuracy.isClearlyUnder(own.estimate(), own.standardError(), floor)
                    ? new Certificate(own.floor(), own.estimate(), own.standardError(), true, false)
                    : own);
  }

  /** What each bound says of its own limits, by the bound's name. */
  public Map<String, String> notes() {
    Map<String, String> notes = new LinkedHashMap<>();
    known().forEach(bound -> notes.put(bound.name(), value(bound).orElseThrow().note()));
    notes.values().removeIf(String::isEmpty);
    return notes;
  }
}
