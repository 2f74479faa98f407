package org.changebound.study.trial.measure;

import org.changebound.numeric.Matrices;

/**
 * One estimator's sums of {@link SquaredError} over some trials. They merge by addition.
 *
 * @param values each a sum of one weighted value, whose mean is reported
 * @param squares the sums of squares of those values that are to have a standard error
 */
public record Sums(double[] values, double[] squares) {
  public Sums plus(Sums other) {
    var sum = new Sums(values.clone(), squares.clone());
    Matrices.addScaled(sum.values, 1, other.values, values.length);
    Matrices.addScaled(sum.squares, 1, other.squares, squares.length);
    return sum;
  }

  public boolean estimatesTheSameAs(Sums other) {
    for (int i = 0; i < squares.length; i++) {
      if (Double.isNaN(squares[i]) != Double.isNaN(other.squares[i])) {
        return false;
      }
    }
    return true;
  }
}
