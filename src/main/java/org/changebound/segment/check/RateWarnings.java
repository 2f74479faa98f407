package org.changebound.segment.check;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.changebound.base.Caller;
import org.changebound.base.Setting;
import org.changebound.segment.fit.AdjustedRows;
import org.changebound.segment.fit.CandidateFit;
import org.changebound.segment.fit.ChosenFit.OnBackground;
import org.changebound.segment.fit.Cycle;
import org.changebound.segment.fit.LocalDispersion;
import org.changebound.segment.fit.ModelFit;
import org.changebound.segment.model.Residuals;
import org.changebound.text.Text;

/** Says where the rate may not be what the answer takes it for. */
public record RateWarnings(Caller caller) {
  // Warn once fits with fewer changes have this weight, as in one in six series of faint steps.
  private static final double AS_LIKELY = 0.875;
  private static final int ENOUGH_REPEATS = 3;
  private static final int MOST_LISTED = 5;

  public Stream<String> of(ModelFit model) {
    List<Cycle> leftIn = model.rows().leftIn();
    CandidateFit ruledOut = model.choice().ruledOut();
    Stream<String> misfit;
    if (!leftIn.isEmpty()) {
      misfit =
          Stream.of(
              cyclesLeftIn(
                  leftIn,
                  caller.say(
                      "Drop %s, or use %s.",
                      Setting.BACKGROUND.of("none"), Setting.BACKGROUND.of("flat"))));
    } else if (ruledOut != null && ruledOut.steps() != model.lastRows().length) {
      misfit =
          Stream.of(
              betterBackground(
                  ruledOut, caller.say("To let the counts choose, drop %s.", Setting.BACKGROUND)));
    } else {
      Optional<String> close =
          closeRival(
              model,
              rival -> caller.say("To see it, use %s.", Setting.BACKGROUND.of(rival.kind())));
      misfit = Stream.of(close, fewRepeats(model), residuals(model)).flatMap(Optional::stream);
    }
    return Stream.concat(outliers(model.rows(), "were set aside", "").stream(), misfit);
  }

  /**
   * The warnings for the exact posterior, which assumes flat segments and keeps every row.
   *
   * @param open the fit without any flag
   * @param used the rows as the posterior took them
   */
  public Stream<String> unheeded(ModelFit open, AdjustedRows used) {
    String fix =
        caller.say(
            "To allow for it, drop %s, %s and %s.", Setting.ALPHA, Setting.BETA, Setting.TAU);
    Optional<CandidateFit> chosen =
        open.chosen() instanceof OnBackground steps
            ? Optional.of(new CandidateFit(steps.fit(), 1)).filter(each -> !each.isPlain())
            : Optional.empty();
    return Stream.of(
            outliers(
                open.rows(),
                "were left in, and may draw changes to them",
                " If they are faults in the data, write NA for them."),
            Optional.of(used.leftIn())
                .filter(cycles -> !cycles.isEmpty())
                .map(cycles -> cyclesLeftIn(cycles, fix)),
            chosen
                .map(better -> betterBackground(better, fix))
                .or(() -> closeRival(open, rival -> fix)))
        .flatMap(Optional::stream);
  }

  private static String cyclesLeftIn(List<Cycle> cycles, String fix) {
    return "The counts have %s, which this answer leaves in, so its changes need not mark real events. %s"
        .formatted(
            cycles.stream()
                .map(cycle -> "a " + cycle.name() + " cycle")
                .collect(Collectors.joining(" and ")),
            fix);
  }

  private static String betterBackground(CandidateFit better, String fix) {
    return "%s counts are far better explained by %s, so this answer's changes may mislead. %s"
        .formatted(
            better.isPlain()
                ? "The"
                : "The rate has a trend or autocorrelation that this answer leaves out. The",
            AlternativeModel.describe(better),
            fix);
  }

  private static Optional<String> closeRival(
      ModelFit model, Function<AlternativeModel, String> fix) {
    return AlternativeModel.withFewerChanges(model)
        .filter(rival -> rival.probability() > AS_LIKELY)
        .map(
            rival ->
                "A gradual trend or drift explains the counts at least as well as steps: the rate moves, but perhaps not in steps. The best other reading is %s. %s"
                    .formatted(rival.description(), fix.apply(rival)));
  }

  /** The short cycles' factors are taken as known, which they are not after a repeat or two. */
  private static Optional<String> fewRepeats(ModelFit model) {
    int rows = model.rows().data().rows();
    return model.rows().cycles().stream()
        .filter(cycle -> model.lastRows().length > 0 && rows < ENOUGH_REPEATS * cycle.rows())
        .findFirst()
        .map(
            cycle ->
                "The %s cycle repeats fewer than %s times, so a change cannot be told from it for sure, whatever 'real' says. A longer series would settle it."
                    .formatted(cycle.name(), ENOUGH_REPEATS));
  }

  private Optional<String> residuals(ModelFit model) {
    // Where each row is one event, there is no scatter between rows to check.
    if (model.rows().series().rowsAreEvents()
        || model.scatter().kind() == LocalDispersion.Kind.OVERLAPPING) {
      return Optional.empty();
    }

    OptionalDouble period =
        model.chosen().hasSeason()
            ? OptionalDouble.empty()
            : HiddenCycle.period(model.rows().data());
    if (period.isPresent()) {
      String rows = Text.brief(period.getAsDouble());
      return Optional.of(
          caller.say(
              "The counts repeat about every %s rows. Left in, such a cycle hides changes or invents them; to take it out, add %s.",
              rows, Setting.PERIOD.of(rows)));
    }
    var residuals = new Residuals(model.rows().data(), model.chosen().rates(), model.noise());
    return !residuals.areCorrelated(model.lastRows().length + 1)
        ? Optional.empty()
        : Optional.of(
            caller.say(
                "The counts have autocorrelation: neighbouring rows are more alike than this fit explains. That invents changes and makes intervals too narrow. Merging rows with %s lessens it.",
                Setting.BIN));
  }

  private Optional<String> outliers(AdjustedRows rows, String fate, String fix) {
    BitSet outliers = rows.outliers();
    if (outliers.isEmpty()) {
      return Optional.empty();
    }
    int count = outliers.cardinality();
    String listed =
        Text.listed(
            outliers.stream().limit(MOST_LISTED).mapToObj(row -> rows.series().label(row + 1)));
    String more =
        count > MOST_LISTED
            ? caller.say(" and more, which %s and %s list", Setting.JSON, Setting.FIT)
            : "";
    String last =
        outliers.get(rows.data().rows() - 1)
            ? " The last row is one, and may yet be the start of a change."
            : "";
    return Optional.of(
        "Lone outliers, %s far from those around, %s: %s%s.%s%s"
            .formatted(Text.count(count, "row"), fate, listed, more, last, fix));
  }
}
