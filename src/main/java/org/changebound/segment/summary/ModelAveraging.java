package org.changebound.segment.summary;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.apache.commons.math3.special.Erf;
import org.changebound.segment.fit.BackgroundChoice;
import org.changebound.segment.model.Jumps;
import org.changebound.segment.model.RunningTotals;
import org.changebound.segment.search.PlacePosterior;

/**
 * Bayesian model averaging (Hoeting et al., 1999) of what is said of a change. Another background
 * may not need the change, or may give it another size or place.
 */
final class ModelAveraging {
  /** For an answer whose model the user fixed. */
  static final ModelAveraging NONE = new ModelAveraging(List.of());

  private final List<RivalFit> rivals;
  private final double ownWeight;

  private ModelAveraging(List<RivalFit> rivals) {
    this.rivals = rivals;
    ownWeight = Math.max(0, 1 - rivals.stream().mapToDouble(RivalFit::weight).sum());
  }

  static ModelAveraging of(BackgroundChoice choice) {
    return new ModelAveraging(choice.others().stream().map(RivalFit::new).toList());
  }

  /** The probability of a step, from its probability under the chosen background. */
  double real(ChangeSite site, double own) {
    return own - rivals.stream().mapToDouble(rival -> rival.lost(site, own)).sum();
  }

  /**
   * The probability that the rate moved the way of the jump, in a step or gradually. A fit without
   * the step counts as far as its own move between the two segments stands out from the noise.
   */
  double moved(ChangeSite site, double own, Jumps.Estimate jump) {
    double moved = own;
    for (RivalFit rival : rivals) {
      double lost = rival.lost(site, own);
      if (lost > 0) {
        double errors =
            Math.signum(jump.mean()) * rival.logRatioAcross(site) / Math.sqrt(jump.variance());
        moved -= lost * (errors > 0 ? Erf.erfc(errors / Math.sqrt(2)) : 1);
      }
    }
    return moved;
  }

  /** The factor of a step, if there is one. */
  RateRatio factor(ChangeSite site, double real, RateRatio own) {
    List<Weighted<RateRatio>> parts = new ArrayList<>();
    parts.add(new Weighted<>(own, ownWeight * real));
    for (RivalFit rival : rivals) {
      double weight = rival.weight() * real - rival.lost(site, real);
      rival.factor(site).ifPresent(factor -> parts.add(new Weighted<>(factor, weight)));
    }
    return RatioMixture.of(parts);
  }

  /** The factor of the episode between two sites, over the fits that have it. */
  RateRatio episodeFactor(ChangeSite start, ChangeSite end, RunningTotals totals, RateRatio own) {
    List<Weighted<RateRatio>> parts = new ArrayList<>(List.of(new Weighted<>(own, ownWeight)));
    for (RivalFit rival : rivals) {
      rival
          .episodeFactor(start, end, totals)
          .ifPresent(factor -> parts.add(new Weighted<>(factor, rival.weight())));
    }
    return RatioMixture.of(parts);
  }

  /** The place of a step, over the fits that have it. Empty if no other does. */
  Optional<PlacePosterior> places(ChangeSite site, Supplier<PlacePosterior> own) {
    List<Weighted<PlacePosterior>> parts = new ArrayList<>();
    for (RivalFit rival : rivals) {
      rival.places(site).ifPresent(law -> parts.add(new Weighted<>(law, rival.weight())));
    }
    if (parts.isEmpty()) {
      return Optional.empty();
    }
    int first = site.left() + 1;
    double[] chances = new double[site.right() - first];
    parts.forEach(part -> part.value().addTo(chances, first, part.weight()));
    // A rival's second peak, far from the site, is another change.
    int width = site.last() - site.first();
    Arrays.setAll(
        chances,
        at ->
            first + at < site.first() - width || first + at > site.last() + width
                ? 0
                : chances[at]);
    own.get().addTo(chances, first, ownWeight);
    return Optional.of(PlacePosterior.ofChances(first, chances));
  }

  /** The posterior of the number of changes. Fits with as many as were found share its own. */
  SortedMap<Integer, Double> numbers(SortedMap<Integer, Double> own, List<ChangeSite> sites) {
    SortedMap<Integer, Double> law = new TreeMap<>();
    List<RivalFit> differing =
        rivals.stream().filter(rival -> rival.steps() != sites.size()).toList();
    double rest = Math.max(0, 1 - differing.stream().mapToDouble(RivalFit::weight).sum());
    own.forEach((number, probability) -> law.put(number, rest * probability));
    for (RivalFit rival : differing) {
      rival
          .numbers(sites)
          .forEach((number, chance) -> law.merge(number, rival.weight() * chance, Double::sum));
    }
    return law;
  }
}
