package org.changebound.study.bound;

import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.changebound.model.Model;
import org.changebound.model.ModelLimits;

/** Seeded models from all over the manual's limits, with the limits themselves drawn often. */
final class RangeModels {
  private static final double MOST_BETA = 1e9;
  private static final double MOST_RATE = 1e7;

  private RangeModels() {}

  /** Even numbers take each K in turn. Odd ones favour the few changes that most users have. */
  static Model draw(long seed, int number) {
    var random = new SplittableRandom(new SplittableRandom(seed).nextLong() + number);
    int changes =
        number % 2 == 0
            ? 1 + number / 2 % ModelLimits.MAX_CHANGES
            : (int) logUniform(random, 1, 21);
    return draw(random, changes, (Model.MAX_LENGTH - 1) / changes);
  }

  static Model draw(SplittableRandom random, int changes, int longestTau) {
    int tau = Math.min(tau(random, changes, longestTau), longestTau);
    int shortest = changes * tau + 1;
    int spare = Model.MAX_LENGTH - shortest;
    int length = shortest + (random.nextBoolean() ? 0 : (int) logUniform(random, 1, spare + 1) - 1);
    List<Double> alpha = alphas(random, changes + 1);
    return new Model(length, tau, alpha, beta(random, Math.max(1, Collections.max(alpha))));
  }

  static double logUniform(SplittableRandom random, double least, double most) {
    return Math.min(most, least * StrictMath.pow(most / least, random.nextDouble()));
  }

  /** With many changes a long tau costs minutes, so there its chance falls as its square. */
  private static int tau(SplittableRandom random, int changes, int longest) {
    int kind = random.nextInt(100);
    if (kind == 0) {
      return longest;
    }
    if (kind < 40) {
      return random.nextInt(1, 7);
    }
    if (changes <= 3) {
      return (int) logUniform(random, 2, longest + 1);
    }
    return (int) (kind < 90 ? logUniform(random, 2, 60) : 60 / (1 - random.nextDouble()));
  }

  /** Four kinds in six keep every alpha above 2, as the paper's bound needs. */
  private static List<Double> alphas(SplittableRandom random, int count) {
    double least = ModelLimits.MIN_ALPHA;
    double most = ModelLimits.MAX_ALPHA;
    int kind = random.nextInt(6);
    double centre = logUniform(random, 2.5, most / 2);
    double spread = logUniform(random, 1e-4, 0.2);
    double[] edges =
        random.nextBoolean() ? new double[] {least, 1, most} : new double[] {2.001, most};
    return DoubleStream.generate(
            () ->
                switch (kind) {
                  case 0 -> logUniform(random, 2.1, 50);
                  case 1 -> 2 + logUniform(random, 1e-6, most - 2);
                  case 2 -> centre * (1 + spread * random.nextDouble(-1, 1));
                  case 3 -> logUniform(random, least, most);
                  case 4 -> logUniform(random, least, 20);
                  default -> edges[random.nextInt(edges.length)];
                })
        .limit(count)
        .boxed()
        .toList();
  }

  private static double beta(SplittableRandom random, double largestAlpha) {
    double least = Math.nextUp(largestAlpha / MOST_RATE);
    return switch (random.nextInt(10)) {
      case 0 -> random.nextBoolean() ? least : MOST_BETA;
      case 1, 2, 3, 4 -> logUniform(random, least, MOST_BETA);
      default -> largestAlpha / logUniform(random, 0.1, 300);
    };
  }
}
