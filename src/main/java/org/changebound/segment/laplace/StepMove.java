package org.changebound.segment.laplace;

import org.apache.commons.math3.util.FastMath;
import org.changebound.segment.model.Jumps;

/**
 * A step that moves away from its place, cell by cell, with the background's shape held and the
 * levels on its two sides fitted anew. That model has an evidence in closed form, which shows the
 * error of the quadratic form. For a large jump the error is large: a few ordinary rows that join a
 * dip lift it back to its course, where the quadratic form sees almost no cost in that.
 */
final class StepMove implements Jumps.Move {
  // The counts that the jumps' prior is worth to a level, which keep a level without counts finite.
  private static final double PRIOR_COUNT = 0.5;

  /** Cells that share a level, as successes in trials. Poisson counts have infinitely many. */
  private static final class Level {
    double count;
    double expected;
    double trials;
    // As the quadratic form has it, so before any shift.
    double weight;

    void add(double moreCount, double moreExpected, double moreTrials, double moreWeight) {
      count += moreCount;
      expected += moreExpected;
      trials = Double.isFinite(trials) ? trials + moreTrials : trials;
      weight += moreWeight;
    }

    /** The log evidence over the log likelihood at the given mean, by Laplace's method. */
    double exact(double mean) {
      double ofFailures =
          Double.isFinite(trials)
              ? (trials - count) * FastMath.log1p((mean - count) / (trials - mean))
              : mean - count;
      return count * FastMath.log(count / mean)
          + ofFailures
          - FastMath.log(count * (1 - count / trials)) / 2;
    }

    /** The same by the quadratic form, in which a shift of some cells only adds to the score. */
    double quadratic(double furtherScore) {
      double score = count - expected + furtherScore;
      return (score * score / weight - FastMath.log(weight)) / 2;
    }
  }

  private final FilteredJumps jumps;
  private final CountLikelihood law;
  private final int direction;
  // What a passed cell's log rate gains.
  private final double shift;
  private final Level losing;
  private final Level gaining;
  private final double ownMisfit;
  private final Level passed = new Level();
  private int place;

  StepMove(FilteredJumps jumps, int left, int step, int right, int direction) {
    this.jumps = jumps;
    this.direction = direction;
    law = jumps.fit().law;
    place = step;
    shift = -direction * jumps.jump(step);
    losing = direction < 0 ? level(left, step) : level(step, right);
    gaining = direction < 0 ? level(step, right) : level(left, step);
    ownMisfit = misfitOfLevels(0, 0);
  }

  @Override
  public void advance() {
    int cell = direction < 0 ? place - 1 : place;
    place += direction;
    double expected = expected(cell);
    double weight = jumps.weight(cell);
    losing.add(-law.count(cell), -expected, -law.trials(cell), -weight);
    gaining.add(law.count(cell), expected, law.trials(cell), weight);
    passed.add(law.count(cell), expected, law.trials(cell), weight);
  }

  @Override
  public double misfit(double share) {
    double by = share * shift;
    double growth = FastMath.expm1(by);
    double chance = passed.weight > 0 ? passed.expected / passed.trials : 0;
    double loss =
        chance > 0 ? passed.trials * FastMath.log1p(chance * growth) : passed.expected * growth;
    double ofPassed = by * (passed.expected + by * passed.weight / 2) - loss;
    double moreCount = passed.expected * growth * (1 - chance) / (1 + chance * growth);
    return ofPassed + misfitOfLevels(moreCount, -by * passed.weight) - ownMisfit;
  }

  @Override
  public double information() {
    return passed.weight * (1 - passed.weight / gaining.weight);
  }

  private double misfitOfLevels(double moreCount, double moreScore) {
    return losing.exact(losing.expected)
        - losing.quadratic(0)
        + gaining.exact(gaining.expected + moreCount)
        - gaining.quadratic(moreScore);
  }

  private Level level(int from, int to) {
    var level = new Level();
    for (int cell = from; cell < to; cell++) {
      level.add(law.count(cell), expected(cell), law.trials(cell), jumps.weight(cell));
    }
    // At the mode, the prior's pull on the level cancels that of its counts.
    double pull = level.expected - level.count;
    level.add(
        PRIOR_COUNT + Math.max(0, pull),
        PRIOR_COUNT + Math.max(0, -pull),
        2 * PRIOR_COUNT + Math.abs(pull),
        PRIOR_COUNT);
    return level;
  }

  private double expected(int cell) {
    return law.count(cell) - jumps.filter().slopes[cell];
  }
}
