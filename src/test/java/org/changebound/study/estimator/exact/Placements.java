package org.changebound.study.estimator.exact;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.changebound.model.GammaPrior;

/** Every placement of some changes, for checking the recursions against plain enumeration. */
public final class Placements {
  private Placements() {}

  /** Each is the segments' edges, from 0 to the length; they come in lexicographic order. */
  public static List<int[]> all(int length, int changes, int longestStep) {
    List<int[]> partial = List.of(new int[changes + 2]);
    for (int k = 1; k <= changes; k++) {
      List<int[]> longer = new ArrayList<>();
      for (int[] edges : partial) {
        for (int end = edges[k - 1] + 1;
            end <= Math.min(edges[k - 1] + longestStep, length - 1);
            end++) {
          int[] extended = edges.clone();
          extended[k] = end;
          longer.add(extended);
        }
      }
      partial = longer;
    }
    partial.forEach(edges -> edges[changes + 1] = length);
    return partial;
  }

  /**
   * A segment's evidence by its definition: ln E[rate^count exp(-rate exposure)] under the prior.
   */
  public static double logEvidence(GammaPrior prior, double count, double exposure) {
    return prior.logNormaliser()
        - new GammaPrior(prior.alpha() + count, prior.beta() + exposure).logNormaliser();
  }

  public static double[] probabilities(double[] logs) {
    double total = logSum(logs);
    return Arrays.stream(logs).map(log -> Math.exp(log - total)).toArray();
  }

  public static double logSum(double[] logs) {
    double top = Arrays.stream(logs).max().orElseThrow();
    return top + Math.log(Arrays.stream(logs).map(log -> Math.exp(log - top)).sum());
  }

  public static int earliestBest(double[] logs) {
    double top = Arrays.stream(logs).max().orElseThrow();
    return IntStream.range(0, logs.length)
        .filter(i -> logs[i] >= top - 1e-11)
        .findFirst()
        .orElseThrow();
  }
}
