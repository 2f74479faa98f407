package org.changebound.study.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.changebound.study.estimator.EstimatorSpec;
import org.changebound.study.result.Snapshot;
import org.changebound.study.trial.Tally;
import org.changebound.study.trial.TrackSums;
import org.changebound.study.trial.answer.Reasons;

/**
 * The trials of one point on which an estimator failed, or was tried again, as JSON.
 *
 * @param share their number over that of all its trials there
 * @param reasons the commonest first
 */
record TroubleEntry(
    int point,
    String method,
    Map<String, Object> options,
    long trials,
    double share,
    List<Reason> reasons) {
  private static final int MOST_REASONS = 10;

  record Reason(String reason, long trials, long firstTrial) {}

  static List<TroubleEntry> all(Snapshot run, Function<TrackSums, Reasons> which) {
    List<TroubleEntry> entries = new ArrayList<>();
    for (int point = 0; point < run.points().size(); point++) {
      Tally tally = run.points().get(point).trials().total();
      for (int estimator = 0; estimator < run.study().estimators().size(); estimator++) {
        Reasons found = which.apply(tally.of(estimator));
        EstimatorSpec spec = run.study().estimators().get(estimator);
        if (found.trials() > 0) {
          double share = (double) found.trials() / (double) tally.of(estimator).trials();
          entries.add(
              new TroubleEntry(
                  point, spec.label(), spec.options(), found.trials(), share, commonest(found)));
        }
      }
    }
    return entries;
  }

  private static List<Reason> commonest(Reasons found) {
    return found.kinds().stream()
        .sorted(Comparator.comparingLong(Reasons.Kind::trials).reversed())
        .limit(MOST_REASONS)
        .map(kind -> new Reason(kind.example(), kind.trials(), kind.firstTrial()))
        .toList();
  }
}
