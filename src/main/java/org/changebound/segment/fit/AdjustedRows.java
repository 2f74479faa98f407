package org.changebound.segment.fit;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.changebound.segment.laplace.PooledRows;
import org.changebound.segment.series.CountSeries;
import org.changebound.segment.series.Observations;
import org.jspecify.annotations.Nullable;

/**
 * A series with what is settled before its changes are sought: its short cycles, its measured
 * background and its outliers.
 *
 * @param factors on each row's rate, from the cycles alone; null if there are none
 * @param settledRows for each row around a switch of shape, the nearest one that is kept on its
 *     side
 * @param outliers the rows that are set aside, counted from 0
 * @param data without the outliers and the rows that are closed or around a switch, and with all
 *     known factors in its exposure
 * @param noiseSwells whether the variance over the mean rises and falls with those factors, as it
 *     does for negative binomial counts of one size
 * @param leftIn the cycles that were found, but that the request leaves in the counts
 */
public record AdjustedRows(
    CountSeries series,
    List<Cycle> cycles,
    double @Nullable [] factors,
    Map<Integer, Integer> settledRows,
    BitSet outliers,
    Observations data,
    boolean noiseSwells,
    List<Cycle> leftIn) {

  /** Takes out cycles and outliers. The factor is the common divisor of all counts. */
  public static AdjustedRows prepare(CountSeries series, SegmentRequest request, double factor) {
    if (series.rowsAreEvents()) {
      return ofEvents(series, request);
    }
    List<Period> named =
        request.between().periods().stream()
            .sorted()
            .map(rows -> Period.ofRows(series.timeline(), rows, true))
            .toList();
    Predicate<Period> unnamed =
        period ->
            named.stream().noneMatch(other -> Math.abs(other.rows() / period.rows() - 1) < 1e-3);
    List<Period> sought = Period.sought(series.timeline()).stream().filter(unnamed).toList();
    Observations measured = series.overMeasuredBackground();
    var cycles =
        new CycleFit(
            request.seeksCycles() ? Stream.concat(named.stream(), sought.stream()).toList() : named,
            measured);
    AdjustedRows rows = of(series, cycles);
    BitSet outliers = rows.findOutliers(factor, request);
    cycles.refit(measured.without(outliers).without(cycles.rowsLeftOut()));
    if (!cycles.isEmpty()) {
      rows = of(series, cycles);
      outliers = rows.findOutliers(factor, request);
    }
    rows = rows.without(outliers);
    return request.seeksCycles() ? rows : rows.leavingIn(new CycleFit(sought, rows.data).cycles());
  }

  /** With nothing taken out. */
  static AdjustedRows plain(CountSeries series) {
    return new AdjustedRows(
        series, List.of(), null, Map.of(), new BitSet(), series.data(), false, List.of());
  }

  private static AdjustedRows of(CountSeries series, CycleFit cycles) {
    Observations measured = series.overMeasuredBackground();
    Observations data =
        cycles.isEmpty()
            ? measured
            : measured
                .times(cycles.factors())
                .without(cycles.rowsLeftOut())
                .without(cycles.closedRows(measured));
    boolean swells =
        (!cycles.isEmpty() || series.measured() != null)
            && PoissonCheck.swells(data, series.data().exposure());
    var factors = cycles.isEmpty() ? null : cycles.factors();
    return new AdjustedRows(
        series,
        cycles.cycles(),
        factors,
        cycles.settledRows(),
        new BitSet(),
        data,
        swells,
        List.of());
  }

  private static AdjustedRows ofEvents(CountSeries series, SegmentRequest request) {
    EventHours hours = EventHours.of(series).orElse(null);
    if (hours == null) {
      return plain(series);
    }
    var fit = new CycleFit(Period.sought(hours.timeline()), hours.data());
    fit.refit(hours.data());
    List<Cycle> cycles =
        fit.cycles().stream()
            .map(cycle -> new Cycle(cycle.name(), Double.NaN, cycle.factors(), cycle.evolves()))
            .toList();
    if (fit.isEmpty() || !request.seeksCycles()) {
      return plain(series).leavingIn(cycles);
    }
    double[] factors = hours.factorsOf(series.data(), fit.factors());
    return new AdjustedRows(
        series,
        cycles,
        factors,
        Map.of(),
        new BitSet(),
        series.data().times(factors),
        false,
        List.of());
  }

  /** The short cycles' factor on a row, counted from 0. */
  public double cycleAt(int row) {
    return factors == null ? 1 : factors[row];
  }

  /** The measured background's factor on a row, counted from 0. */
  public double measuredAt(int row) {
    double[] measured = series.measured();
    return measured == null ? 1 : measured[row];
  }

  /** Each row's exposure for the negative binomial's size, which is proportional to it. */
  public double[] sizeExposure() {
    return (noiseSwells ? series.data() : data).exposure();
  }

  /** The edges are those of {@link PooledRows}. */
  PooledRows cells(int @Nullable [] edges) {
    return new PooledRows(data, sizeExposure(), series.timeline(), edges);
  }

  /** Finds none for the exact posterior. A single one is kept if it could be a one-row burst. */
  BitSet findOutliers(double factor, SegmentRequest request) {
    return request.ordersChanges()
        ? new BitSet()
        : new Outliers(sizeExposure(), factor).find(data, request.shortest() == 1);
  }

  /** The same, with more rows set aside. */
  AdjustedRows without(BitSet more) {
    var all = (BitSet) more.clone();
    all.or(outliers);
    return new AdjustedRows(
        series, cycles, factors, settledRows, all, data.without(more), noiseSwells, leftIn);
  }

  private AdjustedRows leavingIn(List<Cycle> found) {
    return new AdjustedRows(
        series, cycles, factors, settledRows, outliers, data, noiseSwells, found);
  }
}
