package org.changebound.segment.fit;

import java.util.function.IntToDoubleFunction;
import org.changebound.numeric.SortedArrays;
import org.changebound.segment.background.Background;
import org.changebound.segment.background.Backgrounds;
import org.changebound.segment.laplace.LaplaceFit;
import org.changebound.segment.model.Noise;
import org.changebound.segment.model.RunningTotals;

/** The fit that a segmentation's answer is read from. */
public sealed interface ChosenFit {
  /** Flat segments, whose evidence is exact. */
  record FlatSegments(NoiseFit fit) implements ChosenFit {
    @Override
    public Background background() {
      return Backgrounds.FLAT;
    }

    @Override
    public Noise noise() {
      return fit.noise();
    }

    @Override
    public int[] lastRows() {
      return fit.search().lastRows();
    }

    @Override
    public IntToDoubleFunction rates() {
      int[] edges = fit.search().edges();
      RunningTotals totals = fit.search().weights().evidence().totals();
      return row -> {
        int segment = SortedArrays.lastAtMost(edges, row);
        return totals.rate(edges[segment], edges[segment + 1]);
      };
    }
  }

  /** Steps on a background, with a cell for each row. */
  record OnBackground(LaplaceFit fit) implements ChosenFit {
    @Override
    public Background background() {
      return fit.setting().background();
    }

    @Override
    public Noise noise() {
      return fit.noise();
    }

    @Override
    public int[] lastRows() {
      return fit.lastRows();
    }

    @Override
    public IntToDoubleFunction rates() {
      return fit.curve()::rate;
    }
  }

  Background background();

  Noise noise();

  /** The last row before each change. */
  int[] lastRows();

  /** The fitted rate of each row, counted from 0, for the exposure of {@link AdjustedRows#data}. */
  IntToDoubleFunction rates();

  default boolean hasSeason() {
    return this instanceof OnBackground steps && steps.fit.hasSeason();
  }

  /** Whether a candidate is this fit; for flat segments, their Laplace approximation. */
  default boolean standsFor(CandidateFit candidate) {
    return this instanceof OnBackground steps
        ? candidate.fit().equals(steps.fit)
        : candidate.isPlain();
  }
}
