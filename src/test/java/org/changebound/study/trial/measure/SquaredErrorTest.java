package org.changebound.study.trial.measure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.changebound.Studies;
import org.changebound.model.Model;
import org.changebound.study.trial.scenario.Trial;

class SquaredErrorTest {
  private record Weighted(@Override int[] counts, @Override double[] truth, @Override double weight)
      implements Trial {}

  @Property(seed = "1", tries = 100)
  void itsSumsAreThoseOfTheDefinitionHoweverTheTrialsAreSplit(@ForAll long seed) {
    var random = new SplittableRandom(seed);
    Model model = Studies.randomModel(seed, 6, 5, 1, 10);
    int size = model.dimension();

    Sums[] parts = {SquaredError.empty(model), SquaredError.empty(model)};
    int i = random.nextInt(size);
    int j = random.nextInt(size);
    double product = 0;
    double square = 0;
    for (int trial = 0; trial < 20; trial++) {
      double[] truth = random.doubles(size).toArray();
      double[] estimate = random.doubles(size).toArray();
      double weight = random.nextDouble(2);
      SquaredError.add(
          new Weighted(new int[0], truth, weight),
          estimate,
          Averaging.PLAIN,
          parts[random.nextInt(2)]);
      product += weight * (estimate[i] - truth[i]) * (estimate[j] - truth[j]);
      square += Math.pow(weight * Math.pow(estimate[i] - truth[i], 2), 2);
    }
    Sums all = parts[0].plus(parts[1]);
    assertThat(SquaredError.product(all, i, j)).isCloseTo(product, within(1e-12));
    assertThat(all.squares()[i]).isCloseTo(square, within(1e-12));
  }
}
