package org.changebound.series;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Counts as read from a file, with a label for each row.
 *
 * @param source which part of the file they are, in words
 * @param labelTitle the heading of the labels
 * @param notes what was assumed in reading them
 */
public record CountSeries(
    String source, String labelTitle, List<String> labels, Observations data, List<String> notes) {
  static final int MAX_ROWS = 5_000_000;

  /** The label of a row, counted from 1. */
  public String label(int row) {
    return labels.get(row - 1);
  }

  CountSeries noting(String note) {
    return new CountSeries(
        source, labelTitle, labels, data, Stream.concat(notes.stream(), Stream.of(note)).toList());
  }

  /** Adds each run of so many rows into one, under the first one's label. */
  CountSeries merged(int width) {
    int rows = (data.rows() + width - 1) / width;
    long[] counts = new long[rows];
    double[] exposure = new double[rows];
    for (int row = 0; row < data.rows(); row++) {
      counts[row / width] += data.counts()[row];
      exposure[row / width] += data.exposure()[row];
    }
    List<String> firsts =
        IntStream.range(0, rows).mapToObj(bin -> labels.get(bin * width)).toList();
    return new CountSeries(
        source + ", in bins of " + width + " rows",
        labelTitle,
        firsts,
        new Observations(counts, exposure),
        notes);
  }
}
