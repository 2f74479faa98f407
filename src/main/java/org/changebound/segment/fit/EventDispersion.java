package org.changebound.segment.fit;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.changebound.segment.model.NeighbourPairs;
import org.changebound.segment.model.Noise;
import org.changebound.segment.series.Observations;

/**
 * Whether events are clustered, or more regular than Poisson ones. It compares the waits around
 * nearby events, as the local variation of Shinomoto et al. (2003) does, so changes of rate do not
 * count.
 */
final class EventDispersion {
  private static final int FEWEST_EVENTS = 40;
  // For Poisson events, each term below has the mean 1/5, and the terms' mean a variance of this
  // over their number (by simulation).
  private static final double TERM_VARIANCE = 0.086;
  private static final double CLEAR = 4;
  // Counts in long bins must vary this many times more than Poisson ones, or less, for it to
  // matter.
  private static final double MATTERS = 1.4;
  // The clusters in each bin, and the number of bins.
  private static final int CLUSTERS_PER_BIN = 3;
  private static final int FEWEST_CLUSTERS = 12;
  private static final int FEWEST_BINS = 12;
  private static final int MOST_BINS = 500;
  private static final double LEAST_DISPERSION = 0.02;

  private EventDispersion() {}

  static LocalDispersion of(Observations events) {
    var poisson = new LocalDispersion(LocalDispersion.Kind.POISSON, new Noise.Poisson(1));
    int terms = events.rows() - 2;
    if (terms < FEWEST_EVENTS) {
      return poisson;
    }
    double[] room = events.exposure();
    // Compares rows two apart, as neighbouring rows share a wait and so are correlated.
    double variation =
        IntStream.range(0, terms)
            .mapToDouble(row -> (room[row] - room[row + 2]) / (room[row] + room[row + 2]))
            .map(contrast -> contrast * contrast)
            .average()
            .orElseThrow();
    double errors = (variation - 0.2) / Math.sqrt(TERM_VARIANCE / terms);
    boolean tied = (double) events.totalCount() > MATTERS * events.rows();
    if (errors > CLEAR || tied || areMostlyAbsent(binned(events, 1))) {
      // Short bins split long clusters, and long bins are few. Either may show too little.
      double rough = inLongBins(events, 1);
      double dispersion = Math.max(rough, inLongBins(events, rough));
      return dispersion > MATTERS
          ? new LocalDispersion(LocalDispersion.Kind.CLUSTERED, new Noise.Poisson(dispersion))
          : poisson;
    }
    // Gamma waits of shape k give a variation of 1 / (4k + 1), and a dispersion of 1 / k.
    double ofWaits = 4 * variation / (1 - variation);
    if (errors < -CLEAR && ofWaits < 1 / MATTERS) {
      double dispersion = Math.max(LEAST_DISPERSION, Math.max(ofWaits, inLongBins(events, 1)));
      return dispersion < 1 / MATTERS
          ? new LocalDispersion(LocalDispersion.Kind.STEADY, new Noise.Poisson(dispersion))
          : poisson;
    }
    return poisson;
  }

  /**
   * The variance over the mean of counts in bins that hold whole clusters of about the given size.
   */
  private static double inLongBins(Observations events, double cluster) {
    return new NeighbourPairs(binned(events, cluster), 1).terms().average().orElse(1);
  }

  /** In a large cluster most waits resemble their neighbours; only the long gaps reveal it. */
  private static boolean areMostlyAbsent(Observations bins) {
    long[] counts = bins.counts();
    long onsets =
        IntStream.range(1, counts.length)
            .filter(bin -> counts[bin] > 0 && counts[bin - 1] == 0)
            .count();
    return onsets >= FEWEST_CLUSTERS
        && 2 * Arrays.stream(counts).filter(count -> count > 0).count() < counts.length;
  }

  private static Observations binned(Observations events, double cluster) {
    double wanted = (double) events.totalCount() / (CLUSTERS_PER_BIN * Math.max(2, cluster));
    int bins = (int) Math.max(FEWEST_BINS, Math.min(MOST_BINS, wanted));
    var binned = new Observations(new long[bins], new double[bins]);
    Arrays.fill(binned.exposure(), 1);
    double total = events.totalExposure();
    double passed = 0;
    for (int row = 0; row < events.rows(); row++) {
      // A row reaches halfway to each neighbour, so its event is near the end with the shorter
      // wait.
      double before = events.exposure()[Math.max(0, row - 1)];
      double after = events.exposure()[Math.min(events.rows() - 1, row + 1)];
      double moment = passed + events.exposure()[row] * before / (before + after);
      binned.counts()[(int) Math.min(bins - 1, bins * moment / total)] += events.counts()[row];
      passed += events.exposure()[row];
    }
    return binned;
  }
}
