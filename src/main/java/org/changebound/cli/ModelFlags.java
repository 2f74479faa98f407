package org.changebound.cli;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.changebound.base.InputException;
import org.changebound.segment.Segmenter;
import org.changebound.segment.background.Background;
import org.changebound.segment.background.Backgrounds;
import org.changebound.segment.fit.SegmentRequest;
import org.changebound.text.Text;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that each fix one part of the model that {@code segment} fits. */
final class ModelFlags {
  private static final String AUTO = "auto";
  private static final String NONE = "none";
  private static final int MOST_PERIODS = 4;

  /** What {@code --background} takes. */
  static final class Kinds implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return names().iterator();
    }

    static List<String> names() {
      return Stream.concat(Stream.of(AUTO, NONE), Backgrounds.ALL.stream().map(Background::name))
          .toList();
    }
  }

  @Option(
      names = "--background",
      paramLabel = "KIND",
      completionCandidates = Kinds.class,
      description =
          "What the rate does between changes: ${COMPLETION-CANDIDATES} (default: auto). Only none also leaves cycles in.")
  String background = AUTO;

  @Option(
      names = "--period",
      paramLabel = "N",
      split = ",",
      description =
          "Takes out a cycle of N rows. Those of a day, week and year are found from dates.")
  List<Double> periods = new ArrayList<>();

  @Option(
      names = "--min-length",
      paramLabel = "N",
      description = "The fewest rows in a segment (default: 1).")
  int minLength = 1;

  @Option(
      names = "--changes",
      paramLabel = "K|auto",
      description = "The number of changes (default: auto, which infers it).")
  String changes = "auto";

  @Option(
      names = "--max-changes",
      paramLabel = "K",
      description = "The most that auto reports (default: no limit; 10 with --tau).")
  @Nullable Integer maxChanges;

  @Option(
      names = "--alpha",
      paramLabel = "A",
      description =
          "Use one Gamma prior for the rates, with this shape (1 if only --beta is given).")
  @Nullable Double alpha;

  @Option(
      names = "--beta",
      paramLabel = "B",
      description = "Its inverse scale (default: alpha over the mean rate).")
  @Nullable Double beta;

  @Option(
      names = "--tau",
      paramLabel = "N",
      description = "Use the paper's prior: each change 1 to N rows after the last.")
  @Nullable Integer tau;

  @Option(
      names = "--dispersion",
      paramLabel = "D",
      description = "The counts' variance over their mean; 1 for plain Poisson.")
  @Nullable Double dispersion;

  SegmentRequest request() {
    if (!changes.matches("auto|\\d{1,9}")) {
      throw new InputException(
          "--changes must be auto or a whole number from 0, but is '" + changes + "'.");
    }
    Integer count = changes.equals("auto") ? null : Integer.valueOf(changes);
    Subcommand.checkRange("--changes", count, 0, Segmenter.MAX_GIVEN_CHANGES);
    Subcommand.checkRange("--max-changes", maxChanges, 1, Integer.MAX_VALUE);
    Subcommand.checkRange("--alpha", alpha, 1e-6, 1e9);
    Subcommand.checkRange("--beta", beta, 1e-30, 1e30);
    Subcommand.checkRange("--tau", tau, 1, Integer.MAX_VALUE);
    Subcommand.checkRange("--dispersion", dispersion, 1e-3, 1e12);
    Subcommand.checkRange("--min-length", minLength, 1, Integer.MAX_VALUE);
    return new SegmentRequest(
        count, maxChanges, alpha, beta, tau, dispersion, between(), minLength);
  }

  private SegmentRequest.Between between() {
    periods.forEach(period -> Subcommand.checkRange("--period", period, 2, 1e7));
    List<Double> named = periods.stream().distinct().toList();
    if (named.size() > MOST_PERIODS) {
      throw new InputException(
          "--period takes at most %s cycles, but got %s.".formatted(MOST_PERIODS, named.size()));
    }
    if (!Kinds.names().contains(background)) {
      throw new InputException(
          "--background has no kind '%s'. %s To name a column, use --background-column."
              .formatted(Text.clipped(background), Text.suggest(background, Kinds.names())));
    }
    return background.equals(NONE)
        ? new SegmentRequest.Between(Backgrounds.FLAT, false, named)
        : new SegmentRequest.Between(Backgrounds.named(background).orElse(null), true, named);
  }
}
