package org.changebound.segment;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.changebound.montecarlo.GammaSamplers;

/** The fitted rate at a row, for drawing: its mean, and a 95% band from seeded posterior draws. */
public final class RateBand {
  private static final int DRAWS_PER_SEGMENT = 4000;

  public record Level(double mean, double low, double high) {}

  private record Draw(int start, int end, double mean, double rate) {}

  private final List<Draw> ascending = new ArrayList<>();

  public RateBand(Segmentation segmentation) {
    var random = new SplitMix64(1L);
    for (Segmentation.Rate rate : segmentation.rates()) {
      double owed = 0.5;
      for (RateMixture.Component part : rate.posterior().components()) {
        for (owed += part.weight() * DRAWS_PER_SEGMENT; owed >= 1; owed--) {
          double drawn = GammaSamplers.of(random, part.shape(), part.inverseScale()).sample();
          ascending.add(
              new Draw(part.start(), part.end(), part.shape() / part.inverseScale(), drawn));
        }
      }
    }
    ascending.sort(Comparator.comparingDouble(Draw::rate));
  }

  /** Rows are counted from 1. */
  public Level at(int row) {
    List<Draw> covering =
        ascending.stream().filter(draw -> draw.start < row && row <= draw.end).toList();
    int tail = (int) (Segmenter.TAIL * covering.size());
    return new Level(
        covering.stream().mapToDouble(Draw::mean).average().orElseThrow(),
        covering.get(tail).rate,
        covering.get(covering.size() - 1 - tail).rate);
  }
}
