package org.changebound.segment;

import java.util.Objects;
import org.changebound.base.Caller;
import org.changebound.base.Setting;
import org.changebound.segment.background.Background;
import org.changebound.segment.background.Backgrounds;
import org.changebound.segment.fit.SegmentRequest;
import org.changebound.segment.series.CountSeries;
import org.changebound.text.Text;

/** What can be asked of a series. */
record RequestLimits(CountSeries series, SegmentRequest request, Caller caller) {
  private static final int MAX_ORDERED_ROWS = 100_000;
  private static final int USUAL_MOST_UNDER_TAU = 10;

  /** The most changes that fit. */
  int room() {
    Integer tau = request.tau();
    return tau == null ? rows() / request.shortest() - 1 : (rows() - 1) / tau;
  }

  int mostOrdered() {
    int tried =
        Math.min(
            Segmenter.MAX_GIVEN_CHANGES,
            Objects.requireNonNullElse(request.maxChanges(), USUAL_MOST_UNDER_TAU));
    return Objects.requireNonNullElse(request.changes(), Math.max(1, Math.min(tried, room())));
  }

  void refuseImpossible() {
    refuseForExactPosterior();
    if (request.shortest() > rows()) {
      throw caller.fault(
          "%s must be at most the number of rows, %s, but is %s.",
          Setting.MIN_LENGTH, rows(), request.shortest());
    }
    refuseTooManyChanges();
    for (double period : request.between().periods()) {
      if (series.rowsAreEvents()) {
        throw caller.fault(
            "%s counts rows, but these are events. Add %s, and give the period in bins.",
            Setting.PERIOD, Setting.BIN);
      }
      if (2 * period > rows()) {
        throw caller.fault(
            "%s must fit twice into the %s, but is %s. Lower it, or drop it.",
            Setting.PERIOD, Text.count(rows(), "row"), Text.brief(period));
      }
    }
  }

  private void refuseForExactPosterior() {
    Background background = request.between().background();
    if (request.ordersChanges()
        && (request.shortest() > 1
            || (background != null && !background.equals(Backgrounds.FLAT)))) {
      throw caller.fault(
          "the exact posterior has flat segments of any length, so it cannot have %s. Drop that, or drop %s.",
          background == null || request.shortest() > 1
              ? Setting.MIN_LENGTH.on()
              : Setting.BACKGROUND.of(background.name()),
          request.tau() == null
              ? caller.say("%s and %s", Setting.ALPHA, Setting.BETA)
              : caller.say("%s", Setting.TAU));
    }
  }

  private void refuseTooManyChanges() {
    int rows = rows();
    int changes = mostOrdered();
    if (changes > room() && request.tau() != null) {
      throw caller.fault(
          "%1$s times the number of changes must be under the number of rows, %2$s. Lower %1$s to %3$s or less.",
          Setting.TAU, rows, (rows - 1) / changes);
    }
    if (changes > room() && request.changes() != null) {
      throw request.shortest() == 1
          ? caller.fault(
              "%s must be under the number of rows, %s, but is %s.", Setting.CHANGES, rows, changes)
          : caller.fault(
              "%s rows have room for %s with %s. Lower %s or %s.",
              Text.grouped(rows),
              Text.count(room(), "change"),
              Setting.MIN_LENGTH.of(request.shortest()),
              Setting.CHANGES,
              Setting.MIN_LENGTH);
    }
    if (request.ordersChanges() && changes > 1 && rows > MAX_ORDERED_ROWS) {
      throw caller.fault(
          "%s rows are past the limit of %s for the exact posterior of more than one change. Drop %s, %s and %s, or use wider bins (%s times as wide, with %s).",
          Text.grouped(rows),
          Text.grouped(MAX_ORDERED_ROWS),
          Setting.ALPHA,
          Setting.BETA,
          Setting.TAU,
          (rows + 9_999) / 10_000,
          Setting.BIN);
    }
  }

  private int rows() {
    return series.data().rows();
  }
}
