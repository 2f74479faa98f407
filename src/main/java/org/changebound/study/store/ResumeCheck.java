package org.changebound.study.store;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.changebound.base.Caller;
import org.changebound.base.Setting;
import org.changebound.study.estimator.EstimatorSpec;
import org.changebound.study.estimator.Fingerprint;
import org.changebound.study.spec.Study;
import org.changebound.study.trial.Track;

/** Refuses a run whose trials could not be added to those that a directory holds. */
record ResumeCheck(Path path, RunDocuments stored, RunRequest request, Caller caller) {
  /**
   * Returns the owners whose stored work must go: those to redo, and changed code without trials.
   */
  Set<String> outdatedOwners() {
    Optional<String> difference = request.study().differenceFrom(stored.study().toStudy());
    if (difference.isPresent()) {
      throw caller.fault(
          "%s holds another study: %s. Trials and points can be added, and estimators, measures and bounds changed; for anything else choose a new %s.",
          path, difference.get(), Setting.OUT);
    }
    Optional<String> otherSeries =
        stored.codeOfSeries().flatMap(request.code().series()::differenceFrom);
    if (otherSeries.isPresent()) {
      throw caller.fault(
          "%s holds trials from other code: %s. Adding to them would blend the two. Restore that code, or choose a new %s.",
          path, otherSeries.get(), Setting.OUT);
    }
    Set<String> outdated = new TreeSet<>(request.redo());
    Set<String> withTrials = stored.ownersOfTrials();
    Map<String, String> refused = new LinkedHashMap<>();
    for (EstimatorSpec spec : request.study().estimators()) {
      Fingerprint code = requireNonNull(request.code().estimators().get(spec.owner()));
      Optional<String> change = stored.codeOf(spec.owner()).flatMap(code::differenceFrom);
      if (change.isPresent() && outdated.add(spec.owner()) && withTrials.contains(spec.owner())) {
        refused.put(spec.name(), change.get());
      }
    }
    if (!refused.isEmpty()) {
      throw caller.fault(
          "%s holds trials from other code: %s. Adding to them would blend the two. To replace the results of %s and keep the rest, add %s. Or else restore that code, or choose a new %s.",
          path,
          String.join(", and ", refused.values()),
          String.join(" and ", refused.keySet()),
          redoing(refused.keySet()),
          Setting.OUT);
    }
    return outdated;
  }

  /** A study that stops at a failure cannot take over trials that have gone past one. */
  void requireNoCountedFailures(StoredRun resumed) {
    Study study = request.study();
    Set<String> failed = new LinkedHashSet<>();
    for (int index = 0;
        index < study.estimators().size() && !study.measures().countsFailures();
        index++) {
      Track track = Track.of(index);
      if (resumed.points().stream()
          .anyMatch(point -> point.trials().of(track).total().failed().trials() > 0)) {
        failed.add(study.estimators().get(index).name());
      }
    }
    if (!failed.isEmpty()) {
      throw caller.fault(
          "%s holds failed trials of %s, which were counted. To go on counting, add %s. To run those trials again, add %s.",
          path, String.join(" and ", failed), Setting.SET.of("on-failure=count"), redoing(failed));
    }
  }

  /** What is being redone already must be named again. */
  private String redoing(Set<String> names) {
    return caller.spellAll(
        request.study().estimators().stream()
            .filter(spec -> names.contains(spec.name()) || request.redo().contains(spec.owner()))
            .map(spec -> Setting.REDO.of(spec.name()))
            .distinct()
            .toList());
  }
}
