package org.changebound.study.trial.scenario;

import java.util.ArrayDeque;
import java.util.Deque;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Walker's alias method for one fixed Poisson rate.
 *
 * <p>A draw takes 32 random bits: nine choose a cell, and 23 are compared with its threshold. Only
 * a tie needs more bits, so the method keeps double precision with a table half the usual size. The
 * tails left out hold less than 1e-19.
 */
final class PoissonAliasTable {
  /** The widest table that nine bits can index. */
  static final int MAX_RATE = 512;

  private static final int CELL_BITS = 9;
  private static final int CELL_MASK = (1 << CELL_BITS) - 1;
  private static final int THRESHOLD_STEPS = 1 << (32 - CELL_BITS);

  private final int least;
  // The threshold's leading bits above the alias.
  private final int[] cells;
  private final double[] thresholdRest;

  PoissonAliasTable(double rate) {
    least = (int) Math.max(0, rate - 9.2 * Math.sqrt(rate));
    int span = (int) (rate + 9.2 * Math.sqrt(rate) + 16) - least;
    int size = 2 * Integer.highestOneBit(span - 1);
    cells = new int[size];
    thresholdRest = new double[size];
    pair(masses(rate, size));
  }

  /** Each count's probability, in units of one cell. */
  private double[] masses(double rate, int size) {
    double[] mass = new double[size];
    mass[0] = 1;
    double total = 1;
    for (int i = 1; i < size; i++) {
      mass[i] = mass[i - 1] * rate / (least + i);
      total += mass[i];
    }
    for (int i = 0; i < size; i++) {
      mass[i] *= size / total;
    }
    return mass;
  }

  /** Pairs light cells with heavy ones in linear time: Vose, IEEE Trans. Softw. Eng. 17 (1991). */
  private void pair(double[] mass) {
    Deque<Integer> light = new ArrayDeque<>();
    Deque<Integer> heavy = new ArrayDeque<>();
    for (int i = 0; i < mass.length; i++) {
      cells[i] = i;
      (mass[i] < 1 ? light : heavy).push(i);
    }
    while (!light.isEmpty() && !heavy.isEmpty()) {
      int cell = light.pop();
      int donor = heavy.pop();
      double threshold = mass[cell] * THRESHOLD_STEPS;
      cells[cell] = ((int) threshold << CELL_BITS) | donor;
      thresholdRest[cell] = threshold - (int) threshold;
      mass[donor] -= 1 - mass[cell];
      (mass[donor] < 1 ? light : heavy).push(donor);
    }
  }

  void fill(UniformRandomProvider random, int[] counts, int from, int to) {
    int[] entries = cells;
    int mask = entries.length - 1;
    int lowest = least;
    int t = from;
    for (; t < to - 1; t += 2) {
      long bits = random.nextLong();
      counts[t] = lowest + draw((int) bits, entries, mask, random);
      counts[t + 1] = lowest + draw((int) (bits >>> 32), entries, mask, random);
    }
    if (t < to) {
      counts[t] = lowest + draw((int) random.nextLong(), entries, mask, random);
    }
  }

  private int draw(int bits, int[] entries, int mask, UniformRandomProvider random) {
    int cell = bits & mask;
    int entry = entries[cell];
    int margin = (bits >>> CELL_BITS) - (entry >>> CELL_BITS);
    if (margin == 0 && random.nextDouble() < thresholdRest[cell]) {
      margin = -1;
    }
    // margin < 0 ? cell : alias, without a branch that could not be predicted.
    int alias = entry & CELL_MASK;
    return alias + ((cell - alias) & (margin >> 31));
  }
}
