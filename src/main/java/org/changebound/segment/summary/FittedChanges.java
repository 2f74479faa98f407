package org.changebound.segment.summary;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A series' changes, segments and episodes, each summarised between its own neighbours. Rows count
 * from 1.
 *
 * @param changes with the ends of the episodes among them
 * @param range null if the rate is flat between its changes
 * @param runnerUp where one change would be, if the answer is that there is none
 */
public record FittedChanges(
    List<Change> changes,
    List<Segment> segments,
    List<Episode> episodes,
    RowPosterior rows,
    FittedRate course,
    @Nullable RateRange range,
    @Nullable ChangeLocation runnerUp) {

  /**
   * One change.
   *
   * @param real the probability that there is a change between its neighbours
   * @param moved the probability that the rate moved this way, in a step or gradually
   * @param factor the rate after it over the rate before
   * @param lasting whether it is no part of an episode
   */
  public record Change(
      ChangeLocation place, double real, double moved, RateRatio factor, boolean lasting) {
    public int lastRow() {
      return place.lastRow();
    }
  }

  /** The rows' own count over their exposure, with a 95% interval. */
  public record Segment(int firstRow, int lastRow, double rate, double low, double high) {}

  /**
   * A short dip or burst, after which the rate is back on its course.
   *
   * @param factor its mean rate over that of the course
   */
  public record Episode(int firstRow, int lastRow, double real, RateRatio factor) {}

  public List<Change> lastingChanges() {
    return changes.stream().filter(Change::lasting).toList();
  }
}
