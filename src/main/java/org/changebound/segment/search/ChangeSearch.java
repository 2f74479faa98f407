package org.changebound.segment.search;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;
import org.changebound.segment.model.ChangePrior;
import org.changebound.segment.model.Evidence;
import org.changebound.segment.model.SegmentWeights;

/**
 * Finds the changes of a series in time close to linear in its rows.
 *
 * <p>It adds, moves and removes changes, one or two at a time, until each has posterior odds above
 * 1 between its neighbours. The odds sum over the change's places, so a vague change is not lost
 * for having no single good place. That is a local optimum, and need not be the best segmentation.
 */
public final class ChangeSearch {
  // A long series starts cut into blocks, so that no scan covers many changes at once.
  private static final int BLOCK = 4096;
  private static final int MOST_ROUNDS = 6;
  // Only a change whose mean Bayes factor is above exp of this raises the hazard of the others.
  // If all did, changes would breed where the counts say nothing.
  private static final double ESTABLISHED = 2;

  /** Two neighbouring changes, with their Bayes factor against none, summed over their places. */
  private record Pair(int first, int second, double logTotal) {}

  private record Span(int left, int right) {}

  private final Evidence evidence;
  private final ChangePrior prior;
  private final Map<Span, PlacePosterior.Peak> peaks = new HashMap<>();
  private final Map<Span, Pair> bursts = new HashMap<>();
  private SegmentWeights weights;
  private int weightsFor;
  private int established;
  // From 0 to the number of rows.
  private int[] edges;

  public ChangeSearch(Evidence evidence, ChangePrior prior, int[] edges) {
    this.evidence = evidence;
    this.prior = prior;
    this.edges = edges;
    weights = new SegmentWeights(evidence, prior, 1);
    countEstablished();
  }

  public static ChangeSearch run(Evidence evidence, ChangePrior prior) {
    int rows = evidence.rows();
    int width = Math.max(BLOCK, prior.shortest());
    int blocks = Math.max(1, rows / width);
    int[] edges = new int[blocks + 1];
    Arrays.setAll(edges, block -> block == blocks ? rows : block * width);
    return from(evidence, prior, edges);
  }

  public static ChangeSearch from(Evidence evidence, ChangePrior prior, int[] edges) {
    var search = new ChangeSearch(evidence, prior, edges);
    for (int round = 0; round < MOST_ROUNDS; round++) {
      int[] before = search.edges.clone();
      search.grow();
      search.prune();
      if (Arrays.equals(before, search.edges)) {
        break;
      }
    }
    return search;
  }

  public int[] edges() {
    return edges;
  }

  /** The edges, with each change moved to the centre of its places. */
  public int[] centredEdges() {
    int[] centred = edges.clone();
    for (int i = 1; i <= changes(); i++) {
      centred[i] =
          PlacePosterior.between(weights, centred[i - 1], centred[i + 1], centred[i]).centre();
    }
    return centred;
  }

  public int[] lastRows() {
    return Arrays.copyOfRange(edges, 1, edges.length - 1);
  }

  public int changes() {
    return edges.length - 2;
  }

  public SegmentWeights weights() {
    return weights;
  }

  /**
   * The posterior odds of change i, from 1, against its best removal, alone or with a neighbour.
   */
  public double logOdds(int i) {
    double odds = singleOdds(i);
    for (int first = Math.max(1, i - 1); first <= Math.min(i, changes() - 1); first++) {
      odds = Math.min(odds, pairOdds(first));
    }
    return odds;
  }

  /** The prior odds of a further change after one given row. */
  public double logHazardOfMore() {
    return prior.logHazard(established);
  }

  /** The logarithm of this segmentation's weight, with each change's places summed over. */
  public double logWeight() {
    double log = weights.log(0, edges[1]);
    for (int i = 1; i <= changes(); i++) {
      log +=
          weights.log(edges[i], edges[i + 1])
              + Math.min(weights.logHazard(), prior.logHazard(i - 1))
              + peakOf(i).logWidth();
    }
    return log;
  }

  /**
   * A search with just so many changes.
   *
   * @param exact whether to find the likeliest segmentation, in time of changes times rows^2
   */
  public ChangeSearch forced(int wanted, boolean exact) {
    if (exact) {
      return new ChangeSearch(
          evidence, prior, BestPartition.withChanges(evidence, wanted, prior.shortest()));
    }
    var search = new ChangeSearch(evidence, prior, edges.clone());
    search.force(wanted);
    return search;
  }

  /** Removes the weakest changes, or adds the likeliest, until there are so many. */
  private void force(int wanted) {
    while (changes() > wanted) {
      int weakest =
          IntStream.rangeClosed(1, changes())
              .boxed()
              .min(Comparator.comparingDouble(i -> peakOf(i).logTotal()))
              .orElseThrow();
      edges =
          IntStream.range(0, edges.length).filter(i -> i != weakest).map(i -> edges[i]).toArray();
    }
    while (changes() < wanted) {
      int likeliest =
          IntStream.range(1, edges.length)
              .filter(i -> edges[i] - edges[i - 1] >= 2 * prior.shortest())
              .mapToObj(i -> split(edges[i - 1], edges[i]))
              .max(Comparator.comparingDouble(PlacePosterior.Peak::logTotal))
              .orElseThrow(prior::noRoom)
              .place();
      edges = IntStream.concat(Arrays.stream(edges), IntStream.of(likeliest)).sorted().toArray();
    }
    move();
    countEstablished();
  }

