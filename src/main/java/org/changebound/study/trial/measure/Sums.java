package org.changebound.study.trial.measure;

import java.util.stream.IntStream;
import org.changebound.numeric.Matrices;

/**
 * Weighted sums of one estimator's errors e over some trials. They merge by addition, and are NaN
 * for a parameter that is not estimated.
 *
 * @param products the sum of w e_i e_j, for the lower triangle row by row
 * @param squares the sum of (w e_i^2)^2
 */
public record Sums(double[] products, double[] squares) {

  public static Sums empty(int dimension) {
    return new Sums(new double[dimension * (dimension + 1) / 2], new double[dimension]);
  }

  /** Adds one trial, in place. */
  public void add(double[] estimate, double[] truth, double weight) {
    for (int i = 0, at = 0; i < squares.length; i++) {
      double weighted = weight * (estimate[i] - truth[i]);
      double product = 0;
      for (int j = 0; j <= i; j++) {
        product = weighted * (estimate[j] - truth[j]);
        products[at++] += product;
      }
      squares[i] += product * product;
    }
  }

  /** Adds what one trial's errors are expected to be, given its series. */
  public void addExpected(double[] estimate, double[] mean, double[][] covariance, double weight) {
    for (int i = 0, at = 0; i < squares.length; i++) {
      double product = 0;
      for (int j = 0; j <= i; j++) {
        product = weight * (covariance[i][j] + (estimate[i] - mean[i]) * (estimate[j] - mean[j]));
        products[at++] += product;
      }
      squares[i] += product * product;
    }
  }

  public Sums plus(Sums other) {
    var sum = new Sums(products.clone(), squares.clone());
    Matrices.addScaled(sum.products, 1, other.products, products.length);
    Matrices.addScaled(sum.squares, 1, other.squares, squares.length);
    return sum;
  }

  public boolean estimatesTheSameAs(Sums other) {
    return IntStream.range(0, squares.length)
        .allMatch(i -> Double.isNaN(squares[i]) == Double.isNaN(other.squares[i]));
  }

  public double product(int i, int j) {
    return i >= j ? products[i * (i + 1) / 2 + j] : product(j, i);
  }
}
