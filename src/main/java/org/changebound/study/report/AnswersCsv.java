package org.changebound.study.report;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.PrintWriter;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.changebound.base.Heartbeat;
import org.changebound.base.InputException;
import org.changebound.study.estimator.Estimate;
import org.changebound.study.estimator.EstimatorSpec;
import org.changebound.study.result.PointState;
import org.changebound.study.spec.Study;
import org.changebound.study.trial.Track;
import org.changebound.study.trial.answer.Answer;
import org.changebound.study.trial.answer.AnswerChunk;
import org.changebound.study.trial.answer.KeptAnswers;
import org.changebound.study.trial.scenario.Generators;
import org.changebound.study.trial.scenario.TrialRange;
import org.changebound.study.trial.scenario.TrialSeeds;
import org.changebound.study.trial.scenario.Trials;
import org.changebound.text.Text;

/** The kept answers of users' estimators beside the truth, one answer a row. */
public final class AnswersCsv {
  private static final int CHUNK_CHARACTERS = 1 << 16;

  private final Study study;
  private final KeptAnswers answers;
  private final UnaryOperator<String> cell;
  private final PrintWriter out;
  private final StringBuilder text = new StringBuilder();

  /** The function makes a cell of a user's text. */
  public AnswersCsv(Study study, KeptAnswers answers, UnaryOperator<String> cell, PrintWriter out) {
    this.study = study;
    this.answers = answers;
    this.cell = cell;
    this.out = out;
  }

  /**
   * Writes those of the trials that the results rest on, and stops early if the writer fails.
   * Returns a warning for each estimator that has trials whose answers are not kept.
   */
  public List<String> write(List<PointState> points) {
    if (study.estimators().stream().allMatch(EstimatorSpec::builtIn)) {
      throw new InputException(
          "this run has no estimator of yours, and the built-in ones' answers are not kept. For its series and their truth, use changebound simulate.");
    }
    text.append(MeasuresCsv.header(study, cell))
        .append("trial,seed,weight,true_changes,true_rates,changes,rates,failed\n");
    Map<String, Long> missing = new LinkedHashMap<>();
    for (int point = 0; point < points.size(); point++) {
      for (int index = 0; index < study.estimators().size(); index++) {
        EstimatorSpec spec = study.estimators().get(index);
        long trials = points.get(point).trials().of(Track.of(index)).trials();
        if (!spec.builtIn()) {
          missing.merge(spec.title(), writeRows(point, spec, trials), Long::sum);
        }
      }
    }
    out.append(text).flush();
    return missing.entrySet().stream()
        .filter(each -> each.getValue() > 0)
        .map(
            each ->
                "The answers of %s to %s are not kept: those are past engine.answers-megabytes, or from a release that kept none."
                    .formatted(each.getKey(), Text.count(each.getValue(), "trial")))
        .toList();
  }

  /** Returns the number of trials that have no row. */
  private long writeRows(int point, EstimatorSpec spec, long trials) {
    var source = new KeptAnswers.Source(spec, study.scenario(point));
    TrialRange range = study.planAt(point).range(0, trials, Generators.NONE);
    String start =
        MeasuresCsv.place(study, point, cell)
            + MeasuresCsv.method(spec.label(), spec.options(), cell);
    long missing = 0;
    for (long next = 0; next < trials && !out.checkError(); ) {
      KeptAnswers.Stretch stretch = answers.at(source, next);
      long end = Math.min(stretch.end(), trials);
      if (stretch.kept()) {
        for (AnswerChunk chunk : answers.read(source, next, end)) {
          writeChunk(start, spec, range, chunk);
          next = chunk.end();
        }
      } else {
        missing += end - next;
        next = end;
      }
    }
    return missing;
  }

  private void writeChunk(String start, EstimatorSpec spec, TrialRange range, AnswerChunk chunk) {
    List<Answer> unpacked =
        chunk
            .answers()
            .orElseThrow(
                () ->
                    new InputException(
                        "the kept answers of "
                            + spec.subject()
                            + " are damaged. Restore the run from a copy, or redo that estimator."));
    TrialSeeds seeds = range.estimatorSeeds();
    // A generator's truth is kept with the answers, so the generator is not needed.
    try (Trials drawn =
        range.scenario().usersGenerator().isPresent() ? null : range.open(false, Heartbeat.NONE)) {
      for (long trial = chunk.first(); trial < Math.min(chunk.end(), range.end()); trial++) {
        Answer answer = unpacked.get((int) (trial - chunk.first()));
        if (drawn != null) {
          drawn.draw(trial);
        }
        text.append(start).append(trial).append(',').append(seeds.of(trial)).append(',');
        text.append(drawn == null ? "1" : Text.exact(drawn.weight()));
        append(
            new Estimate(
                drawn == null ? requireNonNull(answer.series()).truth() : drawn.truth(), null));
        Estimate estimate = answer.estimate();
        if (estimate == null) {
          text.append(",,,").append(cell.apply(requireNonNull(answer.trouble()))).append('\n');
        } else {
          append(estimate);
          text.append(",\n");
        }
        if (text.length() > CHUNK_CHARACTERS) {
          out.append(text);
          text.setLength(0);
        }
      }
    }
  }

  /** Its changes and its rates, each a list with spaces. */
  private void append(Estimate estimate) {
    double[] parameters = estimate.parameters();
    int segments = estimate.changes() + 1;
    double[] rates = requireNonNullElse(estimate.signal(), Arrays.copyOf(parameters, segments));
    text.append(',').append(list(Arrays.copyOfRange(parameters, segments, parameters.length)));
    text.append(',').append(Arrays.stream(rates).allMatch(Double::isNaN) ? "" : list(rates));
  }

  private String list(double[] values) {
    String list = Arrays.stream(values).mapToObj(Text::exact).collect(Collectors.joining(" "));
    // Only a minus sign could be taken for the start of a formula.
    return list.startsWith("-") ? cell.apply(list) : list;
  }
}
