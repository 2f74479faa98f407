package org.changebound.study.result;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.changebound.study.estimator.EstimatorSpec;
import org.changebound.study.spec.Study;
import org.changebound.study.trial.Track;
import org.changebound.study.trial.TrialPlan;
import org.changebound.study.trial.TrialProgress;
import org.changebound.study.trial.answer.KeptAnswers;
import org.changebound.text.Text;

/** What a run finds of its estimators' work when it starts, in words. */
public final class StoredWork {
  private StoredWork() {}

  /** Nothing for a run that is new, or that simply goes on. */
  public static List<String> describe(Snapshot previous, Snapshot start, KeptAnswers answers) {
    Map<List<String>, Long> answered = answered(previous);
    Study study = start.study();
    List<String> finished = new ArrayList<>();
    List<String> sentences = new ArrayList<>();
    for (int index = 0; index < study.estimators().size(); index++) {
      EstimatorSpec spec = study.estimators().get(index);
      long kept = 0;
      long again = 0;
      boolean needed = false;
      for (int point = 0; point < start.points().size(); point++) {
        TrialProgress progress = start.points().get(point).trials();
        long from = firstNeeded(study.planAt(point), progress, index);
        var source = new KeptAnswers.Source(spec, study.scenario(point));
        long had =
            Math.max(
                Math.max(from, progress.of(Track.of(index)).trials()),
                answered.getOrDefault(List.of(spec.identity(), study.scenario(point).key()), 0L));
        kept += kept(answers, source, from, study.trials());
        again += had - from - kept(answers, source, from, had);
        needed |= from < study.trials();
      }
      if (!needed) {
        finished.add(spec.title());
      } else if (!spec.builtIn() && kept > 0) {
        sentences.add(
            "%s has %s, which it is not asked for again."
                .formatted(spec.title(), Text.count(kept, "kept answer")));
      }
      if (!spec.builtIn() && again > 0) {
        sentences.add(
            "%s is asked again on %s, whose answers are not kept."
                .formatted(spec.title(), Text.count(again, "trial")));
      }
    }
    if (!finished.isEmpty() && finished.size() < study.estimators().size()) {
      sentences.add(0, "Finished already: " + Text.few(finished, title -> title) + ".");
    }
    return sentences;
  }

  /** The trials that each estimator had on each scenario, perhaps for other measures. */
  private static Map<List<String>, Long> answered(Snapshot run) {
    Map<List<String>, Long> trials = new HashMap<>();
    for (int point = 0; point < run.points().size(); point++) {
      for (int index = 0; index < run.study().estimators().size(); index++) {
        trials.put(
            List.of(
                run.study().estimators().get(index).identity(), run.study().scenario(point).key()),
            run.points().get(point).trials().of(Track.of(index)).trials());
      }
    }
    return trials;
  }

  /** The first trial on which some track needs an estimator's answer. */
  private static long firstNeeded(TrialPlan plan, TrialProgress progress, int estimator) {
    return progress.tracks().keySet().stream()
        .filter(
            track ->
                plan.needs(track).anyMatch(index -> index == estimator)
                    && progress.isOpen(track, plan))
        .mapToLong(track -> progress.of(track).trials())
        .min()
        .orElse(plan.trials());
  }

  private static long kept(KeptAnswers answers, KeptAnswers.Source source, long from, long to) {
    long kept = 0;
    for (long next = from; next < to; ) {
      KeptAnswers.Stretch stretch = answers.at(source, next);
      long end = Math.min(stretch.end(), to);
      kept += stretch.kept() ? end - next : 0;
      next = end;
    }
    return kept;
  }
}