  private void grow() {
    IntStream.Builder grown = IntStream.builder().add(0);
    Deque<Integer> ends = new ArrayDeque<>();
    Arrays.stream(edges).skip(1).forEach(ends::addLast);
    for (int left = 0; !ends.isEmpty(); ) {
      int right = ends.element();
      double single =
          right - left < 2 * prior.shortest()
              ? 0
              : split(left, right).logTotal() + prior.logHazard(established);
      double pair =
          right - left < 3 * prior.shortest()
              ? 0
              : burst(left, right).logTotal + logHazardOfTwo(established);
      if (pair > Math.max(single, 0)) {
        ends.push(burst(left, right).second);
        ends.push(burst(left, right).first);
      } else if (single > 0) {
        ends.push(split(left, right).place());
      } else {
        left = ends.pop();
        grown.add(left);
      }
    }
    edges = grown.build().toArray();
  }

  private void prune() {
    for (int before = -1; before != edges.length; ) {
      before = edges.length;
      move();
      countEstablished();
      remove(1, this::singleOdds);
      if (before == edges.length) {
        remove(2, this::pairOdds);
      }
      if (before == edges.length) {
        remove(1, this::oddsAgainstMerging);
      }
    }
  }

  private void move() {
    for (int i = 1; i <= changes(); i++) {
      edges[i] = peakOf(i).place();
    }
  }

  /** Removes each run of changes whose odds are under 1, and the least among those it touches. */
  private void remove(int run, IntToDoubleFunction logOdds) {
    double[] odds = new double[edges.length + 1];
    IntStream.rangeClosed(1, changes() + 1 - run).forEach(i -> odds[i] = logOdds.applyAsDouble(i));
    IntStream.Builder kept = IntStream.builder();
    for (int i = 0; i < edges.length; i++) {
      if (odds[i] < 0 && odds[i] <= odds[i - 1] && odds[i] <= odds[i + 1]) {
        i += run;
      }
      kept.add(edges[i]);
    }
    edges = kept.build().toArray();
  }

  private double singleOdds(int i) {
    return peakOf(i).logTotal() + prior.logHazard(established - establishes(i));
  }

  /** Of changes i and i + 1 against neither. */
  private double pairOdds(int i) {
    return pair(edges[i - 1], edges[i], edges[i + 1], edges[i + 2]).logTotal
        + logHazardOfTwo(established - establishes(i) - establishes(i + 1));
  }

  /** Of changes i and i + 1 against one change in their stead. */
  private double oddsAgainstMerging(int i) {
    if (i == changes()) {
      return 0;
    }
    int others = established - establishes(i) - establishes(i + 1);
    return pairOdds(i)
        - peak(edges[i - 1], edges[i + 2], edges[i]).logTotal()
        - prior.logHazard(others);
  }

  private double logHazardOfTwo(int others) {
    return prior.logHazard(others) + prior.logHazard(others + 1);
  }

  private int establishes(int i) {
    boolean ofBurst =
        prior.isClearBurst(Math.min(edges[i] - edges[i - 1], edges[i + 1] - edges[i]));
    return !ofBurst
            && peakOf(i).logTotal() > ESTABLISHED + FastMath.log(edges[i + 1] - edges[i - 1])
        ? 1
        : 0;
  }

  private void countEstablished() {
    established = IntStream.rangeClosed(1, changes()).map(this::establishes).sum();
    // The bursts' weights follow the hazard in steps, so that what is known of spans stays of use.
    if (Math.abs(established - weightsFor) > 1 + weightsFor / 4) {
      weightsFor = established;
      weights = new SegmentWeights(evidence, prior, weightsFor + 1);
      peaks.clear();
      bursts.clear();
      established = IntStream.rangeClosed(1, changes()).map(this::establishes).sum();
    }
  }

  private PlacePosterior.Peak peakOf(int i) {
    return peak(edges[i - 1], edges[i + 1], edges[i]);
  }

  private PlacePosterior.Peak split(int left, int right) {
    return peak(left, right, left + (right - left) / 2);
  }

  private PlacePosterior.Peak peak(int left, int right, int guess) {
    return peaks.computeIfAbsent(
        new Span(left, right), span -> PlacePosterior.between(weights, left, right, guess).peak);
  }

  private Pair burst(int left, int right) {
    return bursts.computeIfAbsent(
        new Span(left, right),
        span -> {
          BurstScan.Stretch stretch = BurstScan.best(weights, left, right);
          int first = peak(left, stretch.end(), stretch.start()).place();
          return pair(left, first, peak(first, right, stretch.end()).place(), right);
        });
  }

  private Pair pair(int left, int first, int second, int right) {
    double log =
        weights.log(left, first)
            + weights.log(first, second)
            + weights.log(second, right)
            - weights.log(left, right);
    return new Pair(
        first,
        second,
        log + peak(left, second, first).logWidth() + peak(first, right, second).logWidth());
  }
}
