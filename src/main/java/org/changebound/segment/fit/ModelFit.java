package org.changebound.segment.fit;

import java.util.BitSet;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.changebound.input.time.Times;
import org.changebound.segment.fit.ChosenFit.OnBackground;
import org.changebound.segment.laplace.LaplaceModel;
import org.changebound.segment.model.ChangePrior;
import org.changebound.segment.model.JumpPrior;
import org.changebound.segment.model.Noise;
import org.changebound.segment.model.RatePrior;
import org.changebound.segment.model.RunningTotals;
import org.changebound.segment.search.ChangeSearch;
import org.changebound.segment.series.CountSeries;
import org.changebound.segment.series.Observations;

/**
 * Every part of the model that the request leaves open, fitted to a series. The number of changes
 * is left free here, so that asking for one does not turn the others into noise or a background.
 *
 * @param commonFactor of every count
 * @param flat the best flat segments, which are the answer unless the choice has steps of its own
 */
public record ModelFit(
    AdjustedRows rows,
    long commonFactor,
    LocalDispersion scatter,
    RatePrior prior,
    NoiseFit flat,
    BackgroundChoice choice) {

  public static ModelFit of(CountSeries series, SegmentRequest request) {
    long factor = PoissonCheck.commonFactor(series.data());
    AdjustedRows rows = AdjustedRows.prepare(series, request, (double) factor);
    ModelFit fit = flat(rows, factor, request).withBackground(request);
    // Against the fitted rate, single rows may stand out that did not against their neighbours.
    BitSet lone = fit.loneRows();
    return lone.isEmpty() || lone.cardinality() + rows.outliers().cardinality() < 2
        ? fit
        : flat(rows.without(lone), factor, request).withBackground(request);
  }

  /** The flat segments that a fit with no background finds, without weighing any rival. */
  public static ChangeSearch flatSegments(CountSeries series) {
    long factor = PoissonCheck.commonFactor(series.data());
    AdjustedRows rows = AdjustedRows.plain(series);
    return flat(
            rows.without(rows.findOutliers((double) factor, SegmentRequest.DEFAULTS)),
            factor,
            SegmentRequest.DEFAULTS)
        .flat
        .search();
  }

  public ChosenFit chosen() {
    return choice.chosen();
  }

  public Noise noise() {
    return chosen().noise();
  }

  /** The short cycles, and the year by its months. */
  public List<Cycle> cycles() {
    if (!(chosen() instanceof OnBackground steps && steps.hasSeason())) {
      return rows.cycles();
    }
    CountSeries series = rows.series();
    double perYear =
        series.rowsAreEvents()
            ? Double.NaN
            : Times.YEAR * series.data().rows() / series.timeline().span();
    return Stream.concat(
            rows.cycles().stream(),
            Stream.of(
                Cycle.withMeanOne("yearly", perYear, steps.fit().curve().seasonByPart(12), false)))
        .toList();
  }

  public int[] lastRows() {
    return chosen().lastRows();
  }

  private static ModelFit flat(AdjustedRows rows, long factor, SegmentRequest request) {
    Observations data = rows.data();
    Double given = request.dispersion();
    boolean mayBeOutcomes =
        rows.factors() == null && rows.series().measured() == null && !request.namesRatePrior();
    LocalDispersion scatter =
        given != null
            ? LocalDispersion.given(given)
            : rows.series().rowsAreEvents()
                ? EventDispersion.of(data)
                : LocalDispersion.ofRows(data, (double) factor, mayBeOutcomes);
    RatePrior prior = request.ratePrior(data);
    var totals = new RunningTotals(data);
    var places = new ChangePrior(data.rows(), request.shortest());
    NoiseFit flat =
        scatter.fitsSize()
            ? NoiseFit.of(data, totals, prior, places, (double) factor)
            : NoiseFit.given(totals, prior, places, scatter.noise());
    return new ModelFit(rows, factor, scatter, prior, flat, BackgroundChoice.flat(flat));
  }

  private ModelFit withBackground(SegmentRequest request) {
    JumpPrior jumps =
        request.namesRatePrior()
            ? JumpPrior.ofGamma(prior.components().get(0).gamma().alpha())
            : JumpPrior.SPANNING;
    var assumed =
        new LaplaceModel.Assumptions(
            knownNoise(), scatter.fitsSize(), flat.search().weights().prior(), jumps);
    return new ModelFit(
        rows,
        commonFactor,
        scatter,
        prior,
        flat,
        BackgroundChoice.of(rows, flat, assumed, request));
  }

  /** The part of the noise that is not fitted again beside each background. */
  private Noise knownNoise() {
    double least = scatter.noise().dispersion();
    double constant = flat.noise().dispersion();
    // A constant dispersion holds on any background, but the misfit of flat segments inflates it.
    return constant > least && !rows.noiseSwells()
        ? new Noise.Poisson(
            Math.max(least, Math.min(constant, PoissonCheck.dispersion(rows.data()))))
        : scatter.noise();
  }

  /** The segments of one row that lie above both their neighbours, or below. */
  private BitSet loneRows() {
    var lone = new BitSet();
    int[] lastRows = lastRows();
    int[] single =
        IntStream.range(1, lastRows.length)
            .filter(k -> lastRows[k] - lastRows[k - 1] == 1)
            .map(k -> lastRows[k - 1])
            .toArray();
    if (single.length > 0 && !rows.series().rowsAreEvents()) {
      IntToDoubleFunction rates = chosen().rates();
      for (int row : single) {
        double rate = rates.applyAsDouble(row);
        lone.set(
            row, (rate - rates.applyAsDouble(row - 1)) * (rate - rates.applyAsDouble(row + 1)) > 0);
      }
    }
    return lone;
  }
}
