package org.changebound.segment.fit;

import org.jspecify.annotations.Nullable;

/**
 * What the user asked of a segmentation; null where it is left to the defaults.
 *
 * @param changes null to infer their number, up to any maxChanges
 */
public record SegmentRequest(
    @Nullable Integer changes,
    @Nullable Integer maxChanges,
    @Nullable Double alpha,
    @Nullable Double beta,
    @Nullable Integer tau,
    @Nullable Double dispersion) {
  public static final SegmentRequest DEFAULTS =
      new SegmentRequest(null, null, null, null, null, null);

  /** With the model spelled out, even in part, the answer is for that model and no other. */
  public boolean leavesModelOpen() {
    return changes == null && !namesRatePrior() && dispersion == null;
  }

  public boolean namesRatePrior() {
    return alpha != null || beta != null;
  }

  /** Whether this is a model whose k-th change and k-th rate have an exact posterior. */
  public boolean ordersChanges() {
    return tau != null || (changes != null && namesRatePrior());
  }
}
