package org.changebound.numeric;

/**
 * Arithmetic on the first n entries of arrays, one entry to a vector lane. C2 vectorises a loop
 * only if it is short and uses one index throughout. No lane's bits depend on the others, or on C2.
 */
public final class Lanes {
  private Lanes() {}

  /** target = source + constant. */
  public static void shifted(double[] target, double[] source, double constant, int n) {
    for (int i = 0; i < n; i++) {
      target[i] = source[i] + constant;
    }
  }

  /** target = left * right. */
  public static void product(double[] target, double[] left, double[] right, int n) {
    for (int i = 0; i < n; i++) {
      target[i] = left[i] * right[i];
    }
  }

  /** target += left * right. */
  public static void addProduct(double[] target, double[] left, double[] right, int n) {
    for (int i = 0; i < n; i++) {
      target[i] += left[i] * right[i];
    }
  }

  /** target = left / right. */
  public static void quotient(double[] target, double[] left, double[] right, int n) {
    for (int i = 0; i < n; i++) {
      target[i] = left[i] / right[i];
    }
  }

  /** target = max(target, source). */
  public static void raise(double[] target, double[] source, int n) {
    for (int i = 0; i < n; i++) {
      target[i] = Math.max(target[i], source[i]);
    }
  }
}
