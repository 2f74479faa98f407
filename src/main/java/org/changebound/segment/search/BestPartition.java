package org.changebound.segment.search;

import java.util.Arrays;
import org.changebound.segment.model.Evidence;

/** The likeliest segmentation with a given number of changes, in time of changes times rows^2. */
public final class BestPartition {
  private BestPartition() {}

  /** Returns the segments' edges. Ties go to the earliest changes. */
  public static int[] withChanges(Evidence evidence, int changes, int shortest) {
    int rows = evidence.rows();
    // By the number of changes so far, then by the end: the best weight, and the last change.
    double[][] best = new double[changes + 1][rows + 1];
    int[][] from = new int[changes + 1][rows + 1];
    Arrays.stream(best).forEach(layer -> Arrays.fill(layer, Double.NEGATIVE_INFINITY));
    for (int end = shortest; end <= rows; end++) {
      best[0][end] = evidence.logMass(0, end);
      int layers = end == rows ? changes : changes - 1;
      for (int start = shortest; start <= end - shortest && layers > 0; start++) {
        double last = evidence.logMass(start, end);
        for (int k = 1; k <= layers; k++) {
          if (best[k - 1][start] + last > best[k][end]) {
            best[k][end] = best[k - 1][start] + last;
            from[k][end] = start;
          }
        }
      }
    }
    int[] edges = new int[changes + 2];
    edges[changes + 1] = rows;
    for (int k = changes; k > 0; k--) {
      edges[k] = from[k][edges[k + 1]];
    }
    return edges;
  }
}
