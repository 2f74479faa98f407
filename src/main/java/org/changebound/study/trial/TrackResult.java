package org.changebound.study.trial;

import java.util.List;
import org.changebound.study.trial.answer.TrialFault;
import org.jspecify.annotations.Nullable;

/**
 * What a range of trials has given one track.
 *
 * @param parts consecutive sums from the range's first trial on; fewer than all after a fault
 */
public record TrackResult(Track track, List<TrackSums> parts, @Nullable TrialFault fault) {}
