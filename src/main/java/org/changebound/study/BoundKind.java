package org.changebound.study;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.changebound.base.InputException;
import org.changebound.base.Text;
import org.changebound.model.Model;

/** The bounds that a study can ask for. */
public enum BoundKind {
  COVERING,
  SINGLE,
  JOINT,
  ZIV_ZAKAI,
  KNOWN_CHANGES;

  // The solver's cost grows as K^5, and the three-rate grid's memory as tau.
  private static final int MAX_COVERING_CHANGES = 20;
  private static final int MAX_TAU_WITH_NEIGHBOURS = 5000;

  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public static BoundKind parse(String label) {
    List<String> labels = Arrays.stream(values()).map(BoundKind::label).toList();
    if (!labels.contains(label)) {
      throw new InputException(
          "bounds", "there is no bound '" + label + "'. " + Text.suggest(label, labels));
    }
    return valueOf(label.toUpperCase(Locale.ROOT).replace('-', '_'));
  }

  /** Why this bound cannot be given for a model, if so. */
  public Optional<String> obstacle(Model model) {
    if (!usesTables()) {
      return Optional.empty();
    }
    double leastAlpha = Collections.min(model.alpha());
    if (leastAlpha <= 2) {
      return Optional.of("needs every alpha above 2, but one is " + Text.exact(leastAlpha));
    }
    if (model.tau() < 2) {
      return Optional.of("needs tau of at least 2");
    }
    if (model.changes() > 1 && model.tau() > MAX_TAU_WITH_NEIGHBOURS) {
      return Optional.of(
          "is limited to tau of at most " + MAX_TAU_WITH_NEIGHBOURS + " for several changes");
    }
    if (this == COVERING && model.changes() > MAX_COVERING_CHANGES) {
      return Optional.of("is limited to " + MAX_COVERING_CHANGES + " changes");
    }
    return Optional.empty();
  }

  /** Refuses a model for which this bound, asked for by name, cannot be given. */
  public void require(Model model) {
    obstacle(model)
        .ifPresent(
            reason -> {
              throw new InputException(
                  reason.contains("alpha") ? "alpha" : "bounds",
                  "the bound '%s' %s. Change the model, or ask only for ziv-zakai and known-changes."
                      .formatted(label(), reason));
            });
  }

  boolean usesTables() {
    return this == COVERING || this == SINGLE || this == JOINT;
  }
}
