package org.changebound.segment.search;

import java.util.Arrays;
import java.util.Optional;
import org.apache.commons.math3.util.FastMath;
import org.changebound.segment.model.JumpPrior;
import org.changebound.segment.model.Jumps;
import org.changebound.segment.model.StepFit;

/**
 * What one pass over a fit tells of every step that it has or could have. Steps are numbered from
 * 1, as its edges are. Taking a step out is a rank-one change to the scores and the information, so
 * no place needs a fit of its own.
 */
public final class StepScan {
  // A step's places are weighed outwards until they fall this far below the best.
  private static final double NEGLIGIBLE = 30;

  final StepFit<?> fit;
  final Jumps jumps;
  final double logHazard;

  public StepScan(StepFit<?> fit) {
    this.fit = fit;
    jumps = fit.jumps();
    logHazard = fit.prior().logHazard(fit.prior().lone(fit.lastRows()));
  }

  /** The sum of the jumps at the steps from the first on, each times its weight. */
  public Jumps.Estimate sumOfJumps(int first, double... weights) {
    return jumps.sum(
        Arrays.copyOfRange(fit.steps(), first - 1, first - 1 + weights.length), weights);
  }

  /** Where step i lies between its neighbours, with the background fitted anew at each place. */
  public PlacePosterior places(int i) {
    int own = fit.edge(i);
    int first = Math.min(own, firstPlaceAfter(fit.edge(i - 1)));
    int last = Math.max(own, lastPlaceBefore(fit.edge(i + 1)));
    double[] shared = jumps.sharedInformation(own, first, last);
    double jump = jumps.jump(own);
    double release = jumps.prior().widest() / jumps.shareLeft(own);
    double ownInformation = jumps.information(own) / jumps.shareLeft(own);
    double variance = Math.min(jumps.prior().widest(), jump * jump + 1 / ownInformation);
    double[] logs = new double[last - first + 1];
    int[] reached = {own, own};
    double top = Double.NEGATIVE_INFINITY;
    for (int side = 0; side < 2; side++) {
      int direction = 2 * side - 1;
      Jumps.Move move = jumps.move(fit.edge(i - 1), own, fit.edge(i + 1), direction);
      for (int place = own; place >= first && place <= last; place += direction) {
        double common = shared[place - first];
        // With the step's own jump taken out of the fit.
        double information = jumps.information(place) + common * common * release;
        double log =
            JumpPrior.logFactor(
                jumps.score(place) + common * release * jumps.score(own), information, variance);
        if (place != own) {
          move.advance();
          double coupling = common / jumps.shareLeft(own);
          // A background that bends takes up part of the shift.
          double moved =
              share(
                  ownInformation - coupling * coupling / (information + 1 / variance),
                  move.information());
          log += move.misfit(moved);
        }
        logs[place - first] =
            log + logBurstOdds(fit.edge(i - 1), place) + logBurstOdds(place, fit.edge(i + 1));
        reached[side] = place;
        top = Math.max(top, logs[place - first]);
        if (logs[place - first] < top - NEGLIGIBLE) {
          break;
        }
      }
    }
    return PlacePosterior.of(
        reached[0], Arrays.copyOfRange(logs, reached[0] - first, reached[1] - first + 1));
  }

  /**
   * Where one more step would lie between edges i and i + 1; its odds are the total times the
   * hazard.
   */
  public Optional<PlacePosterior> furtherPlaces(int i) {
    return furtherPlaces(firstPlaceAfter(fit.edge(i)), lastPlaceBefore(fit.edge(i + 1)));
  }

  public double logHazard() {
    return logHazard;
  }

  /**
   * Where a step that the fit lacks would lie, after one of some rows. Empty if no place is there.
   */
  public Optional<PlacePosterior> furtherPlacesAfter(int firstRow, int lastRow) {
    int first = Math.max(1, fit.placeAt(Math.max(0, firstRow - 1)) + 1);
    int last = Math.min(fit.cells() - 1, fit.placeAt(Math.min(fit.prior().rows(), lastRow)));
    return furtherPlaces(first, last);
  }

  /** The jump of a step that the fit lacks, under the widest prior. */
  public Jumps.Estimate furtherJump(int place) {
    double variance = 1 / (jumps.information(place) + 1 / jumps.prior().widest());
    return new Jumps.Estimate(variance * jumps.score(place), variance);
  }

  private Optional<PlacePosterior> furtherPlaces(int first, int last) {
    if (first > last) {
      return Optional.empty();
    }
    double[] logs = new double[last - first + 1];
    Arrays.setAll(
        logs, i -> jumps.prior().logFactor(jumps.score(first + i), jumps.information(first + i)));
    return Optional.of(PlacePosterior.of(first, logs));
  }

  /** The first place that leaves a long enough segment after an edge. */
  int firstPlaceAfter(int edge) {
    return fit.placeAt(
            Math.min(fit.prior().rows(), fit.rowsBefore(edge) + fit.prior().shortest() - 1))
        + 1;
  }

  int lastPlaceBefore(int edge) {
    return fit.placeAt(Math.max(0, fit.rowsBefore(edge) - fit.prior().shortest()));
  }

  int rows(int from, int to) {
    return fit.rowsBefore(to) - fit.rowsBefore(from);
  }

  /** What a segment between two places gains in prior weight by being as short as a burst. */
  double logBurstOdds(int from, int to) {
    double chance = from == 0 || to == fit.cells() ? 0 : fit.prior().burstChance(rows(from, to));
    return chance == 0 ? 0 : FastMath.log(1 + chance / FastMath.exp(logHazard));
  }

  /** The share of a shift in some cells that the background does not take up. */
  static double share(double information, double weight) {
    return weight > 0 ? Math.max(0, Math.min(1, information / weight)) : 0;
  }
}
