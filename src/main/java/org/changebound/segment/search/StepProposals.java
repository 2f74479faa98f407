package org.changebound.segment.search;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.FastMath;
import org.changebound.segment.model.ChangePrior;
import org.changebound.segment.model.Jumps;
import org.changebound.segment.model.StepFit;

/** The edits that a scan predicts to gain most. Only a refit tells whether one does. */
record StepProposals(StepScan scan) {
  // A burst is considered only past this squared z-score; a fainter one could not gain.
  private static final double FAINTEST_BURST = 9;
  // The quadratic form misjudges a large burst's size, so these multiples of it are tried.
  private static final double[] BURST_SIZES = {0.1, 0.25, 0.5, 1, 2};

  /** Each step to the likeliest of its places. */
  Stream<StepEdit> moves() {
    return steps()
        .mapToObj(
            i -> {
              int own = edge(i);
              PlacePosterior places = scan.places(i);
              int best = places.peak.place();
              double gain =
                  FastMath.log(
                      places.probabilityAt(best)
                          / Math.max(Double.MIN_NORMAL, places.probabilityAt(own)));
              return StepEdit.move(own, best, gain);
            })
        .filter(edit -> edit.from() < edit.to());
  }

  Stream<StepEdit> drops() {
    return steps().mapToObj(this::drop);
  }

  /** Neither end of a burst can go alone. */
  Stream<StepEdit> pairDrops() {
    return steps().skip(1).mapToObj(i -> pairDrop(i - 1));
  }

  StepEdit drop(int i) {
    Jumps jumps = scan.jumps;
    int own = edge(i);
    double left = jumps.shareLeft(own);
    double log =
        jumps.prior().logFactor(jumps.score(own) / left, jumps.information(own) / left)
            + logPrior(edge(i - 1), own, edge(i + 1), jumps.jump(own));
    return new StepEdit(List.of(own), List.of(), edge(i - 1) + 1, edge(i + 1) - 1, -log);
  }

  /** Of steps i and i + 1. The Bayes factor is the ratio of the jumps' prior and posterior at 0. */
  StepEdit pairDrop(int i) {
    Jumps.Estimate one = scan.sumOfJumps(i, 1);
    Jumps.Estimate other = scan.sumOfJumps(i + 1, 1);
    Jumps.Estimate sum = scan.sumOfJumps(i, 1, 1);
    double slope = other.covariance(one, sum) / one.variance();
    double rest = other.varianceGiven(one, sum);
    double first = one.mean() * one.mean() / one.variance();
    double second =
        (other.mean() - slope * one.mean()) * (other.mean() - slope * one.mean()) / rest;
    double prior = scan.jumps.prior().widest();
    double log =
        (first + second + FastMath.log(one.variance() * rest / (prior * prior))) / 2
            + logPrior(edge(i - 1), edge(i), edge(i + 2), one.mean())
            + logPrior(edge(i), edge(i + 1), edge(i + 2), other.mean());
    return new StepEdit(
        List.of(edge(i), edge(i + 1)), List.of(), edge(i - 1) + 1, edge(i + 2) - 1, -log);
  }

  /** The best further step of each segment. */
  Stream<StepEdit> additions() {
    return segments().boxed().flatMap(i -> addition(edge(i), edge(i + 1)).stream());
  }

  /** The best burst that starts at each place, where one is strong enough to consider. */
  Stream<StepEdit> bursts() {
    return segments()
        .boxed()
        .flatMap(
            i -> {
              int last = scan.lastPlaceBefore(edge(i + 1));
              return IntStream.range(scan.firstPlaceAfter(edge(i)), last)
                  .mapToObj(start -> burst(start, last))
                  .flatMap(Optional::stream);
            });
  }

  private Optional<StepEdit> addition(int left, int right) {
    Jumps jumps = scan.jumps;
    double floor = 1 / jumps.prior().widest();
    int best = -1;
    double bestSquare = -1;
    for (int place = scan.firstPlaceAfter(left), last = scan.lastPlaceBefore(right);
        place <= last;
        place++) {
      double square = jumps.score(place) * jumps.score(place) / (jumps.information(place) + floor);
      if (square > bestSquare) {
        best = place;
        bestSquare = square;
      }
    }
    if (best < 0) {
      return Optional.empty();
    }
    double score = jumps.score(best);
    double information = jumps.information(best);
    double gain =
        jumps.prior().logFactor(score, information)
            + logPrior(left, best, right, score / (information + floor));
    return Optional.of(new StepEdit(List.of(), List.of(best), best, best, gain));
  }

  private Optional<StepEdit> burst(int start, int lastPlace) {
    Jumps jumps = scan.jumps;
    StepFit<?> fit = scan.fit;
    int last =
        Math.min(
            lastPlace,
            fit.placeAt(
                Math.min(fit.prior().rows(), fit.rowsBefore(start) + ChangePrior.LONGEST_BURST)));
    int first = scan.firstPlaceAfter(start);
    if (first > last) {
      return Optional.empty();
    }
    double[] shared = jumps.sharedInformation(start, start, last);
    double own = jumps.information(start) + 1 / jumps.prior().widest();
    int end = -1;
    double information = 0;
    double best = FAINTEST_BURST;
    for (int place = first; place <= last; place++) {
      double score = jumps.score(start) - jumps.score(place);
      double known = own + jumps.information(place) - 2 * shared[place - start];
      if (known > 0 && score * score > best * known) {
        best = score * score / known;
        information = known;
        end = place;
      }
    }
    return end < 0 ? Optional.empty() : Optional.of(burst(start, end, information));
  }

  private StepEdit burst(int start, int end, double information) {
    Jumps jumps = scan.jumps;
    double score = jumps.score(start) - jumps.score(end);
    double moved =
        StepScan.share(information, IntStream.range(start, end).mapToDouble(jumps::weight).sum());
    double gain = 0;
    for (double multiple : BURST_SIZES) {
      double jump = Math.max(-10, Math.min(10, multiple * score / information));
      double misfit =
          IntStream.range(start, end).mapToDouble(cell -> jumps.misfit(cell, moved * jump)).sum();
      gain = Math.max(gain, jump * (score - jump * information / 2) + misfit);
    }
    double size = -FastMath.log(1 + Math.min(information, score * score / information)) / 2;
    return new StepEdit(
        List.of(),
        List.of(start, end),
        start,
        end,
        gain + size + 2 * scan.logHazard + scan.logBurstOdds(start, end));
  }

  /** Of a step between two edges against none, summed over where it could be. */
  private double logPrior(int left, int place, int right, double jump) {
    return scan.logHazard
        + scan.jumps.logPlaces(place, jump, scan.rows(left, right))
        + scan.logBurstOdds(left, place)
        + scan.logBurstOdds(place, right)
        - scan.logBurstOdds(left, right);
  }

  private IntStream steps() {
    return IntStream.rangeClosed(1, scan.fit.steps().length);
  }

  private IntStream segments() {
    return IntStream.rangeClosed(0, scan.fit.steps().length);
  }

  private int edge(int i) {
    return scan.fit.edge(i);
  }
}
