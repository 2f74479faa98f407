package org.changebound.study.schedule;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.changebound.study.result.PointState;
import org.changebound.study.spec.Study;
import org.changebound.study.trial.Pace;
import org.changebound.study.trial.StoppingRule;
import org.changebound.study.trial.Track;
import org.changebound.study.trial.TrialPlan;
import org.changebound.study.trial.TrialProgress;
import org.changebound.study.trial.answer.KeptAnswers;
import org.changebound.study.trial.measure.WeightedMean;

/**
 * The work that the trials have left. Each estimator has a price of its own, since they start and
 * stop apart. So has what a job's estimators share: drawing a series, its posterior, and the
 * measures.
 */
final class TrialForecast {
  private static final int SHARED = -1;
  // While a precision cannot tell, at least so many times the trials so far are expected.
  private static final double UNTOLD_GROWTH = 3;
  // Until a point has had so much time, its few tasks say less than the latest of all points.
  private static final double TELLING_SECONDS = 0.4;
  // A user's calls may differ widely in their time, so the mean of fewer timings is raised.
  private static final int FEWEST_TIMINGS = 3;
  // The timings of about so many seconds settle a price.
  private static final double SETTLING_SECONDS = 1.5;

  /** An estimator's index or {@link #SHARED}, in the jobs of one pace. */
  private record Part(Pace pace, int estimator) {}

  /** A number of trials, with the ends of its range. */
  private record Trials(double least, double likely, double most) {
    static final Trials NONE = new Trials(0, 0, 0);

    Trials max(Trials other) {
      return new Trials(
          Math.max(least, other.least), Math.max(likely, other.likely), Math.max(most, other.most));
    }

    Trials past(double done) {
      return new Trials(
          Math.max(least - done, 0), Math.max(likely - done, 0), Math.max(most - done, 0));
    }
  }

  /**
   * One part's prices over all points, in units of their guessed cost. Each worker's first task
   * pays for starting a program, and so is kept apart.
   */
  private record Pooled(Price first, Price later) {}

  /** One part at one point. */
  private static final class Item {
    final Pooled pooled;
    final double guess;
    final Price own = new Price();
    // The mean time of the estimator's stored calls; NaN if there are none.
    double storedPrice = Double.NaN;
    double doneEarlier;
    Trials left = Trials.NONE;

    Item(Pooled pooled, double guess) {
      this.pooled = pooled;
      this.guess = guess;
    }

    void timed(double seconds, long trials, int workers) {
      if (pooled.first.timings() < workers) {
        pooled.first.add(seconds, guess * (double) trials);
      } else {
        pooled.later.add(seconds, guess * (double) trials);
        own.add(seconds, (double) trials);
      }
    }
  }

  private final Study study;
  private final KeptAnswers answers;
  private final Map<Part, Pooled> prices = new HashMap<>();
  private final List<Map<Part, Item>> items = new ArrayList<>();

  TrialForecast(Study study, List<PointState> stored, KeptAnswers answers) {
    this.study = study;
    this.answers = answers;
    for (int point = 0; point < stored.size(); point++) {
      TrialPlan plan = study.planAt(point);
      Map<Part, Item> own = new HashMap<>();
      for (Track track : plan.tracks()) {
        for (Part part : partsOf(track, plan)) {
          Pooled pooled =
              prices.computeIfAbsent(part, first -> new Pooled(new Price(), new Price()));
          Item item =
              own.computeIfAbsent(part, first -> new Item(pooled, Workload.trialSeconds(plan)));
          item.doneEarlier =
              Math.max(item.doneEarlier, (double) stored.get(point).trials().of(track).trials());
        }
      }
      items.add(own);
    }
  }

  private static List<Part> partsOf(Track track, TrialPlan plan) {
    Pace pace = plan.pace(track);
    return IntStream.concat(
            IntStream.of(SHARED),
            plan.needs(track).filter(index -> !plan.estimators().get(index).readsPosterior()))
        .mapToObj(index -> new Part(pace, index))
        .toList();
  }

  void timed(Job job, Task.Trials task, TaskResult.Tallies result, double seconds, int workers) {
    Map<Part, Item> own = items.get(job.point());
    Pace pace = requireNonNull(job.pace());
    for (var each : result.seconds().entrySet()) {
      requireNonNull(own.get(new Part(pace, each.getKey())))
          .timed(each.getValue(), task.count(), workers);
    }
    requireNonNull(own.get(new Part(pace, SHARED)))
        .timed(result.sharedSeconds(seconds), task.count(), workers);
  }

