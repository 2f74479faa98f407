package org.changebound.segment.check;

import java.util.stream.Stream;
import org.changebound.base.Caller;
import org.changebound.base.Setting;
import org.changebound.segment.fit.LocalDispersion;
import org.changebound.segment.fit.ModelFit;
import org.changebound.segment.model.NeighbourPairs;
import org.changebound.segment.model.Noise;
import org.changebound.segment.series.Observations;
import org.changebound.text.Text;
import org.jspecify.annotations.Nullable;

/** Says how the counts differ from Poisson ones, and whether the answer allows for it. */
public record NoiseWarnings(Caller caller) {
  /** The warnings for an answer whose noise was fitted, or was given as a dispersion. */
  public Stream<String> of(ModelFit model) {
    boolean given = model.scatter().kind() == LocalDispersion.Kind.GIVEN;
    return Stream.concat(
        commonFactor(model, !given), given ? Stream.empty() : scatter(model, null));
  }

  /**
   * The warnings for an answer that ignores the fitted noise.
   *
   * @param dispersion what it used; null if the user gave that, and so needs no advice
   */
  public Stream<String> unheeded(ModelFit open, @Nullable Double dispersion) {
    return Stream.concat(
        commonFactor(open, dispersion != null && dispersion > 1),
        dispersion == null ? Stream.empty() : scatter(open, dispersion));
  }

  private Stream<String> commonFactor(ModelFit model, boolean allowedFor) {
    long factor = model.commonFactor();
    return factor == 1
        ? Stream.empty()
        : Stream.of(
            caller.say(
                "Every count is a multiple of %s, so they share a common factor and may be rates. %s To turn them back into counts, use %s.",
                factor,
                allowedFor
                    ? "This answer allows for that."
                    : "Taken as counts, they invent changes and make intervals too narrow.",
                Setting.SCALE.of(Text.plain(model.rows().series().scale() / (double) factor))));
  }

  private Stream<String> scatter(ModelFit model, @Nullable Double used) {
    Observations data = model.rows().data();
    Noise noise = model.noise();
    double excess = used != null && used > 1 ? used : noise.excessAt(data.meanRate());
    String times = Text.rounded(excess, Math.abs(excess - 1) < 0.1 ? 3 : 2);
    String fix =
        used == null || used > 1
            ? caller.say(
                "This answer is corrected for it; for the plain Poisson answer, use %s.",
                caller.spell(Setting.DISPERSION.of(1), Setting.BACKGROUND.of("none")))
            : caller.say("To correct this answer, add %s.", Setting.DISPERSION.of(times));
    return switch (model.scatter().kind()) {
      case POISSON, GIVEN -> Stream.empty();
      case OVERLAPPING ->
          Stream.of(
              ("Neighbouring rows are too alike for counts, as in a rolling window or moving average over about %s rows. Rows that share their events"
                      + " invent changes and make intervals too narrow. Give the counts themselves, or only rows that do not overlap.")
                  .formatted(
                      Math.round(
                          1
                              / LocalDispersion.meanTerm(
                                  new NeighbourPairs(data, 1), (double) model.commonFactor()))));
      case CLUSTERED ->
          Stream.of(
              "The events come in clusters: over long times their counts vary about %s times as much as Poisson ones. Left uncorrected, each cluster reads as two changes. %s"
                  .formatted(times, fix));
      case STEADY ->
          Stream.of(
              "The counts are underdispersed%s: their variance is about %s times their mean, too little for Poisson. Left uncorrected, that hides changes. %s"
                  .formatted(
                      noise instanceof Noise.Binomial ? ", as " + outcomes(noise) + " are" : "",
                      times,
                      fix));
      case OPEN ->
          noise instanceof Noise.NegativeBinomial
                  || excess > (used == null ? (double) model.commonFactor() : 1)
              ? Stream.of(
                  "The counts are overdispersed: their variance is about %s times their mean, too much for Poisson. Left uncorrected, that invents changes and makes intervals too narrow. %s"
                      .formatted(times, fix))
              : Stream.empty();
    };
  }

  private static String outcomes(Noise noise) {
    return noise.ceiling() == 1
        ? "0/1 outcomes"
        : "successes in " + Text.plain(noise.ceiling()) + " trials";
  }
}
