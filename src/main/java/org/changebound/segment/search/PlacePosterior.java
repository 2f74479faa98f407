package org.changebound.segment.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.math3.util.FastMath;
import org.changebound.segment.model.SegmentWeights;

/**
 * Where one change lies between two given neighbours, and how much better that is than no change.
 * In a long series, a place far from the peak and from both neighbours stands for those beside it.
 */
public final class PlacePosterior {
  /** Up to so many rows, every place is weighed. */
  public static final int EXACT_ROWS = 2000;

  // A place stands for at most this fraction of its distance from the peak or a neighbour.
  private static final int FINENESS = 12;
  private static final double NEGLIGIBLE = 25;
  private static final int MOST_REFINEMENTS = 8;

  /** The places first..last, each with the logarithm of its Bayes factor. */
  public record Cell(int first, int last, double logFactor) {
    int middle() {
      return first + (last - first) / 2;
    }

    int width() {
      return last - first + 1;
    }
  }

  /**
   * The likeliest place.
   *
   * @param logTotal the Bayes factors' sum over all places
   */
  public record Peak(int place, double logFactor, double logTotal) {
    /** The effective number of places: the total Bayes factor over that of the peak. */
    double logWidth() {
      return logTotal - logFactor;
    }
  }

  public final List<Cell> cells = new ArrayList<>();
  public final Peak peak;

  private final IntToDoubleFunction logFactor;
  // Next to the first place and the last.
  private final int left;
  private final int right;
  private final boolean exact;

  /** The guess at the peak only saves time; the result does not depend on it. */
  private PlacePosterior(
      IntToDoubleFunction logFactor, int first, int last, int guess, boolean exact) {
    this.logFactor = logFactor;
    left = first - 1;
    right = last + 1;
    this.exact = exact;
    Cell best = scan(Math.max(first, Math.min(last, guess)));
    for (int round = 0; best.width() > 1 && round < MOST_REFINEMENTS; round++) {
      best = scan(best.middle());
    }
    double sum = 0;
    for (Cell cell : cells) {
      sum += cell.width() * FastMath.exp(cell.logFactor - best.logFactor);
    }
    peak = new Peak(best.middle(), best.logFactor, best.logFactor + FastMath.log(sum));
  }

  /** Of a change between flat segments that start after row left, and end with row right. */
  public static PlacePosterior between(SegmentWeights weights, int left, int right, int guess) {
    double whole = weights.log(left, right);
    int shortest = weights.prior().shortest();
    return new PlacePosterior(
        place -> weights.log(left, place) + weights.log(place, right) - whole,
        left + shortest,
        right - shortest,
        guess,
        weights.rows() <= EXACT_ROWS);
  }

  /** From the log Bayes factor of each place, from the first on. */
  static PlacePosterior of(int first, double[] logFactors) {
    return new PlacePosterior(
        place -> logFactors[place - first], first, first + logFactors.length - 1, first, true);
  }

  /** From each place's probability, up to a factor. */
  public static PlacePosterior ofChances(int first, double[] chances) {
    return of(first, Arrays.stream(chances).map(FastMath::log).toArray());
  }

  /** Adds a multiple of each place's probability to an array that starts at the given place. */
  public void addTo(double[] chances, int first, double weight) {
    for (Cell cell : cells) {
      double each = weight * probability(cell);
      int last = Math.min(cell.last - first, chances.length - 1);
      for (int at = Math.max(0, cell.first - first); at <= last; at++) {
        chances[at] = Math.min(1, chances[at] + each);
      }
    }
  }

  /** The median, which has the smaller error, or the peak if the median falls between two peaks. */
  public int centre() {
    int median = quantile(0.5);
    return probabilityAt(median) > 0.1 * probabilityAt(peak.place()) ? median : peak.place();
  }

  /** Of each one of the cell's places. */
  public double probability(Cell cell) {
    return FastMath.exp(cell.logFactor - peak.logTotal);
  }

  public double probabilityAt(int place) {
    return cells.stream()
        .filter(cell -> cell.first <= place && place <= cell.last)
        .mapToDouble(this::probability)
        .sum();
  }

  public double mean(IntToDoubleFunction value) {
    return cells.stream()
        .mapToDouble(cell -> cell.width() * probability(cell) * value.applyAsDouble(cell.middle()))
        .sum();
  }

  /** The first place at which the probability has added up to the given one. */
  public int quantile(double share) {
    double wanted = share;
    for (Cell cell : cells) {
      double each = probability(cell);
      if (each * cell.width() >= wanted) {
        return Math.min(cell.last, cell.first + Math.max(0, (int) Math.ceil(wanted / each) - 1));
      }
      wanted -= each * cell.width();
    }
    return cells.get(cells.size() - 1).last;
  }

  private Cell scan(int focus) {
    cells.clear();
    var best = new Cell(focus, focus, logFactor.applyAsDouble(focus));
    cells.add(best);
    for (int direction = -1; direction <= 1; direction += 2) {
      double latest = best.logFactor;
      for (int near = focus + direction; near > left && near < right; ) {
        int distance = Math.min(Math.abs(near - focus), direction < 0 ? near - left : right - near);
        int width =
            exact
                ? 1
                : Math.max(1, distance / (latest < best.logFactor - NEGLIGIBLE ? 2 : FINENESS));
        int first = direction < 0 ? near - width + 1 : near;
        int middle = first + (width - 1) / 2;
        latest = logFactor.applyAsDouble(middle);
        var cell = new Cell(first, first + width - 1, latest);
        cells.add(cell);
        best = latest > best.logFactor ? cell : best;
        near += direction * width;
      }
      if (direction < 0) {
        Collections.reverse(cells);
      }
    }
    return best;
  }
}
