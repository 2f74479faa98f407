package org.changebound.study.schedule;

import java.util.ArrayList;
import java.util.List;
import org.changebound.base.Identity;
import org.changebound.study.result.Forecast;
import org.changebound.study.result.PointPace;
import org.changebound.study.result.PointState;
import org.changebound.study.spec.Study;
import org.changebound.study.trial.answer.KeptAnswers;

/**
 * Tells how far a run has come, as the time that it has had over that plus the time that it still
 * needs. Work that an earlier process stored counts at the present prices. It reads no clock.
 */
public final class Forecaster {
  // Starting the JVM and opening the directory, before the engine's clock starts.
  private static final double OPENING_SECONDS = 0.7;
  // Writing the results and drawing the figure.
  private static final double CLOSING_SECONDS = 0.5;
  private static final double CLOSING_SECONDS_PER_POINT = 0.002;
  private static final double MOST_DONE = 0.99;

  /** A task that a worker has held for so long. */
  public record Running(Ticket ticket, double seconds) {}

  private final BoundForecast bounds;
  private final TrialForecast trials;
  private final Price busyShare = new Price();
  private List<PointState> seen = List.of();
  private List<PointPace> paces = List.of();
  // Seconds times workers: those that have led to results, and those since the last result.
  private double spent;
  private double spentSince;
  private boolean hasNewResult;
  private double workDone;
  private int lastWorkers = 1;

  public Forecaster(Study study, List<PointState> stored, KeptAnswers answers) {
    bounds = new BoundForecast(study, stored);
    trials = new TrialForecast(study, stored, answers);
  }

  public void timed(Ticket ticket, TaskResult result, double seconds) {
    if (ticket.task() instanceof Task.BoundPart part) {
      bounds.timed(ticket.job().point(), part, seconds);
    } else if (result instanceof TaskResult.Tallies tallies) {
      trials.timed(ticket.job(), (Task.Trials) ticket.task(), tallies, seconds, lastWorkers);
    }
    hasNewResult = true;
  }

  /** Looks at the run again, after an interval of so many seconds. */
  public Forecast update(
      List<PointState> points, List<Running> running, int workers, double interval) {
    advanceTo(points);
    if (workers > 0) {
      spend(running, workers, interval);
    }
    CoreSeconds left = bounds.left();
    List<PointPace> byPoint = new ArrayList<>();
    for (int point = 0; point < points.size(); point++) {
      CoreSeconds own = trials.leftAt(point);
      left = left.plus(own);
      byPoint.add(new PointPace(trials.trialsLeftAt(point), own.likely(), bounds.leftAt(point)));
    }
    paces = byPoint;
    return forecast(left, workers);
  }

  private void spend(List<Running> running, int workers, double interval) {
    lastWorkers = workers;
    bounds.tick(running, interval);
    busyShare.add(running.size() * interval, workers * interval);
    spentSince += workers * interval;
    // Waiting for a user's code that hangs is no progress.
    if (hasNewResult
        || running.stream().anyMatch(each -> each.ticket.task() instanceof Task.BoundPart)) {
      spent += spentSince;
      spentSince = 0;
      hasNewResult = false;
    }
  }

  private Forecast forecast(CoreSeconds left, int workers) {
    double stored = bounds.doneEarlier() + trials.doneEarlier();
    if (workers == 0 || Double.isNaN(left.likely())) {
      return new Forecast(shareDone(stored, left), Double.NaN, Double.NaN, Double.NaN);
    }
    double busy = Math.max(1, workers * busyShare.valueNearOne(0.25 * workers));
    double working = Math.max(left.likely() / busy, bounds.longestSecondsLeft());
    double closing = CLOSING_SECONDS + CLOSING_SECONDS_PER_POINT * seen.size();
    double past = OPENING_SECONDS + (spent + stored) / workers;
    // It never falls, so it must not rise on guesses alone.
    if (spent > 0) {
      workDone = Math.max(workDone, Math.min(past / (past + working + closing), MOST_DONE));
    }
    double perCoreSecond = working == 0 ? 0 : working / left.likely();
    return new Forecast(
        shareDone(stored, left),
        working + closing,
        left.least() * perCoreSecond + closing / 2,
        left.most() * perCoreSecond + closing * 2);
  }

  /** Until this process has worked, the stored work's share at guessed prices stands in. */
  private double shareDone(double stored, CoreSeconds left) {
    return workDone > 0 || stored == 0
        ? workDone
        : Math.min(stored / (stored + left.likely()), MOST_DONE);
  }

  /** As of the last update. */
  public List<PointPace> paces() {
    return paces;
  }

  private void advanceTo(List<PointState> points) {
    for (int point = 0; point < points.size(); point++) {
      if (seen.isEmpty() || Identity.isReplaced(seen.get(point), points.get(point))) {
        bounds.advance(point, points.get(point));
        trials.advance(point, points.get(point));
      }
    }
    seen = points;
  }
}
