package org.changebound.segment;

import java.util.Objects;
import org.changebound.base.InputException;
import org.changebound.base.Text;
import org.changebound.segment.background.Background;
import org.changebound.segment.background.Backgrounds;
import org.changebound.segment.fit.SegmentRequest;
import org.changebound.series.CountSeries;

/** What can be asked of a series. */
record RequestLimits(CountSeries series, SegmentRequest request) {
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
      throw new InputException(
          "--min-length must be at most the number of rows, %s, but is %s."
              .formatted(rows(), request.shortest()));
    }
    refuseTooManyChanges();
    for (double period : request.between().periods()) {
      if (series.rowsAreEvents()) {
        throw new InputException(
            "--period counts rows, but these are events. Add --bin, and give the period in bins.");
      }
      if (2 * period > rows()) {
        throw new InputException(
            "--period must fit twice into the %s, but is %s. Lower it, or drop it."
                .formatted(Text.count(rows(), "row"), Text.brief(period)));
      }
    }
  }

  private void refuseForExactPosterior() {
    Background background = request.between().background();
    if (request.ordersChanges()
        && (request.shortest() > 1
            || (background != null && !background.equals(Backgrounds.FLAT)))) {
      throw new InputException(
          "the exact posterior has flat segments of any length, so it cannot have %s. Drop that, or drop %s."
              .formatted(
                  background == null || request.shortest() > 1
                      ? "--min-length"
                      : "--background " + background.name(),
                  request.tau() == null ? "--alpha and --beta" : "--tau"));
    }
  }

  private void refuseTooManyChanges() {
    int rows = rows();
    int changes = mostOrdered();
    if (changes > room() && request.tau() != null) {
      throw new InputException(
          "--tau times the number of changes must be under the number of rows, %s. Lower --tau to %s or less."
              .formatted(rows, (rows - 1) / changes));
    }
    if (changes > room() && request.changes() != null) {
      throw new InputException(
          request.shortest() == 1
              ? "--changes must be under the number of rows, %s, but is %s."
                  .formatted(rows, changes)
              : "%s rows have room for %s with --min-length %s. Lower --changes or --min-length."
                  .formatted(Text.grouped(rows), Text.count(room(), "change"), request.shortest()));
    }
    if (request.ordersChanges() && changes > 1 && rows > MAX_ORDERED_ROWS) {
      throw new InputException(
          "%s rows are past the limit of %s for the exact posterior of more than one change. Drop --alpha, --beta and --tau, or use wider bins (%s times as wide, with --bin)."
              .formatted(
                  Text.grouped(rows), Text.grouped(MAX_ORDERED_ROWS), (rows + 9_999) / 10_000));
    }
  }

  private int rows() {
    return series.data().rows();
  }
}
