package org.changebound.segment;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.changebound.base.InputException;
import org.changebound.base.Text;
import org.changebound.model.GammaPrior;
import org.changebound.segment.check.ResidualChecks;
import org.changebound.segment.fit.NoiseFit;
import org.changebound.segment.fit.PoissonCheck;
import org.changebound.segment.fit.SegmentRequest;
import org.changebound.segment.fit.WeeklyCycle;
import org.changebound.segment.model.ChangePrior;
import org.changebound.segment.model.MixtureEvidence;
import org.changebound.segment.model.Noise;
import org.changebound.segment.model.RatePrior;
import org.changebound.segment.model.RunningTotals;
import org.changebound.segment.model.SegmentWeights;
import org.changebound.segment.search.BestPartition;
import org.changebound.segment.search.ChangeSearch;
import org.changebound.segment.search.PlacePosterior;
import org.changebound.segment.summary.Fit;
import org.changebound.segment.summary.OrderedPosterior;
import org.changebound.segment.summary.RowPosterior;
import org.changebound.segment.summary.SegmentPrior;
import org.changebound.segment.summary.Segmentation;
import org.changebound.series.CountSeries;
import org.changebound.series.Observations;
import org.jspecify.annotations.Nullable;

/** Segments a series as the user asked, and says what should be known of the answer. */
public final class Segmenter {
  public static final int MAX_GIVEN_CHANGES = 100;

  private static final int MAX_ORDERED_ROWS = 100_000;
  private static final int USUAL_MOST_UNDER_TAU = 10;

  private final CountSeries series;
  private final SegmentRequest request;
  private final List<String> warnings;
  private final RatePrior prior;
  private final long factor;
  private Observations data;
  private RunningTotals totals;

  private Segmenter(CountSeries series, SegmentRequest request) {
    this.series = series;
    this.request = request;
    warnings = new ArrayList<>(series.warnings());
    data = series.data();
    totals = new RunningTotals(data);
    factor = PoissonCheck.commonFactor(data);
    if (request.leavesModelOpen() && !series.rowsAreEvents()) {
      WeeklyCycle.find(data, totals).ifPresent(this::takeOut);
    }
    double alpha = Objects.requireNonNullElse(request.alpha(), 1.0);
    prior =
        request.namesRatePrior() || request.tau() != null
            ? RatePrior.single(
                alpha, Objects.requireNonNullElse(request.beta(), alpha / data.meanRate()))
            : RatePrior.spanning(data);
  }

  public static SegmentAnswer segment(
      CountSeries series, SegmentRequest request, DoubleConsumer progress) {
    var segmenter = new Segmenter(series, request);
    segmenter.refuseImpossible();
    return request.ordersChanges() ? segmenter.ordered(progress) : segmenter.searched();
  }

  /**
   * The last row before each change, as {@link #segment} gives them by default, and nothing else.
   */
  public static int[] changesOf(Observations data) {
    ChangeSearch search =
        NoiseFit.of(
                data,
                new RunningTotals(data),
                RatePrior.spanning(data),
                new ChangePrior(data.rows(), 1),
                1)
            .search();
    return Arrays.copyOfRange(Fit.centred(search), 1, search.changes() + 1);
  }

  private void takeOut(WeeklyCycle cycle) {
    data = cycle.takenOutOf(data);
    totals = new RunningTotals(data);
    warnings.add(cycle.warning());
  }

  private SegmentAnswer searched() {
    Integer wanted = request.changes();
    boolean small = data.rows() <= PlacePosterior.EXACT_ROWS;
    if (wanted != null && (small || wanted <= 1)) {
      var evidence = new MixtureEvidence(totals, prior, givenNoise());
      return answer(
          givenNoise(),
          Fit.given(
              new ChangeSearch(evidence, places(), BestPartition.withChanges(evidence, wanted, 1)),
              givenNoise()),
          null,
          "The likeliest segmentation is exact; each change is summarised between its neighbours.");
    }
    NoiseFit fitted =
        request.leavesModelOpen()
            ? NoiseFit.of(data, totals, prior, places(), (double) factor)
            : NoiseFit.given(totals, prior, places(), givenNoise());
    ChangeSearch search = fitted.search();
    Integer most = request.maxChanges();
    if (wanted == null && most != null && search.changes() > most) {
      warnings.add(
          "The answer is the largest number of changes tried (%s), but there are about %s. Raise or drop --max-changes."
              .formatted(most, search.changes()));
      wanted = most;
    }
    String approximate =
        "Approximate past "
            + Text.grouped(PlacePosterior.EXACT_ROWS)
            + " rows: the changes come from a search, and each probability takes the other changes as given.";
    if (wanted != null) {
      search.force(wanted);
      return answer(
          fitted.noise(),
          Fit.given(search, fitted.noise()),
          null,
          small ? "The weakest changes of a search were dropped." : approximate);
    }
    return answer(
        fitted.noise(),
        Fit.inferred(search, fitted.noise()),
        null,
        small
            ? "The probabilities of rows and of the number of changes are exact; each change is summarised between its neighbours."
            : approximate);
  }

