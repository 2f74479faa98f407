package org.changebound.segment.model;

import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;
import org.changebound.base.InputException;

/**
 * The prior on the places of the changes: a hazard that grows with the number that are known, and a
 * further chance that a short segment ends, as bursts do.
 *
 * @param shortest the fewest rows that a segment may have
 */
public record ChangePrior(int rows, int shortest) {
  /** No longer segment has a further chance of ending. */
  public static final int LONGEST_BURST = 32;

  // The prior odds of each further change. They set the false alarms on flat series, at about 1%.
  private static final double ODDS = 0.42;
  private static final double ONE_ROW_CHANCE = 0.06;
  // Past about this many changes the hazard levels off, so that a series is expected to have under
  // one false change, however many true ones it has.
  private static final double SATURATION = 22;
  private static final int CLEAR_BURST = 10;

  /** The prior odds of a change after one given row, when there are so many others. */
  public double logHazard(int others) {
    int known = Math.max(0, others);
    return FastMath.log(Math.min(0.25, ODDS * (known + 1) / (1 + known / SATURATION) / (rows - 1)));
  }

  /** The further chance that a segment between two changes ends at this length. */
  public double burstChance(int length) {
    // In a short series every segment is short, so none counts as a burst.
    return length > LONGEST_BURST
        ? 0
        : ONE_ROW_CHANCE / (length * Math.sqrt(length)) * Math.min(1, rows / (60.0 * length));
  }

  /** The longest segment that is likelier to be a burst than not, in a series of this length. */
  public int longestBurst() {
    return Math.min(LONGEST_BURST, rows / 10);
  }

  /** Whether a segment is so short that its ends count as a burst, and not towards the hazard. */
  public boolean isClearBurst(int length) {
    return length <= Math.min(CLEAR_BURST, rows / 50);
  }

  /** The prior odds of changes after just these rows, against none. */
  public double logOdds(int[] lastRows) {
    double log = 0;
    int lone = 0;
    int bursts = 0;
    for (int k = 0; k < lastRows.length; k++) {
      int others = endsBurst(lastRows, k) ? lone : endsBurst(lastRows, k + 1) ? bursts++ : lone++;
      log +=
          FastMath.log(
              FastMath.exp(logHazard(others))
                  + (k == 0 ? 0 : burstChance(lastRows[k] - lastRows[k - 1])));
    }
    return log;
  }

  /** The number of changes that are no end of a clear burst. */
  public int lone(int[] lastRows) {
    return (int)
        IntStream.range(0, lastRows.length)
            .filter(k -> !endsBurst(lastRows, k) && !endsBurst(lastRows, k + 1))
            .count();
  }

  /**
   * What to add to {@link #logOdds} to compare fits with very different numbers of changes. The
   * hazard is a good threshold for one more change, but as a prior it would penalise 100 true
   * changes by 190 in log odds, and a background would win. This puts a prior that falls as 1 / k
   * in its place, with no change as likely as one.
   */
  public double logAllowance(int[] lastRows) {
    int lone = lone(lastRows);
    return IntStream.range(0, lone)
            .mapToDouble(known -> FastMath.log((1 + known / SATURATION) / ODDS))
            .sum()
        - FastMath.log(Math.max(1, lone));
  }

  /** The error for a requested number of changes that the series has no room for. */
  public InputException noRoom() {
    return new InputException(
        "the changes that were found leave no room for so many more. Ask for fewer changes, or allow shorter segments.");
  }

  private boolean endsBurst(int[] lastRows, int k) {
    return k > 0 && k < lastRows.length && isClearBurst(lastRows[k] - lastRows[k - 1]);
  }
}
