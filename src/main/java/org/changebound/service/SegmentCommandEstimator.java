package org.changebound.service;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.changebound.base.Caller;
import org.changebound.base.ErrorMessages;
import org.changebound.base.Heartbeat;
import org.changebound.base.InputException;
import org.changebound.base.Setting;
import org.changebound.segment.Segmenter;
import org.changebound.segment.fit.SegmentRequest;
import org.changebound.segment.series.CountSeries;
import org.changebound.segment.summary.FittedChanges;
import org.changebound.study.config.ConfigEntry;
import org.changebound.study.estimator.Estimate;
import org.changebound.study.estimator.EstimatorSpec;
import org.changebound.study.estimator.Fingerprint;
import org.changebound.study.estimator.StudyEstimator;
import org.changebound.study.estimator.user.EstimatorException;
import org.changebound.study.trial.scenario.Scenario;
import org.changebound.study.trial.scenario.TrialRange;
import org.changebound.text.Text;

/**
 * A study's built-in estimator {@code segment}: the changes that the command lists, the ends of
 * episodes among them, and its fitted rate.
 */
public final class SegmentCommandEstimator implements StudyEstimator {
  // Raise it when the segmenter's answers change, so that no resumed run blends two versions.
  private static final String VERSION = "2";
  private static final List<Setting> OPTIONS = List.of(Setting.BACKGROUND, Setting.MIN_LENGTH);
  private static final Caller AS_KEYS = choice -> choice.setting().key();

  @Override
  public String name() {
    return "segment";
  }

  @Override
  public Fingerprint fingerprint() {
    return new Fingerprint(Map.of("the version of the built-in estimator segment", VERSION));
  }

  @Override
  public void check(ConfigEntry options, Scenario scenario) {
    options.block(OPTIONS.stream().map(Setting::key).toList());
    options
        .optional(Setting.MIN_LENGTH.key())
        .ifPresent(shortest -> shortest.whole(1, scenario.longest()));
    ConfigEntry kind = options.optional(Setting.BACKGROUND.key()).orElse(null);
    if (kind != null && !SegmentOptions.KINDS.contains(kind.text())) {
      throw kind.error(
          "there is no background '%s'. %s"
              .formatted(
                  Text.clipped(kind.text()), Text.suggest(kind.text(), SegmentOptions.KINDS)));
    }
  }

  @Override
  public Session open(EstimatorSpec spec, TrialRange range, Heartbeat heartbeat) {
    List<Setting.Choice> choices =
        OPTIONS.stream()
            .flatMap(setting -> spec.option(setting.key()).map(setting::of).stream())
            .toList();
    SegmentRequest request = SegmentOptions.model(new Options(choices, AS_KEYS));
    return (number, trial) -> {
      long[] counts = trial.longCounts();
      try {
        FittedChanges fit =
            Segmenter.segment(CountSeries.of(counts), request, AS_KEYS, share -> heartbeat.beat())
                .fit();
        return new Estimate(
            Estimate.ofChanges(
                    fit.changes().stream().mapToInt(FittedChanges.Change::lastRow).toArray())
                .parameters(),
            IntStream.range(0, counts.length).mapToDouble(row -> fit.course().rate(row)).toArray());
      } catch (InputException refused) {
        throw new EstimatorException(
            EstimatorException.Kind.NO_ESTIMATE,
            spec.subject(),
            number,
            "refused the series",
            "It says: " + ErrorMessages.describe(refused).replaceFirst("\\.$", ""),
            refused);
      }
    };
  }
}
