package org.changebound.study.store;

import java.util.List;
import java.util.Map;
import org.changebound.study.trial.MeasureSums;
import org.changebound.study.trial.Tally;
import org.changebound.study.trial.TrialProgress;
import org.changebound.study.trial.measure.MeanSums;
import org.changebound.study.trial.measure.Sums;
import org.jspecify.annotations.Nullable;

/** One point's merged trials, as they are stored. */
record TrialsRecord(TallyRecord whole, @Nullable TallyRecord tail, boolean precise) {
  record SumsRecord(double[] products, double[] squares) {}

  /** The means are absent before version 4. */
  record TallyRecord(
      long trials, List<SumsRecord> sums, @Nullable Map<String, List<MeanSums>> means) {
    static TallyRecord of(Tally tally) {
      return new TallyRecord(
          tally.trials(),
          tally.sums().stream().map(each -> new SumsRecord(each.values(), each.squares())).toList(),
          tally.means().byName());
    }

    Tally toTally() {
      return new Tally(
          trials,
          sums.stream().map(each -> new Sums(each.products, each.squares)).toList(),
          means == null ? MeasureSums.empty() : new MeasureSums(means));
    }
  }

  static TrialsRecord of(TrialProgress progress) {
    Tally tail = progress.tail();
    return new TrialsRecord(
        TallyRecord.of(progress.whole()),
        tail == null ? null : TallyRecord.of(tail),
        progress.precise());
  }

  TrialProgress toProgress() {
    return new TrialProgress(whole.toTally(), tail == null ? null : tail.toTally(), precise);
  }
}
