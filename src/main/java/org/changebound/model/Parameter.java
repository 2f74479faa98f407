package org.changebound.model;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One rate or one change of a model.
 *
 * @param ordinal its place among the rates, or among the changes, counted from 0
 * @param index its place in every vector and matrix
 */
public record Parameter(Kind kind, int ordinal, int index) {
  public enum Kind {
    RATE,
    CHANGE
  }

  public static Parameter rate(int segment) {
    return new Parameter(Kind.RATE, segment, segment);
  }

  public static Parameter change(Model model, int change) {
    return new Parameter(Kind.CHANGE, change, model.changes() + 1 + change);
  }

  public static List<Parameter> rates(Model model) {
    return IntStream.rangeClosed(0, model.changes()).mapToObj(Parameter::rate).toList();
  }

  public static List<Parameter> changes(Model model) {
    return IntStream.range(0, model.changes()).mapToObj(k -> change(model, k)).toList();
  }

  public static List<Parameter> all(Model model) {
    return Stream.concat(rates(model).stream(), changes(model).stream()).toList();
  }

  /** Each change's index, for inner loops. */
  public static int[] changeIndices(Model model) {
    return changes(model).stream().mapToInt(Parameter::index).toArray();
  }

  public boolean isChange() {
    return kind == Kind.CHANGE;
  }

  /** Such as lambda2 or t1. Names, unlike ordinals, count from 1. */
  public String name() {
    return (isChange() ? "t" : "lambda") + (ordinal + 1);
  }
}
