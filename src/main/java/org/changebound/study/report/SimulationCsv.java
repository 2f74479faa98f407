package org.changebound.study.report;

import java.io.PrintWriter;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.changebound.base.Heartbeat;
import org.changebound.model.Model;
import org.changebound.study.spec.Study;
import org.changebound.study.trial.scenario.Generators;
import org.changebound.text.Text;

/** A study's trials as CSV: the model, the true parameters and the counts, one trial a row. */
public final class SimulationCsv {
  private static final int CHUNK_CHARACTERS = 1 << 16;

  private SimulationCsv() {}

  /** Writes trials [from, to) of each point, and stops early if the writer fails. */
  public static void write(Study study, List<Integer> points, long from, long to, PrintWriter out) {
    int longest =
        points.stream().mapToInt(point -> study.model(point).length()).max().orElseThrow();
    var text = new StringBuilder("point,trial,length,tau,beta");
    IntStream.rangeClosed(1, study.model(0).changes() + 1)
        .forEach(k -> text.append(",alpha").append(k));
    text.append(",weight,").append(String.join(",", study.model(0).parameters()));
    IntStream.rangeClosed(1, longest).forEach(t -> text.append(",x").append(t));
    text.append('\n');
    for (int point : points) {
      Model model = study.model(point);
      var source =
          study.planAt(point).range(from, to - from, Generators.NONE).open(false, Heartbeat.NONE);
      String prior =
          Stream.concat(
                  Stream.of((double) model.length(), (double) model.tau(), model.beta()),
                  model.alpha().stream())
              .map(Text::exact)
              .collect(Collectors.joining(",", ",", ","));
      for (long trial = from; trial < to; trial++) {
        source.draw(trial);
        text.append(point)
            .append(',')
            .append(trial)
            .append(prior)
            .append(Text.exact(source.weight()));
        for (double parameter : source.truth()) {
          text.append(',').append(Text.exact(parameter));
        }
        for (int count : source.counts()) {
          text.append(',').append(count);
        }
        text.append(",".repeat(longest - model.length())).append('\n');
        if (text.length() > CHUNK_CHARACTERS) {
          if (out.append(text).checkError()) {
            return;
          }
          text.setLength(0);
        }
      }
    }
    out.append(text);
  }
}
