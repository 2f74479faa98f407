package org.changebound.segment;

import org.jspecify.annotations.Nullable;

/**
 * What the user asked of a segmentation; null where it is left to the defaults.
 *
 * @param changes null to infer their number, up to maxChanges
 */
public record SegmentRequest(
    @Nullable Integer changes,
    int maxChanges,
    @Nullable Double alpha,
    @Nullable Double beta,
    @Nullable Integer tau,
    @Nullable Double dispersion) {

  /** With the model spelled out, even in part, the answer is for that model and no other. */
  boolean leavesModelOpen() {
    return changes == null && alpha == null && beta == null && dispersion == null;
  }
}
