package org.changebound.study.bound;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.util.CombinatoricsUtils;
import org.changebound.model.GammaPrior;
import org.changebound.model.Model;
import org.changebound.model.Parameter;
import org.changebound.study.estimator.exact.Placements;

/** The least error of a tiny model, from its definition. */
final class Enumeration {
  private Enumeration() {}

  /** Over every series with counts up to a cap: the variance of each posterior mean given t. */
  static double[] placementError(Model model, int cap) {
    List<int[]> placements = Placements.all(model.length(), model.changes(), model.tau());
    double[] mse = new double[model.dimension()];
    int[] counts = new int[model.length()];
    double[][][] logEvidence = logEvidenceTables(model, cap);
    List<Parameter> changes = Parameter.changes(model);
    for (int digit = 0; digit < counts.length; ) {
      double logFactorials =
          Arrays.stream(counts).mapToDouble(CombinatoricsUtils::factorialLog).sum();
      double mass = 0;
      double[] first = new double[mse.length];
      double[] second = new double[mse.length];
      for (int[] edges : placements) {
        double log = -logFactorials;
        double[] values = new double[mse.length];
        for (int k = 0; k <= model.changes(); k++) {
          int count = 0;
          for (int t = edges[k]; t < edges[k + 1]; t++) {
            count += counts[t];
          }
          log += logEvidence[k][edges[k + 1] - edges[k]][count];
          values[k] = (model.alpha().get(k) + count) / (model.beta() + edges[k + 1] - edges[k]);
        }
        changes.forEach(change -> values[change.index()] = edges[change.ordinal() + 1]);
        double p = Math.exp(log) / placements.size();
        mass += p;
        for (int i = 0; i < mse.length; i++) {
          first[i] += p * values[i];
          second[i] += p * values[i] * values[i];
        }
      }
      for (int i = 0; i < mse.length; i++) {
        mse[i] += second[i] - first[i] * first[i] / mass;
      }
      for (digit = 0; digit < counts.length && ++counts[digit] > cap; digit++) {
        counts[digit] = 0;
      }
    }
    return mse;
  }

  /** By segment, length and count. */
  private static double[][][] logEvidenceTables(Model model, int cap) {
    var tables = new double[model.changes() + 1][model.length() + 1][cap * model.length() + 1];
    for (int k = 0; k < tables.length; k++) {
      for (int length = 1; length <= model.length(); length++) {
        for (int count = 0; count <= cap * length; count++) {
          tables[k][length][count] = Placements.logEvidence(GammaPrior.of(model, k), count, length);
        }
      }
    }
    return tables;
  }
}