  void advance(int point, PointState state) {
    TrialPlan plan = study.planAt(point);
    TrialProgress progress = state.trials();
    Map<Part, Item> own = items.get(point);
    own.values().forEach(item -> item.left = Trials.NONE);
    Map<Track, Trials> ends = ends(point, state, plan);
    for (Track track : plan.tracks()) {
      for (Part part : partsOf(track, plan)) {
        Item item = requireNonNull(own.get(part));
        long done = progress.of(track).trials();
        if (part.estimator != SHARED) {
          done = keptUntil(plan, part.estimator, done);
          item.storedPrice =
              progress
                  .of(Track.of(part.estimator))
                  .total()
                  .seconds()
                  .map(WeightedMean::value)
                  .orElse(Double.NaN);
        }
        if (progress.isOpen(track, plan)) {
          item.left = item.left.max(requireNonNull(ends.get(track)).past((double) done));
        }
      }
    }
  }

  private long keptUntil(TrialPlan plan, int estimator, long from) {
    KeptAnswers.Stretch stretch =
        answers.at(new KeptAnswers.Source(plan.estimators().get(estimator), plan.scenario()), from);
    return stretch.kept() ? stretch.end() : from;
  }

  /** The trials at which each track looks like ending. A pair ends as its own method does. */
  private Map<Track, Trials> ends(int point, PointState state, TrialPlan plan) {
    StoppingRule rule = state.stoppingRule(study, point);
    double cap = (double) plan.trials();
    Map<Track, Trials> ends = new HashMap<>();
    for (List<Track> group : plan.stoppingGroups()) {
      Trials end =
          rule == null ? new Trials(cap, cap, cap) : end(group, state.trials(), rule, plan);
      group.forEach(track -> ends.put(track, end));
    }
    for (Track pair : plan.tracks()) {
      double latest = (double) state.trials().end(pair, plan);
      pair.members().stream()
          .filter(member -> plan.pace(member) == plan.pace(pair))
          .map(ends::get)
          .min(Comparator.comparingDouble(Trials::likely))
          .ifPresent(end -> ends.put(pair, end));
      ends.putIfAbsent(pair, new Trials(latest, latest, latest));
    }
    return ends;
  }

  private Trials end(List<Track> group, TrialProgress progress, StoppingRule rule, TrialPlan plan) {
    double done =
        (double) group.stream().mapToLong(track -> progress.of(track).trials()).max().orElseThrow();
    if (group.stream().noneMatch(track -> progress.isOpen(track, plan))) {
      return new Trials(done, done, done);
    }
    double cap = (double) plan.trials();
    double needed = rule.trialsFor(progress, group, plan);
    if (Double.isNaN(needed)) {
      double likely = Math.min(cap, Math.max(Workload.usualTrials(study), UNTOLD_GROWTH * done));
      return new Trials(done, likely, cap);
    }
    double likely = Math.max(needed, done + 1);
    // A spread that is measured on a small part of the trials can be off by half.
    double factor = 1.1 + 0.4 * (1 - done / likely);
    return new Trials(
        Math.min(cap, likely / factor), Math.min(cap, likely), Math.min(cap, likely * factor));
  }

  /** The seconds for a trial; NaN for a user's code until its start is over. */
  private double price(Part part, Item item) {
    if (item.pooled.later.timings() > 0) {
      // One slow task may be another start, as programs come and go.
      boolean telling = item.own.timings() > 1 && item.own.allSeconds() >= TELLING_SECONDS;
      return telling ? item.own.value() : item.pooled.later.value() * item.guess;
    }
    if (part.pace == Pace.UNKNOWN && (part.estimator != SHARED || !study.generators().isEmpty())) {
      return item.storedPrice;
    }
    // The guess is for all built-in estimators together.
    double guess = part.estimator == SHARED ? item.guess : 0;
    return item.pooled.first.timings() > 0 ? item.pooled.first.value() * item.guess : guess;
  }

  CoreSeconds leftAt(int point) {
    CoreSeconds all = CoreSeconds.ZERO;
    for (var each : items.get(point).entrySet()) {
      Trials left = each.getValue().left;
      if (left.most > 0) {
        double price = price(each.getKey(), each.getValue());
        Price timed = each.getValue().pooled.later;
        double settled = timed.allSeconds() / SETTLING_SECONDS;
        double factor = 1.25 + 2 / (1 + settled * settled);
        double raised =
            each.getKey().pace == Pace.UNKNOWN && timed.timings() > 0
                ? price * Math.max(1, FEWEST_TIMINGS / (double) timed.timings())
                : price;
        all =
            all.plus(
                new CoreSeconds(
                    left.least * price / factor,
                    left.likely * raised,
                    left.most * raised * factor));
      }
    }
    return all;
  }

  double trialsLeftAt(int point) {
    double most = 0;
    for (Item item : items.get(point).values()) {
      most = Math.max(most, item.left.likely);
    }
    return most;
  }

  double doneEarlier() {
    double seconds = 0;
    for (Map<Part, Item> point : items) {
      for (var each : point.entrySet()) {
        double price = price(each.getKey(), each.getValue());
        seconds += Double.isNaN(price) ? 0 : each.getValue().doneEarlier * price;
      }
    }
    return seconds;
  }
}
