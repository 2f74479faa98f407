package org.changebound.segment;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleConsumer;
import org.changebound.base.InputException;
import org.changebound.base.Text;
import org.changebound.series.CountSeries;
import org.changebound.series.Observations;
import org.changebound.table.Timeline;
import org.jspecify.annotations.Nullable;

/**
 * A series' segmentation under the user's request, with the prior that was used and all caveats.
 *
 * @param runnerUp where a single change would be, if the answer is that there is none
 */
public record SegmentAnswer(
    CountSeries series,
    SegmentPrior prior,
    Segmentation posterior,
    Segmentation.@Nullable Change runnerUp,
    List<String> warnings) {

  public static SegmentAnswer of(
      CountSeries series, SegmentRequest request, @Nullable Double scale, DoubleConsumer progress) {
    Observations data = series.data();
    PoissonCheck check = PoissonCheck.of(data);
    double measured = Double.parseDouble(Text.rounded(check.dispersion(), 2));
    double dispersion =
        Objects.requireNonNullElse(request.dispersion(), request.leavesModelOpen() ? measured : 1);
    // A prior whose mean is the series' own, and by default whose spread is as large.
    double alpha = Objects.requireNonNullElse(request.alpha(), 1.0);
    double beta =
        Objects.requireNonNullElse(
            request.beta(), alpha * data.totalExposure() / (double) Math.max(data.totalCount(), 1));
    var prior = new SegmentPrior(alpha, beta, request.tau(), dispersion);

    int room = prior.room(data.rows());
    int most =
        Objects.requireNonNullElse(
            request.changes(), Math.max(1, Math.min(request.maxChanges(), room)));
    refuseImpossible(data.rows(), most, prior);
    Segmentation posterior =
        Segmenter.segment(data, prior, request.changes() == null ? 0 : most, most, progress);

    List<String> warnings = new ArrayList<>(series.notes());
    if (check.commonFactor() > 1) {
      warnings.add(
          ("Every count is a multiple of %s, so they share a common factor and may be rates. Taken as counts, they overstate the"
                  + " evidence %1$s-fold: false changes appear and intervals are too narrow. To correct that, use --scale %s.")
              .formatted(
                  check.commonFactor(),
                  Timeline.number(
                      Objects.requireNonNullElse(scale, 1.0) / (double) check.commonFactor())));
    }
    if (measured > 1 && request.dispersion() == null) {
      warnings.add(dispersionWarning(Text.exact(measured), request.leavesModelOpen()));
    }
    if (request.changes() == null
        && posterior.changes().size() == most
        && (most < room || request.tau() != null)) {
      warnings.add(
          "The answer is the largest number of changes tried (%s), so there may be more. %s"
              .formatted(
                  most,
                  most < room
                      ? "Raise --max-changes; a rate that drifts also looks like this."
                      : "Lower --tau to make room."));
    }
    boolean inferredNone = request.changes() == null && posterior.changes().isEmpty();
    Segmentation.Change runnerUp =
        inferredNone ? Segmenter.segment(data, prior, 1, 1, done -> {}).changes().get(0) : null;
    return new SegmentAnswer(series, prior, posterior, runnerUp, warnings);
  }

  private static String dispersionWarning(String measured, boolean corrected) {
    return "The counts are overdispersed: their variance is about "
        + measured
        + " times their mean, too much for Poisson."
        + " Left uncorrected, that invents changes and makes intervals too narrow. "
        + (corrected
            ? "This answer is corrected for it, as with --dispersion "
                + measured
                + "; for the plain Poisson answer, use --dispersion 1."
            : "To correct this answer, add --dispersion " + measured + ".");
  }

  private static void refuseImpossible(int rows, int changes, SegmentPrior prior) {
    if (changes > prior.room(rows)) {
      throw new InputException(
          prior.tau() == null
              ? "--changes must be under the number of rows, %s, but is %s."
                  .formatted(rows, changes)
              : "--tau times the number of changes must be under the number of rows, %s. Lower --tau to %s or less."
                  .formatted(rows, (rows - 1) / changes));
    }
    int limit = Segmenter.MAX_ROWS_FOR_SEVERAL_CHANGES;
    if (changes > 1 && rows > limit) {
      throw new InputException(
          "%s rows are past the limit of %s for more than one change. Use wider bins (%s times as wide, with --bin), or --changes 1."
              .formatted(Text.grouped(rows), Text.grouped(limit), (rows + 9_999) / 10_000));
    }
  }
}
