package org.changebound.segment.summary;

import java.util.List;
import org.changebound.segment.fit.AdjustedRows;
import org.changebound.segment.fit.BackgroundChoice;
import org.changebound.segment.fit.CandidateFit;
import org.changebound.segment.laplace.FittedCurve;
import org.jspecify.annotations.Nullable;

/**
 * The chosen fit's rate, with a band that allows for the other backgrounds. The band has the mean
 * and the variance of their mixture, which is taken as normal in the square root of the rate, as
 * that is finite at 0. It is widened to hold the chosen rate.
 */
final class AveragedBand implements FittedRate {
  // A lighter fit hardly moves a 95% band, but would move its variance if it lay far off.
  private static final double LEAST_WEIGHT = 0.01;

  private final FittedRate own;
  private final AdjustedRows rows;
  private final List<CandidateFit> rivals;
  private final double ownWeight;
  // Made on demand, as most answers show no band.
  private @Nullable List<FittedCurve> curves;

  AveragedBand(FittedRate own, AdjustedRows rows, BackgroundChoice choice) {
    this.own = own;
    this.rows = rows;
    rivals = choice.others().stream().filter(each -> each.weight() >= LEAST_WEIGHT).toList();
    ownWeight = Math.max(0, 1 - choice.others().stream().mapToDouble(CandidateFit::weight).sum());
  }

  @Override
  public double rate(int row) {
    return own.rate(row);
  }

  @Override
  public Point at(int row) {
    Point chosen = own.at(row);
    if (rivals.isEmpty()) {
      return chosen;
    }
    if (curves == null) {
      curves = rivals.stream().map(each -> each.fit().curve()).toList();
    }
    var mixture = new Roots();
    mixture.add(ownWeight, chosen.low(), chosen.high());
    double known = rows.cycleAt(row) * rows.measuredAt(row);
    for (int i = 0; i < rivals.size(); i++) {
      mixture.add(
          rivals.get(i).weight(), known * curves.get(i).low(row), known * curves.get(i).high(row));
    }
    return new Point(
        chosen.rate(),
        Math.min(chosen.rate(), mixture.rate(-FittedCurve.ERRORS_95)),
        Math.max(chosen.rate(), mixture.rate(FittedCurve.ERRORS_95)),
        chosen.background(),
        chosen.cycle());
  }

  /** The moments of the square root of a rate, as bands are added by West's (1979) update. */
  private static final class Roots {
    private double total;
    private double mean;
    private double squares;

    void add(double weight, double low, double high) {
      if (weight > 0) {
        double middle = (Math.sqrt(low) + Math.sqrt(high)) / 2;
        double error = (Math.sqrt(high) - middle) / FittedCurve.ERRORS_95;
        double gap = middle - mean;
        total += weight;
        mean += gap * weight / total;
        squares += weight * (error * error + gap * (middle - mean));
      }
    }

    double rate(double errors) {
      double root = Math.max(0, mean + errors * Math.sqrt(squares / total));
      return root * root;
    }
  }
}
