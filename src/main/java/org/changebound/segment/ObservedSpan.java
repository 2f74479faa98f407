package org.changebound.segment;

import java.util.BitSet;
import java.util.List;
import org.changebound.segment.series.CountSeries;
import org.changebound.segment.summary.ChangeLocation;
import org.changebound.segment.summary.FittedChanges;
import org.changebound.segment.summary.FittedRate;
import org.changebound.segment.summary.RateRange;
import org.changebound.segment.summary.RowPosterior;

/**
 * A series from its first count to its last. Nothing tells of a change in the missing rows outside
 * it, so they would only add their prior odds. It is segmented alone, and the answer then gets the
 * whole series' row numbers.
 *
 * @param skipped the rows before it
 * @param end its last row, counted from 1
 */
record ObservedSpan(CountSeries whole, int skipped, int end) {
  static ObservedSpan of(CountSeries whole) {
    double[] exposure = whole.data().exposure();
    int skipped = 0;
    int end = exposure.length;
    while (end - skipped > 2 && exposure[skipped] == 0) {
      skipped++;
    }
    while (end - skipped > 2 && exposure[end - 1] == 0) {
      end--;
    }
    return new ObservedSpan(whole, skipped, end);
  }

  CountSeries series() {
    return isWhole() ? whole : whole.part(skipped, end);
  }

  SegmentAnswer inWholeSeries(SegmentAnswer answer) {
    if (isWhole()) {
      return answer;
    }
    SegmentAnswer.Model model = answer.model();
    var outliers = new BitSet();
    model.outliers().stream().forEach(row -> outliers.set(skipped + row));
    return new SegmentAnswer(
        whole,
        new SegmentAnswer.Model(
            model.prior(),
            model.noise(),
            model.tau(),
            model.background(),
            model.isPlain(),
            model.cycles(),
            outliers),
        shifted(answer.fit()),
        answer.rival(),
        answer.ordered(),
        answer.isNumberGiven(),
        answer.method(),
        answer.warnings());
  }

  private boolean isWhole() {
    return end - skipped == whole.data().rows();
  }

  private FittedChanges shifted(FittedChanges fit) {
    double[] byRow = new double[whole.data().rows()];
    System.arraycopy(fit.rows().changeProbability(), 0, byRow, skipped, end - skipped);
    List<FittedChanges.Change> changes =
        fit.changes().stream()
            .map(
                each ->
                    new FittedChanges.Change(
                        shifted(each.place()),
                        each.real(),
                        each.moved(),
                        each.factor(),
                        each.lasting()))
            .toList();
    List<FittedChanges.Episode> episodes =
        fit.episodes().stream()
            .map(
                each ->
                    new FittedChanges.Episode(
                        skipped + each.firstRow(),
                        skipped + each.lastRow(),
                        each.real(),
                        each.factor()))
            .toList();
    RateRange range = fit.range();
    ChangeLocation runnerUp = fit.runnerUp();
    return new FittedChanges(
        changes,
        fit.segments().stream().map(this::shifted).toList(),
        episodes,
        new RowPosterior(byRow, fit.rows().numberOfChanges(), fit.rows().exact()),
        row -> at(fit.course(), row),
        range == null ? null : new RateRange(shifted(range.lowest()), shifted(range.highest())),
        runnerUp == null ? null : shifted(runnerUp));
  }

  /** A row outside the span has the nearest fitted rate, without cycles. */
  private FittedRate.Point at(FittedRate course, int row) {
    int nearest = Math.max(skipped, Math.min(end - 1, row));
    FittedRate.Point point = course.at(nearest - skipped);
    double cycle = point.cycle();
    return row == nearest
        ? point
        : new FittedRate.Point(
            point.rate() / cycle, point.low() / cycle, point.high() / cycle, point.background(), 1);
  }

  /** The segments still hold every row between them. */
  private FittedChanges.Segment shifted(FittedChanges.Segment segment) {
    int last = skipped + segment.lastRow();
    return new FittedChanges.Segment(
        segment.firstRow() == 1 ? 1 : skipped + segment.firstRow(),
        last == end ? whole.data().rows() : last,
        segment.rate(),
        segment.low(),
        segment.high());
  }

  private ChangeLocation shifted(ChangeLocation place) {
    return new ChangeLocation(
        skipped + place.lastRow(),
        place.probability(),
        skipped + place.meanRow(),
        skipped + place.low(),
        skipped + place.high());
  }

  private RateRange.Extreme shifted(RateRange.Extreme at) {
    return new RateRange.Extreme(skipped + at.row(), at.rate(), at.low(), at.high());
  }
}
