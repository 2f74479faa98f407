package org.changebound.study.estimator.user;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.changebound.base.Heartbeat;
import org.changebound.study.estimator.BadAnswerException;
import org.changebound.study.estimator.Estimate;
import org.changebound.study.trial.scenario.GeneratedScenario;
import org.changebound.study.trial.scenario.Scenario;
import org.changebound.study.trial.scenario.Trial;
import org.changebound.study.trial.scenario.TrialRange;
import org.changebound.study.trial.scenario.TrialSeeds;
import org.changebound.study.trial.scenario.Trials;
import org.changebound.text.Json;
import org.changebound.text.Text;
import org.jspecify.annotations.Nullable;

/**
 * The series of a user's generator. Each is asked for once, so that every estimator sees the same
 * even if the generator ignores its seed. Some are kept ahead, for the estimators that are sent
 * many at a time.
 */
final class GeneratedTrials implements Trials {
  private static final int MOST_AHEAD = 256;
  private static final int SAMPLES_AHEAD = 250_000;
  private static final String FORM =
      "It must print one line for each seed, such as {\"counts\": [3, 1, 9, 8], \"changes\": [2]}, where \"rates\" may follow, and all else to stderr";

  private record Generated(
      @Override int[] counts, @Override double[] truth, @Override double @Nullable [] signal)
      implements Trial {}

  private final Exchange exchange;
  private final Exchange.Requests requests;
  private final Heartbeat heartbeat;
  // The current trial comes first.
  private final Deque<Generated> ahead = new ArrayDeque<>();

  GeneratedTrials(
      Exchange exchange, GeneratedScenario scenario, TrialRange range, Heartbeat heartbeat) {
    this.exchange = exchange;
    this.heartbeat = heartbeat;
    TrialSeeds seeds = range.generatorSeeds();
    String options = Json.compact(scenario.options());
    requests =
        new Exchange.Requests(
            range.end(),
            Scenario.MAX_LENGTH,
            Exchange.lines(
                trial -> "{\"seed\": " + seeds.of(trial) + ", \"options\": " + options + "}\n"));
  }

  /** It must be the next trial of the range. */
  @Override
  public void draw(long trial) {
    ahead.poll();
    if (ahead.isEmpty()) {
      long end = Math.min(requests.end(), trial + MOST_AHEAD);
      for (long next = trial, samples = 0; next < end && samples < SAMPLES_AHEAD; next++) {
        ahead.add(exchange.answer(next, () -> requests, (line, row) -> read(line)));
        samples += ahead.getLast().counts.length;
        heartbeat.beat();
      }
    }
  }

  @Override
  public int[] counts() {
    return ahead.element().counts;
  }

  @Override
  public double[] truth() {
    return ahead.element().truth;
  }

  @Override
  public double @Nullable [] signal() {
    return ahead.element().signal;
  }

  @Override
  public List<Trial> drawnAhead() {
    return List.copyOf(ahead);
  }

  @Override
  public void close() {
    exchange.close();
  }

  private static Generated read(String line) {
    if (line.length() > Exchange.CHARACTERS_PER_SAMPLE * Scenario.MAX_LENGTH) {
      throw new BadAnswerException(
          "a line of over " + Text.count(line.length(), "character"),
          "A series can have up to " + Text.count(Scenario.MAX_LENGTH, "sample"));
    }
    var answer = new AnswerLine(line, List.of("counts", "changes", "rates"), FORM);
    double[] counts = answer.required("counts");
    if (counts.length < 2 || counts.length > Scenario.MAX_LENGTH) {
      throw new BadAnswerException(
          Text.count(counts.length, "count"),
          "A series must have from 2 to " + Text.grouped(Scenario.MAX_LENGTH));
    }
    int[] whole = whole(counts, "count");
    double[] changes = answer.required("changes");
    whole(changes, "change");
    Estimate truth = Estimate.checked(changes, answer.optional("rates"), counts.length);
    if (truth.changes() > Scenario.MAX_CHANGES) {
      throw new BadAnswerException(
          Text.count(truth.changes(), "change"),
          "The limit is " + Text.grouped(Scenario.MAX_CHANGES));
    }
    return new Generated(whole, truth.parameters(), truth.signal());
  }

  private static int[] whole(double[] values, String noun) {
    int[] whole = new int[values.length];
    for (int i = 0; i < values.length; i++) {
      whole[i] = (int) values[i];
      if (whole[i] < 0 || whole[i] != values[i]) {
        throw new BadAnswerException(
            "%s as %s %s".formatted(Text.exact(values[i]), noun, i + 1),
            "A %s must be a whole number that is not negative, and under 2^31".formatted(noun));
      }
    }
    return whole;
  }
}
