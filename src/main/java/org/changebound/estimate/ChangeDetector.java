package org.changebound.estimate;

import java.util.Map;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * Your own method that reports any number of changes, to be measured on scenarios or beside a
 * model.
 *
 * <p>Give the class a public constructor without arguments, and list its full name under {@code
 * estimators} in a study. An instance is used by one thread at a time. Results repeat if the answer
 * depends on the arguments alone.
 */
@FunctionalInterface
public interface ChangeDetector {

  /**
   * What a method is told beside the counts.
   *
   * @param seed for a randomised method; from 0 to 2^31 - 1, and the same whenever this trial is
   *     run
   * @param options its keys in the study, as numbers, strings, booleans, lists and maps
   * @param changes their true number: beside a model, or with {@code told-count = true}
   */
  record Context(int seed, Map<String, Object> options, OptionalInt changes) {}

  /**
   * What a method has found.
   *
   * @param changes the last sample before each, counted from 1
   * @param rates null, or one for each segment, or one for each sample
   */
  record Detection(int[] changes, double @Nullable [] rates) {
    /** Changes without rates. */
    public static Detection of(int... changes) {
      return new Detection(changes, null);
    }
  }

  /**
   * Finds the changes of one series. To fail on it, throw.
   *
   * @param counts the series: a copy that you may change
   */
  Detection detect(int[] counts, Context context);
}
