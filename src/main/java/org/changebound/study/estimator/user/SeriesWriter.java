package org.changebound.study.estimator.user;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.util.function.LongFunction;
import org.changebound.study.estimator.EstimatorSpec;
import org.changebound.study.trial.scenario.Trial;
import org.changebound.study.trial.scenario.TrialRange;
import org.changebound.study.trial.scenario.TrialSeeds;
import org.changebound.text.Json;

/** Writes series, with all that an estimator is told of them, for its process to read. */
final class SeriesWriter {
  /** A batch has at most so many counts, or one series. Its arrays then stay in the cache. */
  static final int BATCH_SAMPLES = 1 << 16;

  private final boolean toldCount;
  private final TrialSeeds seeds;
  private final String prior;
  private final String options;

  SeriesWriter(EstimatorSpec spec, TrialRange range) {
    toldCount = spec.toldCount();
    seeds = range.estimatorSeeds();
    options = Json.compact(spec.options());
    prior =
        range
            .scenario()
            .prior()
            .map(
                model ->
                    ", \"tau\": %s, \"alpha\": %s, \"beta\": %s"
                        .formatted(
                            model.tau(), Json.compact(model.alpha()), Json.compact(model.beta())))
            .orElse("");
  }

  static int mostRows(int length) {
    return Math.max(1, BATCH_SAMPLES / length);
  }

  /** One line of JSON for a series. */
  String line(long number, Trial trial) {
    int[] counts = trial.counts();
    var line = new StringBuilder(3 * counts.length + 200).append("{\"counts\": [");
    for (int count : counts) {
      line.append(count).append(',');
    }
    line.setLength(line.length() - 1);
    appendFields(line.append("], "), trial);
    return line.append(", \"seed\": ").append(seeds.of(number)).append("}\n").toString();
  }

  /**
   * A batch is a line of JSON with its rows and the fields that they share. Their seeds follow, and
   * then their counts, as 32-bit numbers with the low byte first.
   *
   * @param aloneUntil the trials before this one each get a batch of their own
   */
  void batches(long from, long to, long aloneUntil, LongFunction<Trial> trials, OutputStream out)
      throws IOException {
    for (long first = from; first < to; ) {
      Trial trial = trials.apply(first);
      int length = trial.counts().length;
      int changes = trial.changes();
      var fields = new StringBuilder();
      appendFields(fields, trial);
      int most = first < aloneUntil ? 1 : (int) Math.min(mostRows(length), to - first);
      ByteBuffer seedBytes = ByteBuffer.allocate(4 * most).order(ByteOrder.LITTLE_ENDIAN);
      ByteBuffer countBytes = ByteBuffer.allocate(4 * most * length).order(ByteOrder.LITTLE_ENDIAN);
      IntBuffer counts = countBytes.asIntBuffer();
      int rows = 0;
      do {
        seedBytes.putInt(seeds.of(first + rows));
        counts.put(trial.counts());
        if (++rows < most) {
          trial = trials.apply(first + rows);
        }
      } while (rows < most
          && trial.counts().length == length
          && (!toldCount || trial.changes() == changes));
      out.write(("{\"rows\": " + rows + ", " + fields + "}\n").getBytes(UTF_8));
      out.write(seedBytes.array(), 0, 4 * rows);
      out.write(countBytes.array(), 0, 4 * rows * length);
      first += rows;
    }
  }

  private void appendFields(StringBuilder line, Trial trial) {
    line.append("\"length\": ").append(trial.counts().length).append(prior);
    if (toldCount) {
      line.append(", \"changes\": ").append(trial.changes());
    }
    line.append(", \"options\": ").append(options);
  }
}
