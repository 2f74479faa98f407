package org.changebound.study.bound.shift;

import java.util.stream.IntStream;
import org.changebound.model.Model;

/** The values of h that are tabulated. A bound over any subset of them is still a bound. */
public final class Shifts {
  private static final int MAX_COMPLETE_TAU = 512;

  private Shifts() {}

  /** The shifts along each axis of H. */
  public static int[] ofH(Model model) {
    return model.changes() == 1 ? IntStream.range(1, model.tau()).toArray() : paired(model);
  }

  /** The shifts for work that takes them two at a time. */
  public static int[] paired(Model model) {
    return model.tau() <= MAX_COMPLETE_TAU
        ? IntStream.range(1, model.tau()).toArray()
        : geometric(model.tau(), 40);
  }

  /** From 1 to tau - 1, each shift larger than the last by 1, or by one part in the fineness. */
  public static int[] geometric(int tau, int fineness) {
    return IntStream.iterate(1, h -> h < tau, h -> h + Math.max(1, h / fineness)).toArray();
  }
}
