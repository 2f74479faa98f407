package org.changebound.study.bound.covering;

import org.apache.commons.math3.util.FastMath;
import org.changebound.numeric.Matrices;
import org.changebound.study.bound.shift.BoundTables;
import org.changebound.study.bound.shift.ShiftSpace;

/**
 * The best answer of the rounds so far, scaled: a matrix that covers every vector examined, and how
 * far its log determinant is above the highest value of a dual solution. That of B* lies between.
 *
 * @param matrix has no rows before the first round has ended
 */
public record DualityBracket(double[][] matrix, double logDet, double gap) {
  public static final DualityBracket OPEN =
      new DualityBracket(new double[0][], 0, Double.POSITIVE_INFINITY);

  /**
   * Takes in a candidate, enlarged until it covers what a scan found it to miss.
   *
   * @param swept whether each scan examines all vectors. A search may have missed what an earlier
   *     matrix does not cover, so there the latest one stands.
   */
  public DualityBracket narrowedBy(CandidateEllipsoid candidate, Violations missed, boolean swept) {
    double factor = missed.coveringFactor();
    double upper = candidate.logDet() + candidate.matrix().length * FastMath.log(factor);
    double lower = Math.max(logDet - gap, candidate.logDet() - candidate.gap());
    if (swept && matrix.length > 0 && logDet < upper) {
      return new DualityBracket(matrix, logDet, logDet - lower);
    }
    return Double.isFinite(factor)
        ? new DualityBracket(Matrices.scaled(candidate.matrix(), factor), upper, upper - lower)
        : OPEN;
  }

  /** In natural units. After a search, it is known to cover only the last candidate's members. */
  public Covering answer(BoundTables tables, CandidateEllipsoid last) {
    var space = ShiftSpace.of(tables);
    return new Covering(
        tables.unscale(matrix),
        tables.unscaleLogDet(logDet),
        space.exhaustive() ? gap : null,
        space.swept() ? space.size() : last.weights().length,
        space.exhaustive());
  }
}
