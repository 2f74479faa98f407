package org.changebound.study.report;

import java.util.ArrayList;
import java.util.List;
import org.changebound.study.estimator.EstimatorSpec;
import org.changebound.study.result.MeasuredPoint;
import org.changebound.study.spec.Study;
import org.changebound.study.trial.TrialPlan;
import org.changebound.study.trial.measure.ChangeMeasure;

/** What a reader must know of a point's measures. Each note is given only where it applies. */
final class MeasureNotes {
  private MeasureNotes() {}

  /** The notes of several points are the same texts where they say the same. */
  static List<String> of(MeasuredPoint point) {
    Study study = point.study();
    TrialPlan plan = study.planAt(point.point());
    List<String> names = study.measures().names();
    List<String> notes = new ArrayList<>();
    notes.add("± reaches the farther end of the 95% interval.");
    long untold = study.estimators().stream().filter(spec -> !spec.toldCount()).count();
    if (study.estimators().size() > 1) {
      notes.add(
          "* marks the best estimator in each column of a group"
              + (untold > 1 && untold < study.estimators().size()
                  ? ", and ° the best without †."
                  : "."));
    }
    if (plan.hasBest() || study.estimators().stream().anyMatch(EstimatorSpec::toldCount)) {
      notes.add(Captions.TOLD);
    }
    if (names.contains("hits") || names.contains("f1")) {
      notes.add(Captions.margin(study));
    }
    boolean byChange =
        study.measures().measures().stream().anyMatch(ChangeMeasure.class::isInstance);
    int changes = byChange ? point.changes() : 0;
    if (point.values().stream().anyMatch(point::isConditional)) {
      notes.add(
          study.measures().countsFailures()
              ? "A percentage is the share of the trials that a value rests on: none takes those that failed, and bias, mae and rmse take only those with the right number of changes. The rest are often the easy ones, so such a value has no ratio to a floor."
              : "A percentage is the share of the trials that a value rests on: bias, mae and rmse take only those with the right number of changes. Those are often the easy ones, so such a value has no ratio to a floor.");
    }
    if (study.reference().isPresent()) {
      notes.add(
          "Beside a difference, ± reaches the end that faces 0. A word marks a clear difference, whose interval leaves out 0. Of differences that are truly 0, one in twenty gets a word too.");
    }
    if (names.isEmpty() && study.reference().isEmpty() && !study.measures().countsFailures()) {
      notes.add(
          "For more, name measures in the study, as in: measures = [right-count, hits, f1, rmse]");
    }
    if (plan.hasBest()) {
      notes.add(
          "%s is the least error and the most hits that a method which reports K changes can expect%s, and /best is the ratio to it."
              .formatted(
                  study.bestName(), study.hasModel() ? "" : ", even if it is told the rates"));
      if (changes > 1 && names.contains("hits")) {
        notes.add(
            "Its hits are those of the k-th reported change on the k-th true one. Any reported change can score a hit, so a method may get more.");
      }
    } else if (changes > 0
        && !names.isEmpty()
        && study.measures().measures().stream()
            .anyMatch(ChangeMeasure.WithBest.class::isInstance)) {
      notes.add("No floor is shown where " + plan.scenario().whyNoBest().orElseThrow() + ".");
    }
    if (changes > MeasureTable.MOST_CHANGES) {
      notes.add(
          "Only the first "
              + MeasureTable.MOST_CHANGES
              + " changes are shown; measures.csv has all.");
    }
    return notes;
  }
}
