package org.changebound.segment.summary;

import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.changebound.numeric.SortedArrays;
import org.changebound.segment.fit.BackgroundChoice;
import org.changebound.segment.fit.CandidateFit;
import org.changebound.segment.search.StepScan;

/** Bayesian model averaging of a change's probability, as another background may not need it. */
final class ModelAveraging {
  // A rival's step this many rows outside a change's interval is still the same step.
  private static final int MARGIN = 2;

  private record Rival(CandidateFit explanation, int[] lastRows, StepScan scan) {}

  private final List<Rival> rivals;

  ModelAveraging(BackgroundChoice choice) {
    rivals =
        choice.rivals().stream()
            .filter(each -> !choice.chosen().standsFor(each))
            .map(each -> new Rival(each, each.fit().lastRows(), new StepScan(each.fit())))
            .toList();
  }

  /** The averaged probability of a change, from its probability under the chosen background. */
  double real(ChangeLocation place, double own) {
    double lost = 0;
    for (Rival rival : rivals) {
      int first = place.low() - MARGIN;
      int last = place.high() + MARGIN;
      int latest = SortedArrays.lastAtMost(rival.lastRows, last);
      if (latest < 0 || rival.lastRows[latest] < first) {
        // A fit whose pooled cells are too wide to show this step does not count against it.
        double its =
            RowPosterior.chance(
                rival.scan.logOddsOfStep(first, last).orElse(Double.POSITIVE_INFINITY));
        lost += rival.explanation.weight() * Math.max(0, own - its);
      }
    }
    return own - lost;
  }

  /** The posterior of the number of changes, with each other fit's own number at its weight. */
  SortedMap<Integer, Double> numbers(SortedMap<Integer, Double> own, int found) {
    SortedMap<Integer, Double> law = new TreeMap<>();
    List<Rival> differing =
        rivals.stream().filter(rival -> rival.lastRows.length != found).toList();
    double rest =
        Math.max(0, 1 - differing.stream().mapToDouble(rival -> rival.explanation.weight()).sum());
    own.forEach((number, probability) -> law.put(number, rest * probability));
    differing.forEach(
        rival -> law.merge(rival.lastRows.length, rival.explanation.weight(), Double::sum));
    return law;
  }
}
