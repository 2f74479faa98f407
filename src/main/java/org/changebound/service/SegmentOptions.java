package org.changebound.service;

import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.changebound.base.Setting;
import org.changebound.segment.Segmenter;
import org.changebound.segment.background.Background;
import org.changebound.segment.background.Backgrounds;
import org.changebound.segment.fit.SegmentRequest;
import org.changebound.text.Text;

/**
 * Reads the options of {@code segment}: how to read a file, and which parts of the model are fixed.
 */
public final class SegmentOptions {
  /** What the background can be. */
  public static final List<String> KINDS =
      Stream.concat(Stream.of("auto", "none"), Backgrounds.ALL.stream().map(Background::name))
          .toList();

  /** The words that some settings take. */
  public static final Map<Setting, List<String>> WORDS =
      Map.of(
          Setting.DATE_ORDER,
          List.of("dmy", "mdy", "ymd"),
          Setting.DECIMAL,
          List.of("point", "comma"),
          Setting.NEGATIVE,
          List.of("stop", "missing"),
          Setting.SKIPPED,
          List.of("missing", "zero"));

  private static final Set<Setting> READING = EnumSet.range(Setting.SHEET, Setting.BIN);
  private static final int MOST_PERIODS = 4;

  private SegmentOptions() {}

  /**
   * A request's choices, with others of how to read its file, and without those that these rule
   * out.
   */
  public static List<Setting.Choice> withReading(
      List<Setting.Choice> request, List<Setting.Choice> reading) {
    boolean grouped = reading.stream().anyMatch(choice -> choice.setting() == Setting.BY);
    Set<Setting> ruledOut = grouped ? Set.of(Setting.PLOT, Setting.FIT) : Set.of();
    Stream<Setting.Choice> kept =
        request.stream()
            .filter(
                each -> !READING.contains(each.setting()) && !ruledOut.contains(each.setting()));
    return Stream.concat(kept, reading.stream()).toList();
  }

  static List<Setting.Choice> reading(Options options) {
    return READING.stream()
        .flatMap(setting -> values(options, setting).stream().map(setting::of))
        .toList();
  }

  static SegmentRequest model(Options options) {
    String changes = options.text(Setting.CHANGES).orElse("auto");
    if (!changes.matches("auto|\\d{1,9}")) {
      throw options.fault(
          "%s must be auto or a whole number from 0, but is '%s'.", Setting.CHANGES, changes);
    }
    return new SegmentRequest(
        changes.equals("auto")
            ? null
            : options.integerOf(Setting.CHANGES, changes, 0, Segmenter.MAX_GIVEN_CHANGES),
        options.integer(Setting.MAX_CHANGES, 1, Integer.MAX_VALUE).orElse(null),
        options.number(Setting.ALPHA, 1e-6, 1e9).orElse(null),
        options.number(Setting.BETA, 1e-30, 1e30).orElse(null),
        options.integer(Setting.TAU, 1, Integer.MAX_VALUE).orElse(null),
        options.number(Setting.DISPERSION, 1e-3, 1e12).orElse(null),
        between(options),
        options.integer(Setting.MIN_LENGTH, 1, Integer.MAX_VALUE).orElse(1));
  }

  private static List<String> values(Options options, Setting setting) {
    List<String> words = WORDS.get(setting);
    if (words != null) {
      return options.texts(setting).stream()
          .map(text -> oneOf(words, text, setting, options))
          .toList();
    }
    return switch (setting) {
      case SCALE -> options.number(Setting.SCALE, 1e-30, 1e30).map(Text::exact).stream().toList();
      case OBSERVED, UNOBSERVED -> options.items(setting);
      default -> options.texts(setting);
    };
  }

  private static String oneOf(List<String> words, String text, Setting setting, Options options) {
    String word = text.toLowerCase(Locale.ROOT);
    if (!words.contains(word)) {
      throw options.fault(
          "%s must be one of %s, but is '%s'.",
          setting, String.join(", ", words), Text.clipped(text));
    }
    return word;
  }

  private static SegmentRequest.Between between(Options options) {
    List<Double> periods =
        options.numbers(Setting.PERIOD).stream()
            .map(period -> options.within(Setting.PERIOD, period, 2, 1e7))
            .distinct()
            .toList();
    if (periods.size() > MOST_PERIODS) {
      throw options.fault(
          "%s takes at most %s cycles, but got %s.", Setting.PERIOD, MOST_PERIODS, periods.size());
    }
    String kind = options.text(Setting.BACKGROUND).orElse("auto");
    if (!KINDS.contains(kind)) {
      throw options.fault(
          "%s has no kind '%s'. %s To name a column, use %s.",
          Setting.BACKGROUND,
          Text.clipped(kind),
          Text.suggest(kind, KINDS),
          Setting.BACKGROUND_COLUMN);
    }
    return kind.equals("none")
        ? new SegmentRequest.Between(Backgrounds.FLAT, false, periods)
        : new SegmentRequest.Between(Backgrounds.named(kind).orElse(null), true, periods);
  }
}
