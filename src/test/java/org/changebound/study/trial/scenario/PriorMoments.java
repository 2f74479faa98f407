package org.changebound.study.trial.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.changebound.model.Model;

/** Compares a weighted sampler with the moments that its model has by definition. */
final class PriorMoments {
  private PriorMoments() {}

  /** Nine comparisons at four standard errors, about one of the changes. */
  static void assertRestored(
      Model model, PriorSampler source, int change, int trials, double largestWeight) {
    double first = model.alpha().get(change) / model.beta();
    double second = model.alpha().get(change + 1) / model.beta();
    double priorVariance = (first + second) / model.beta();
    double[] expected = {
      1,
      first,
      second,
      priorVariance + (first - second) * (first - second),
      1.0 / model.tau(),
      1.0 / model.tau(),
      0,
      0,
      second
    };
    List<SummaryStatistics> found =
        Stream.generate(SummaryStatistics::new).limit(expected.length).toList();
    int changes = model.changes();
    for (int trial = 0; trial < trials; trial++) {
      source.draw(trial);
      double[] truth = source.truth();
      int place = (int) truth[changes + 1 + change];
      double step = place - (change == 0 ? 0 : truth[changes + change]);
      double lastStep = truth[2 * changes] - (changes == 1 ? 0 : truth[2 * changes - 1]);
      double jump = truth[change] - truth[change + 1];
      // The counts on either side of the change, which a proposal redraws most.
      double before = source.counts()[place - 1] - truth[change];
      double after = source.counts()[place] - truth[change + 1];
      double[] values = {
        1,
        truth[change],
        truth[change + 1],
        jump * jump,
        step == 1 ? 1 : 0,
        lastStep == model.tau() ? 1 : 0,
        before,
        after,
        after * after
      };
      for (int i = 0; i < values.length; i++) {
        found.get(i).addValue(source.weight() * values[i]);
      }
    }
    for (int i = 0; i < expected.length; i++) {
      SummaryStatistics each = found.get(i);
      assertThat(each.getMean())
          .as("moment %d of %s", i, model)
          .isCloseTo(expected[i], within(4 * Math.sqrt(each.getVariance() / (double) each.getN())));
    }
    assertThat(found.get(0).getMax()).isLessThanOrEqualTo(largestWeight);
  }
}
