package org.changebound.segment.fit;

import java.util.List;
import java.util.Objects;
import org.changebound.segment.background.Background;
import org.changebound.segment.model.RatePrior;
import org.changebound.segment.series.Observations;
import org.jspecify.annotations.Nullable;

/**
 * What the user asked of a segmentation. Each entry fixes one part of the model, and null leaves
 * that part to be fitted.
 *
 * @param changes null to infer their number, up to any maxChanges
 * @param shortest the fewest rows in a segment
 */
public record SegmentRequest(
    @Nullable Integer changes,
    @Nullable Integer maxChanges,
    @Nullable Double alpha,
    @Nullable Double beta,
    @Nullable Integer tau,
    @Nullable Double dispersion,
    Between between,
    int shortest) {
  public static final SegmentRequest DEFAULTS =
      new SegmentRequest(null, null, null, null, null, null, Between.OPEN, 1);

  /**
   * What the rate does between its changes.
   *
   * @param seeksCycles whether cycles are sought that are not named
   * @param periods of the named cycles, in rows
   */
  public record Between(
      @Nullable Background background, boolean seeksCycles, List<Double> periods) {
    public static final Between OPEN = new Between(null, true, List.of());
  }

  public boolean namesRatePrior() {
    return alpha != null || beta != null;
  }

  /** With the number of changes and the rates' prior, the answer is for that model and no other. */
  public boolean spellsOutModel() {
    return changes != null && namesRatePrior();
  }

  /** Whether this is a model whose k-th change and k-th rate have an exact posterior. */
  public boolean ordersChanges() {
    return tau != null || spellsOutModel();
  }

  public RatePrior ratePrior(Observations data) {
    double shape = Objects.requireNonNullElse(alpha, 1.0);
    return namesRatePrior() || tau != null
        ? RatePrior.single(shape, Objects.requireNonNullElse(beta, shape / data.meanRate()))
        : RatePrior.spanning(data);
  }

  boolean seeksCycles() {
    return between.seeksCycles && !spellsOutModel();
  }

  boolean allows(Background background, boolean season) {
    return (between.background == null || between.background.equals(background))
        && (!season || between.seeksCycles);
  }
}
