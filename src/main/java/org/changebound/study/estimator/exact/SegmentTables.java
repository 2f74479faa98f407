package org.changebound.study.estimator.exact;

import java.util.Collections;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;
import org.changebound.model.Model;
import org.changebound.model.Parameter;

/**
 * What a model says of its segments, whatever the series. Segment k starts after k to k*tau
 * samples.
 */
final class SegmentTables {
  // For all segments together. More fall out of the cache, and then computing a value is quicker.
  private static final int MAX_TABLE_ENTRIES = 1 << 17;

  final int length;
  final int tau;
  final int changes;
  final int[] changeIndex;
  // The parameters' indices in the order of time: lambda1, t1, lambda2, and so on.
  final int[] inTime;
  final SegmentTerms[] terms;
  // ln(beta + n) and 1 / (beta + n), for a segment of n samples.
  final double[] logExposure;
  final double[] inverseExposure;

  SegmentTables(Model model, long expectedSeries) {
    length = model.length();
    tau = model.tau();
    changes = model.changes();
    changeIndex = Parameter.changeIndices(model);
    inTime =
        IntStream.range(0, model.dimension())
            .map(at -> at % 2 == 0 ? at / 2 : changeIndex[at / 2])
            .toArray();
    logExposure =
        IntStream.rangeClosed(0, length).mapToDouble(n -> FastMath.log(model.beta() + n)).toArray();
    inverseExposure =
        IntStream.rangeClosed(0, length).mapToDouble(n -> 1 / (model.beta() + n)).toArray();
    double expectedTerms = (double) expectedSeries * (double) ExactSolver.termCount(model);
    long entries = (long) Math.min(expectedTerms, MAX_TABLE_ENTRIES) / (changes + 1);
    terms =
        model.alpha().stream()
            .map(alpha -> new SegmentTerms(alpha, entries, inverseExposure))
            .toArray(SegmentTerms[]::new);
  }

  /** A count that few of a model's series pass. */
  static double highTotal(Model model) {
    double alpha = Collections.max(model.alpha());
    return model.length() * (alpha + 4 * Math.sqrt(alpha) + 4) / model.beta();
  }
}
