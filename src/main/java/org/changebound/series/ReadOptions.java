package org.changebound.series;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the user has said about a series; null where it is left to be found out.
 *
 * @param sum whether rows of the same time are added
 * @param bin the width of a bin, or the number of rows to merge
 * @param command the user's command, to which a message can add flags
 */
public record ReadOptions(
    @Nullable Kind kind,
    Columns columns,
    boolean sum,
    Values values,
    @Nullable String bin,
    Observed watched,
    String command) {
  public enum Kind {
    EVENTS,
    WAITS,
    CUMULATIVE
  }

  /** Each by its heading, or its number from 1. */
  public record Columns(
      @Nullable String values,
      @Nullable String labels,
      @Nullable String exposure,
      @Nullable String background) {}

  /**
   * How values become counts.
   *
   * @param skippedAreZero whether a period without a row had no events, and is not just unknown
   */
  public record Values(
      @Nullable Double scale, boolean round, boolean negativeIsMissing, boolean skippedAreZero) {}

  /** Intervals of the form FROM..TO in which events could, or could not, be seen. */
  public record Observed(List<String> observed, List<String> unobserved) {
    boolean isGiven() {
      return !observed.isEmpty() || !unobserved.isEmpty();
    }
  }

  public static ReadOptions none(String command) {
    return new ReadOptions(
        null,
        new Columns(null, null, null, null),
        false,
        new Values(null, false, false, false),
        null,
        new Observed(List.of(), List.of()),
        command);
  }
}
