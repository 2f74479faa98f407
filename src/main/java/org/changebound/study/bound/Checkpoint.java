package org.changebound.study.bound;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** What an unfinished bound has kept, as named vectors, to go on from after an interruption. */
public record Checkpoint(Map<String, double[]> vectors) {
  public static final Checkpoint EMPTY = new Checkpoint(Map.of());

  Optional<double[]> get(String name) {
    return Optional.ofNullable(vectors.get(name));
  }

  /** Rows that were kept as one vector. */
  Optional<double[][]> matrix(String name, int width) {
    return get(name)
        .map(
            flat ->
                IntStream.range(0, flat.length / width)
                    .mapToObj(row -> Arrays.copyOfRange(flat, row * width, (row + 1) * width))
                    .toArray(double[][]::new));
  }

  /** The same, for whole numbers. */
  Optional<int[][]> rows(String name, int width) {
    return matrix(name, width)
        .map(
            rows ->
                Arrays.stream(rows)
                    .map(row -> Arrays.stream(row).mapToInt(entry -> (int) entry).toArray())
                    .toArray(int[][]::new));
  }

  Checkpoint withMatrix(String name, double[][] rows) {
    return with(name, Arrays.stream(rows).flatMapToDouble(Arrays::stream).toArray());
  }

  Checkpoint with(String name, double... vector) {
    Map<String, double[]> more = new TreeMap<>(vectors);
    more.put(name, vector);
    return new Checkpoint(more);
  }

  Checkpoint withRows(String name, int[][] rows) {
    return with(name, Arrays.stream(rows).flatMapToInt(Arrays::stream).asDoubleStream().toArray());
  }
}
