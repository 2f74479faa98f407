package org.changebound.study.bound.limit;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;
import org.changebound.numeric.GammaFunctions;
import org.changebound.numeric.Stirling;

/**
 * For one total count, the corridor of running counts that is followed at each place, with the
 * likelihood of a change there over that of a flat series. Series that leave the corridor are left
 * out.
 */
final class Corridor {
  // Every stride-th count stands for its neighbours. The stride stays under this many standard
  // deviations of a step, and where it can, under the count that multiplies the likelihood by e^2.
  private static final double WIDEST_STRIDE = 0.75;
  private static final double NARROWEST_STRIDE = 0.3;
  // Cells this far under the likeliest take no part in choosing the range of u.
  private static final double NEGLIGIBLE = 21;
  private static final int MAX_RUNGS = 56;
  // A series needs u from about 1e-3 / S to 10 / S, where S is the sum of its ratios. In ln u, the
  // ladder ends so far past 1 / S on either side, and is at least as long as that range and a rung.
  private static final double PAST_LEAST_SUM = 2.5;
  private static final double PAST_LARGEST_SUM = 2;
  private static final double LEAST_SPAN = 10.5;

  private static final double[] LOG_FACTORIALS =
      IntStream.rangeClosed(1, 32).mapToDouble(GammaFunctions::logGamma).toArray();

  /** The counts (first + cell) * stride at one place. */
  record Section(long first, long stride, double[] logRatio) {
    long count(int cell) {
      return (first + cell) * stride;
    }
  }

  final Window window;
  final PlacePrior places;
  final long total;
  final double rate;
  final Section[] sections;
  // The quadrature's nodes in u: the logarithm of the first, and their number.
  final double logLeastU;
  final int rungs;
  // The logarithm of the probability of the likeliest cell.
  final double likeliest;

  Corridor(Window window, PlacePrior places, long total, Truncation truncation) {
    this.window = window;
    this.places = places;
    this.total = total;
    rate = Math.max((double) total, 0.5) / window.length();
    sections =
        IntStream.range(0, places.at().length)
            .mapToObj(place -> section(place, truncation))
            .toArray(Section[]::new);

    double[][] logMass =
        IntStream.range(0, sections.length).mapToObj(this::logMass).toArray(double[][]::new);
    likeliest = Arrays.stream(logMass).flatMapToDouble(Arrays::stream).max().orElseThrow();
    double certain = Double.NEGATIVE_INFINITY;
    var likely = new DoubleSummaryStatistics();
    for (int place = 0; place < sections.length; place++) {
      double[] ratios = sections[place].logRatio;
      certain = Math.max(certain, Arrays.stream(ratios).min().orElseThrow());
      for (int cell = 0; cell < ratios.length; cell++) {
        if (logMass[place][cell] > likeliest - NEGLIGIBLE) {
          likely.accept(ratios[cell]);
        }
      }
    }
    double low = Math.max(certain, likely.getMin()) - PAST_LEAST_SUM;
    double high =
        Math.max(
            likely.getMax() + PAST_LARGEST_SUM, low + LEAST_SPAN + FastMath.log(sections.length));
    rungs = (int) Math.min(MAX_RUNGS, 2 + (high - low) / LaplaceQuadrature.STEP);
    logLeastU = -low - (rungs - 1) * LaplaceQuadrature.STEP;
  }

  double rateBefore(int at, double count) {
    return window.before().posteriorMean(count, at);
  }

  double rateAfter(int at, double count) {
    return window.after().posteriorMean((double) total - count, window.length() - at);
  }

  private Section section(int place, Truncation truncation) {
    int at = places.at()[place];
    double share = (double) at / window.length();
    double centre = (double) total * share;
    double spread = Math.sqrt(centre * (1 - share));
    // The second term is for the skew of small counts: z^2 / 6, by Cornish and Fisher.
    double reach = truncation.reach(window) * (spread + truncation.reach(window) / 6);
    long stride = stride(place, centre, spread, truncation);
    long first = (long) Math.ceil(Math.max(0, centre - reach) / (double) stride);
    long last = (long) (Math.min((double) total, centre + reach) / (double) stride);
    double logPrior = FastMath.log(places.probability()[place]);
    DoubleUnaryOperator before = window.before().logEvidenceOver(rate, at);
    DoubleUnaryOperator after = window.after().logEvidenceOver(rate, window.length() - at);
    double[] logRatio = new double[(int) (last - first + 1)];
    for (int cell = 0; cell < logRatio.length; cell++) {
      double count = (double) ((first + cell) * stride);
      logRatio[cell] =
          logPrior + before.applyAsDouble(count) + after.applyAsDouble((double) total - count);
    }
    return new Section(first, stride, logRatio);
  }

  private long stride(int place, double centre, double spread, Truncation truncation) {
    int at = places.at()[place];
    int gapAfter =
        place + 1 < places.at().length ? places.gapBefore(place + 1) : window.length() - at;
    double step = Math.sqrt(rate * Math.min(places.gapBefore(place), gapAfter));
    double slope = 0;
    for (int side = -1; side <= 1; side += 2) {
      double count = Math.max(0, Math.min((double) total, centre + 2 * side * spread));
      slope = Math.max(slope, Math.abs(FastMath.log(rateBefore(at, count) / rateAfter(at, count))));
    }
    double widest = Math.min(WIDEST_STRIDE * step, Math.max(NARROWEST_STRIDE * step, 2 / slope));
    return Math.max(1, (long) (widest / truncation.refinement()));
  }

  /** The probability of each cell with a change there. It only picks the likely cells. */
  private double[] logMass(int place) {
    Section section = sections[place];
    double meanBefore = rate * places.at()[place];
    double meanAfter = rate * (window.length() - places.at()[place]);
    double logBefore = FastMath.log(meanBefore);
    double logAfter = FastMath.log(meanAfter);
    double[] logs = new double[section.logRatio.length];
    for (int cell = 0; cell < logs.length; cell++) {
      double count = (double) section.count(cell);
      double rest = (double) total - count;
      logs[cell] =
          section.logRatio[cell]
              + (count * logBefore - meanBefore - roughLogFactorial(count))
              + (rest * logAfter - meanAfter - roughLogFactorial(rest));
    }
    return logs;
  }

  /** Off by under 1e-7, but for rounding. */
  private static double roughLogFactorial(double count) {
    return count < LOG_FACTORIALS.length
        ? LOG_FACTORIALS[(int) count]
        : Stirling.logGamma(count + 1);
  }
}
