package org.changebound.segment;

import java.util.BitSet;
import java.util.List;
import java.util.stream.Collectors;
import org.changebound.segment.background.Background;
import org.changebound.segment.check.AlternativeModel;
import org.changebound.segment.fit.Cycle;
import org.changebound.segment.model.Noise;
import org.changebound.segment.model.RatePrior;
import org.changebound.segment.series.CountSeries;
import org.changebound.segment.summary.FittedChanges;
import org.changebound.segment.summary.Segmentation;
import org.jspecify.annotations.Nullable;

/**
 * A series' segmentation, with the model that was used and all caveats.
 *
 * @param rival another reading of the counts, if one is at all likely
 * @param ordered the exact posterior of the k-th change and rate, if the request had one
 * @param isNumberGiven whether the number of changes was asked for, and not inferred
 * @param method which parts are exact, and how the others are approximate
 */
public record SegmentAnswer(
    CountSeries series,
    Model model,
    FittedChanges fit,
    @Nullable AlternativeModel rival,
    @Nullable Segmentation ordered,
    boolean isNumberGiven,
    String method,
    List<String> warnings) {

  /**
   * What the counts were taken to be.
   *
   * @param prior of the rates of flat segments
   * @param tau the longest step of the paper's random walk, if that was asked for
   * @param isPlain whether there are flat segments, with no background but short cycles
   * @param outliers the rows that were set aside, counted from 0
   */
  public record Model(
      RatePrior prior,
      Noise noise,
      @Nullable Integer tau,
      Background background,
      boolean isPlain,
      List<Cycle> cycles,
      BitSet outliers) {}

  /** The background and the cycles in words, such as "a steady trend, times a weekly cycle". */
  public String backgroundDescription() {
    String cycles =
        model.cycles.stream().map(Cycle::description).collect(Collectors.joining(" and "));
    return model.background.description()
        + (series.measured() == null ? "" : ", times the measured background")
        + (cycles.isEmpty() ? "" : ", times " + cycles);
  }
}
