package org.changebound.study.bound;

import static org.changebound.study.bound.RangeModels.logUniform;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.changebound.base.Caller;
import org.changebound.base.InputException;
import org.changebound.cli.Outcome;
import org.changebound.plan.PlannedMeasurement;
import org.changebound.text.Json;

/** Asks plan one seeded question from all over its limits, and lists what is wrong. */
final class PlanRangeCheck {
  private static final double MOST_COUNTS = 1e15;
  // The manual gives the least RMSE to 0.5%, or to 2% with bins.
  private static final double ALLOWED = 0.005;
  private static final double ALLOWED_WITH_BINS = 0.02;

  private final PlannedMeasurement measurement;
  private final long seed;
  private final List<String> faults = new ArrayList<>();

  private PlanRangeCheck(PlannedMeasurement measurement, long seed) {
    this.measurement = measurement;
    this.seed = seed;
  }

  static PlanRangeCheck draw(long seed, int number) {
    var random = new SplittableRandom(new SplittableRandom(seed).nextLong() + number);
    while (true) {
      try {
        return new PlanRangeCheck(measurement(random), random.nextLong());
      } catch (InputException pastALimit) {
        // The limits bind the values together, so the simplest way to keep them is to draw again.
      }
    }
  }

  private static PlannedMeasurement measurement(SplittableRandom random) {
    double duration =
        random.nextBoolean() ? logUniform(random, 1e-30, 1e30) : logUniform(random, 1, 1e5);
    double counts =
        random.nextBoolean() ? logUniform(random, 1e-12, MOST_COUNTS) : logUniform(random, 1, 1e6);
    double high = counts / duration;
    double low =
        switch (random.nextInt(12)) {
          case 0 -> 0;
          case 1 -> random.nextBoolean() ? high : Math.nextDown(high);
          case 2, 3 -> high * logUniform(random, 1e-30, 1);
          case 4, 5 -> high * (1 - logUniform(random, 1e-12, 1));
          // A step that is neither hidden nor obvious.
          case 6, 7, 8 -> high / (1 + logUniform(random, 1, 100) / Math.sqrt(counts));
          default -> high * random.nextDouble();
        };
    Double bin =
        random.nextBoolean()
            ? null
            : duration * logUniform(random, random.nextBoolean() ? 1e-12 : 1e-3, 1 / 3.0);
    Double within =
        random.nextBoolean()
            ? null
            : duration * logUniform(random, random.nextBoolean() ? 1e-12 : 1e-3, 1);
    return random.nextBoolean()
        ? new PlannedMeasurement(low, high, duration, bin, within)
        : new PlannedMeasurement(high, low, duration, bin, within);
  }

  String command() {
    return command(measurement);
  }

  private static String command(PlannedMeasurement asked) {
    return "plan --rates %s,%s --duration %s"
            .formatted(asked.before(), asked.after(), asked.duration())
        + (asked.bin() == null ? "" : " --bin " + asked.bin())
        + (asked.within() == null ? "" : " --within " + asked.within());
  }

  List<String> faults() throws IOException {
    Outcome outcome = Outcome.of(command(), "--json");
    for (Outcome each : List.of(outcome, Outcome.of(command()))) {
      if (each.code() != 0 || each.out().contains("NaN") || each.out().contains("Infinity")) {
        return List.of("exit code " + each.code() + ": " + each.err() + each.out());
      }
    }
    JsonNode answer = Json.MAPPER.readTree(outcome.out());
    double allowed = measurement.bin() == null ? ALLOWED : ALLOWED_WITH_BINS;
    double guess = measurement.duration() / Math.sqrt(12);
    for (String field : List.of("floorRmse", "unbinnedRmse", "anywhereRmse")) {
      double rmse = answer.get(field).asDouble();
      if (!(rmse >= 0 && rmse <= guess * (1 + allowed))) {
        faults.add("%s is %s, and a blind guess has %s".formatted(field, rmse, guess));
      }
    }
    // A last, partial bin is left out, and a shorter window has a smaller error.
    double watched = 1 - measurement.unwatched() / measurement.duration();
    if (answer.get("anywhereRmse").asDouble()
        < answer.get("unbinnedRmse").asDouble() * watched * (1 - allowed)) {
      faults.add("bins lower the error: " + answer);
    }
    checkAgainstSimulation(answer.get("floorRmse").asDouble());
    if (answer.get("factor").asDouble() > 0) {
      checkFactor(answer.get("factor").asDouble(), allowed);
    }
    return faults;
  }

  private void checkAgainstSimulation(double floorRmse) {
    var simulation = new ToldRatesSimulation(measurement);
    SummaryStatistics variances = simulation.posteriorVariances(seed);
    double standardError = variances.getStandardDeviation() / Math.sqrt((double) variances.getN());
    double most = Math.sqrt(variances.getMean() + 4 * standardError + simulation.unseenError());
    if (floorRmse > most * (1 + ALLOWED)) {
      faults.add(
          "floorRmse is %s, over the posterior mean's %s"
              .formatted(floorRmse, Math.sqrt(variances.getMean())));
    }
  }

  /** Both rates times the factor must give the wanted RMSE, where they are within the limits. */
  private void checkFactor(double factor, double allowed) throws IOException {
    PlannedMeasurement scaled;
    try {
      scaled =
          new PlannedMeasurement(
                  factor * measurement.before(),
                  factor * measurement.after(),
                  measurement.duration(),
                  measurement.bin(),
                  null)
              .checked(Caller.FLAGS);
    } catch (InputException pastALimit) {
      return;
    }
    double reached = Outcome.of(command(scaled), "--json").json().get("anywhereRmse").asDouble();
    if (!(Math.abs(reached / measurement.within() - 1) <= allowed)) {
      faults.add("the factor %s gives an RMSE of %s".formatted(factor, reached));
    }
  }
}