  private SegmentAnswer ordered(DoubleConsumer progress) {
    Noise noise = request.leavesModelOpen() ? Noise.scaled(measuredDispersion()) : givenNoise();
    GammaPrior gamma = prior.components().get(0).gamma();
    var model = new SegmentPrior(gamma.alpha(), gamma.beta(), request.tau(), noise.dispersion());
    int most = mostOrdered();
    Segmentation exact =
        OrderedPosterior.segment(data, model, request.changes() == null ? 0 : most, most, progress);
    if (request.changes() == null && exact.changes().size() == most) {
      warnings.add(
          "The answer is the largest number of changes tried (%s), so there may be more. %s"
              .formatted(
                  most, most < room() ? "Raise --max-changes." : "Lower --tau to make room."));
    }
    int[] edges =
        IntStream.concat(
                exact.changes().stream().mapToInt(Segmentation.Change::lastRow),
                IntStream.of(0, data.rows()))
            .sorted()
            .toArray();
    Fit local =
        Fit.given(
            new ChangeSearch(new MixtureEvidence(totals, prior, noise), places(), edges), noise);
    List<Fit.Change> changes =
        IntStream.range(0, exact.changes().size())
            .mapToObj(
                k -> {
                  Segmentation.Change change = exact.changes().get(k);
                  return new Fit.Change(
                      change.lastRow(),
                      local.changes().get(k).real(),
                      change.probability(),
                      change.meanRow(),
                      change.low(),
                      change.high());
                })
            .toList();
    return answer(
        noise,
        new Fit(
            changes,
            local.segments(),
            new RowPosterior(exact.changeProbability(), exact.numberOfChanges(), true)),
        exact,
        "Each change's place is the exact posterior of the k-th change, given their number.");
  }

  private SegmentAnswer answer(Noise noise, Fit fit, @Nullable Segmentation exact, String method) {
    warnOfNoise(noise);
    // A number of changes that was imposed leaves the others in the residuals.
    if (fit.rows().numberOfChanges().size() > 1) {
      warnings.addAll(ResidualChecks.warnings(series, data, fit, noise));
    }
    Fit.Change runnerUp = null;
    if (request.changes() == null && fit.changes().isEmpty() && data.rows() > 1) {
      var places =
          PlacePosterior.between(
              new SegmentWeights(new MixtureEvidence(totals, prior, noise), places(), 0),
              0,
              data.rows(),
              data.rows() / 2);
      runnerUp = Fit.Change.at(places.peak.place(), 0, places);
    }
    return new SegmentAnswer(
        series,
        prior,
        noise,
        request.tau(),
        fit,
        exact,
        runnerUp,
        request.changes() != null,
        method,
        warnings);
  }

  private ChangePrior places() {
    return new ChangePrior(data.rows(), 1);
  }

  private Noise givenNoise() {
    return Noise.scaled(Objects.requireNonNullElse(request.dispersion(), 1.0));
  }

  private double measuredDispersion() {
    return series.rowsAreEvents()
        ? 1
        : Double.parseDouble(Text.rounded(PoissonCheck.dispersion(data), 2));
  }

  private void warnOfNoise(Noise noise) {
    boolean open = request.leavesModelOpen();
    if (factor > 1) {
      warnings.add(
          "Every count is a multiple of %s, so they share a common factor and may be rates. %s To turn them back into counts, use --scale %s."
              .formatted(
                  factor,
                  open
                      ? "This answer allows for that."
                      : "Taken as counts, they invent changes and make intervals too narrow.",
                  Text.plain(series.scale() / (double) factor)));
    }
    if (request.dispersion() != null
        || (open && !noise.isNegativeBinomial() && noise.dispersion() == (double) factor)) {
      return;
    }
    double excess = open ? noise.excessAt(data.meanRate()) : measuredDispersion();
    if (excess > 1) {
      String measured = Text.rounded(excess, excess < 1.1 ? 3 : 2);
      warnings.add(
          "The counts are overdispersed: their variance is about %s times their mean, too much for Poisson. Left uncorrected, that invents changes and makes intervals too narrow. %s"
              .formatted(
                  measured,
                  open
                      ? "This answer is corrected for it; for the plain Poisson answer, use --dispersion 1."
                      : "To correct this answer, add --dispersion " + measured + "."));
    }
  }

  /** The most changes that fit. */
  private int room() {
    return (data.rows() - 1) / Objects.requireNonNullElse(request.tau(), 1);
  }

  private int mostOrdered() {
    int tried =
        Math.min(
            MAX_GIVEN_CHANGES,
            Objects.requireNonNullElse(request.maxChanges(), USUAL_MOST_UNDER_TAU));
    return Objects.requireNonNullElse(request.changes(), Math.max(1, Math.min(tried, room())));
  }

  private void refuseImpossible() {
    int rows = data.rows();
    int changes = mostOrdered();
    if (changes > room() && (request.changes() != null || request.tau() != null)) {
      throw new InputException(
          request.tau() == null
              ? "--changes must be under the number of rows, %s, but is %s."
                  .formatted(rows, changes)
              : "--tau times the number of changes must be under the number of rows, %s. Lower --tau to %s or less."
                  .formatted(rows, (rows - 1) / changes));
    }
    if (request.ordersChanges() && changes > 1 && rows > MAX_ORDERED_ROWS) {
      throw new InputException(
          "%s rows are past the limit of %s for the exact posterior of more than one change. Drop --alpha, --beta and --tau, or use wider bins (%s times as wide, with --bin)."
              .formatted(
                  Text.grouped(rows), Text.grouped(MAX_ORDERED_ROWS), (rows + 9_999) / 10_000));
    }
  }
}
