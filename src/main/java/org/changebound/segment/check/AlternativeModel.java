package org.changebound.segment.check;

import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.changebound.segment.fit.CandidateFit;
import org.changebound.segment.fit.ModelFit;
import org.changebound.text.Text;

/**
 * The best explanation that differs from the answer in its background and in its number of changes.
 *
 * @param kind its background, as {@code --background} takes it
 * @param probability of all that differ so, together
 */
public record AlternativeModel(String kind, String description, double probability) {
  // An alternative with a lower probability than this is not mentioned.
  private static final double WORTH_NAMING = 0.05;

  public static Optional<AlternativeModel> of(ModelFit model) {
    return among(model, steps -> steps != model.lastRows().length);
  }

  static Optional<AlternativeModel> withFewerChanges(ModelFit model) {
    return among(model, steps -> steps < model.lastRows().length);
  }

  static String describe(CandidateFit explanation) {
    return explanation.description()
        + " and "
        + (explanation.steps() == 0 ? "no change" : Text.count(explanation.steps(), "change"));
  }

  private static Optional<AlternativeModel> among(ModelFit model, IntPredicate steps) {
    List<CandidateFit> differing =
        model.choice().rivals().stream()
            .filter(each -> steps.test(each.steps()))
            .filter(
                each ->
                    !each.fit().setting().background().equals(model.chosen().background())
                        || each.fit().hasSeason() != model.chosen().hasSeason())
            .toList();
    double weight = differing.stream().mapToDouble(CandidateFit::weight).sum();
    if (weight < WORTH_NAMING) {
      return Optional.empty();
    }
    String kind = differing.get(0).fit().setting().background().name();
    return Optional.of(new AlternativeModel(kind, describe(differing.get(0)), weight));
  }
}
