package org.changebound.study.result;

import java.util.ArrayList;
import java.util.List;
import org.changebound.study.spec.Study;
import org.changebound.study.trial.Tally;
import org.changebound.text.Text;

/** Warns of estimates beside a model that cannot be true, and are scored all the same. */
public final class ImpossibleAnswers {
  private ImpossibleAnswers() {}

  public static List<String> warnings(Snapshot run) {
    return warnings(
        run.study(), run.points().stream().map(point -> point.trials().total()).toList());
  }

  /** A sentence for each estimator that gave any. */
  public static List<String> warnings(Study study, List<Tally> tallies) {
    List<String> warnings = new ArrayList<>();
    for (int i = 0; i < study.estimators().size(); i++) {
      int estimator = i;
      long count = tallies.stream().mapToLong(tally -> tally.means().impossible(estimator)).sum();
      if (count > 0) {
        warnings.add(
            "The estimator %s gave a change outside the series, or a negative rate, on %s. Those answers are scored as they are."
                .formatted(study.estimators().get(i).title(), Text.count(count, "trial")));
      }
    }
    return warnings;
  }
}
