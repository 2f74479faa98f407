package org.changebound.segment;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.Stream;
import org.changebound.base.Caller;
import org.changebound.base.Setting;
import org.changebound.model.GammaPrior;
import org.changebound.segment.background.Backgrounds;
import org.changebound.segment.check.AlternativeModel;
import org.changebound.segment.check.NoiseWarnings;
import org.changebound.segment.check.RateWarnings;
import org.changebound.segment.fit.AdjustedRows;
import org.changebound.segment.fit.ChosenFit.FlatSegments;
import org.changebound.segment.fit.ModelFit;
import org.changebound.segment.fit.PoissonCheck;
import org.changebound.segment.fit.SegmentRequest;
import org.changebound.segment.model.Noise;
import org.changebound.segment.model.RatePrior;
import org.changebound.segment.search.PlacePosterior;
import org.changebound.segment.series.CountSeries;
import org.changebound.segment.summary.FittedChanges;
import org.changebound.segment.summary.OrderedPosterior;
import org.changebound.segment.summary.SegmentPrior;
import org.changebound.segment.summary.Segmentation;
import org.changebound.segment.summary.Summary;
import org.changebound.text.Text;

/** Segments a series as the user asked: fits the model, searches it, summarises, and checks. */
public final class Segmenter {
  public static final int MAX_GIVEN_CHANGES = 100;

  private Segmenter() {}

  public static SegmentAnswer segment(
      CountSeries series, SegmentRequest request, Caller caller, DoubleConsumer progress) {
    var span = ObservedSpan.of(series);
    // The exact posterior is that of the user's own model, whose prior covers every row.
    CountSeries used = request.ordersChanges() ? series : span.series();
    var limits = new RequestLimits(used, request, caller);
    limits.refuseImpossible();
    return request.ordersChanges()
        ? ordered(used, request, limits, progress)
        : span.inWholeSeries(searched(used, request, caller));
  }

  /** The last row before each change, with flat segments and no cycle, and nothing else. */
  public static int[] changesOf(CountSeries series) {
    int[] edges = ModelFit.flatSegments(series).centredEdges();
    return Arrays.copyOfRange(edges, 1, edges.length - 1);
  }

  private static SegmentAnswer searched(CountSeries series, SegmentRequest request, Caller caller) {
    ModelFit model = ModelFit.of(series, request);
    List<String> warnings = new ArrayList<>(series.warnings());
    Stream.concat(new NoiseWarnings(caller).of(model), new RateWarnings(caller).of(model))
        .forEach(warnings::add);
    int found = model.lastRows().length;
    Integer wanted = request.changes();
    Integer most = request.maxChanges();
    boolean plain = model.chosen() instanceof FlatSegments;
    boolean small = series.data().rows() <= PlacePosterior.EXACT_ROWS;
    boolean exact = wanted != null && (small || wanted <= 1);
    if (wanted == null && most != null && found > most) {
      warnings.add(
          caller.say(
              "The answer is the largest number of changes tried (%s), but there are about %s. Raise or drop %s.",
              most, found, Setting.MAX_CHANGES));
      wanted = most;
    } else if (wanted != null && found > wanted) {
      warnings.add(tooFew(found, caller));
    }
    String method;
    if (!plain) {
      method =
          "Approximate on a background: the changes come from a search, and each probability takes the other changes as given.";
    } else if (exact) {
      method =
          "The likeliest segmentation is exact; each change is summarised between its neighbours.";
    } else if (!small) {
      method =
          "Approximate past %s rows: the changes come from a search, and each probability takes the other changes as given."
              .formatted(Text.grouped(PlacePosterior.EXACT_ROWS));
    } else if (wanted != null) {
      method = "The weakest changes of a search were dropped.";
    } else {
      method =
          "The probabilities of rows and of the number of changes are exact for a flat rate; each change is summarised between its neighbours.";
    }
    var fitted =
        new SegmentAnswer.Model(
            model.prior(),
            model.noise(),
            null,
            model.chosen().background(),
            plain,
            model.cycles(),
            model.rows().outliers());
    FittedChanges fit =
        wanted == null ? Summary.inferred(model) : Summary.given(model, wanted, exact);
    AlternativeModel rival = AlternativeModel.of(model).orElse(null);
    boolean given = request.changes() != null;
    return new SegmentAnswer(series, fitted, fit, rival, null, given, method, warnings);
  }

  /**
   * The exact posterior of the model that the user fixed. A second, unconstrained fit supplies the
   * warnings about what that model leaves out.
   */
  private static SegmentAnswer ordered(
      CountSeries series, SegmentRequest request, RequestLimits limits, DoubleConsumer progress) {
    Caller caller = limits.caller();
    AdjustedRows rows = AdjustedRows.prepare(series, request, 1);
    Double given = request.dispersion();
    boolean measured = !request.spellsOutModel() && !series.rowsAreEvents();
    double measure = measured && given == null ? PoissonCheck.dispersion(rows.data()) : 1;
    Noise noise =
        new Noise.Poisson(given != null ? given : Double.parseDouble(Text.rounded(measure, 2)));
    RatePrior prior = request.ratePrior(rows.data());
    GammaPrior gamma = prior.components().get(0).gamma();
    int most = limits.mostOrdered();
    var assumed = new SegmentPrior(gamma.alpha(), gamma.beta(), request.tau(), noise.dispersion());
    int fewest = request.changes() == null ? 0 : most;
    Segmentation exact = OrderedPosterior.segment(rows.data(), assumed, fewest, most, progress);
    List<String> warnings = new ArrayList<>(series.warnings());
    ModelFit open = ModelFit.of(series, SegmentRequest.DEFAULTS);
    Stream.concat(
            new NoiseWarnings(caller).unheeded(open, given == null ? noise.dispersion() : null),
            new RateWarnings(caller).unheeded(open, rows))
        .forEach(warnings::add);
    if (request.changes() == null && exact.changes().size() == most) {
      warnings.add(
          "The answer is the largest number of changes tried (%s), so there may be more. %s"
              .formatted(
                  most,
                  most < limits.room()
                      ? caller.say("Raise %s.", Setting.MAX_CHANGES)
                      : caller.say("Lower %s to make room.", Setting.TAU)));
    } else if (request.changes() != null && open.lastRows().length > most) {
      warnings.add(tooFew(open.lastRows().length, caller));
    }
    return new SegmentAnswer(
        series,
        new SegmentAnswer.Model(
            prior, noise, request.tau(), Backgrounds.FLAT, true, rows.cycles(), rows.outliers()),
        Summary.ordered(rows, prior, noise, exact),
        null,
        exact,
        request.changes() != null,
        "Each change's place is the exact posterior of the k-th change, given their number.",
        warnings);
  }

  private static String tooFew(int found, Caller caller) {
    return caller.say(
        "Without %s the answer has %s, so these segments may hide some.",
        Setting.CHANGES, Text.count(found, "change"));
  }
}
