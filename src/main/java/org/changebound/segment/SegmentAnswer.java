package org.changebound.segment;

import java.util.List;
import org.changebound.segment.model.Noise;
import org.changebound.segment.model.RatePrior;
import org.changebound.segment.summary.Fit;
import org.changebound.segment.summary.Segmentation;
import org.changebound.series.CountSeries;
import org.jspecify.annotations.Nullable;

/**
 * A series' segmentation, with the model that was used and all caveats.
 *
 * @param tau the longest step of the paper's random walk, if that was asked for
 * @param ordered the exact posterior of the k-th change and rate, if the request had one
 * @param runnerUp where a single change would be, if the answer is that there is none
 * @param isNumberGiven whether the number of changes was asked for, and not inferred
 * @param method which parts are exact, and how the others are approximate
 */
public record SegmentAnswer(
    CountSeries series,
    RatePrior prior,
    Noise noise,
    @Nullable Integer tau,
    Fit fit,
    @Nullable Segmentation ordered,
    Fit.@Nullable Change runnerUp,
    boolean isNumberGiven,
    String method,
    List<String> warnings) {}
