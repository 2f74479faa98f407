package org.changebound.segment.series;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.changebound.base.ErrorMessages;
import org.changebound.base.InputException;
import org.changebound.base.Setting;
import org.changebound.input.table.AmbiguousInputException;
import org.changebound.input.table.ReadOptions;
import org.changebound.input.table.Suggestion;
import org.jspecify.annotations.Nullable;

/**
 * Turns an ambiguous input into an error that suggests options. Each suggestion is tried first, and
 * completed if it meets a further ambiguity, so that only those that work are shown.
 */
final class Suggestions {
  private static final int MOST_SHOWN = 4;
  private static final int MOST_TRIED = 8;
  private static final int MOST_FURTHER_AMBIGUITIES = 3;
  // The readings tried for each suggestion, which bounds the time that a long file can take.
  private static final int MOST_ATTEMPTS = 6;

  private final Consumer<ReadOptions> attempt;
  private int attempts;
  private @Nullable String firstFault;

  private record Working(String meaning, ReadOptions options) {}

  private Suggestions(Consumer<ReadOptions> attempt) {
    this.attempt = attempt;
  }

  /** Reads with the options. An ambiguity becomes an error, with the suggestions that work. */
  static <T> T settle(ReadOptions options, Supplier<T> read, Consumer<ReadOptions> attempt) {
    try {
      return read.get();
    } catch (AmbiguousInputException ambiguity) {
      throw new InputException(new Suggestions(attempt).describe(ambiguity, options));
    }
  }

  private String describe(AmbiguousInputException ambiguity, ReadOptions options) {
    var text = new StringBuilder(ambiguity.cause());
    List<List<Setting.Choice>> shown = new ArrayList<>();
    List<Suggestion> suggestions = ambiguity.suggestions();
    for (int i = 0;
        i < Math.min(suggestions.size(), MOST_TRIED) && shown.size() < MOST_SHOWN;
        i++) {
      Suggestion suggestion = suggestions.get(i);
      attempts = 0;
      Working working = complete(suggestion, options, MOST_FURTHER_AMBIGUITIES).orElse(null);
      if (working != null && shown.stream().noneMatch(working.options.choices()::containsAll)) {
        shown.add(working.options.choices());
        text.append(
            "\n%s:\n  %s"
                .formatted(working.meaning, options.caller().call(working.options.choices())));
      } else if (working == null && i == 0 && firstFault != null) {
        text.append("\n%s, it would stop: %s".formatted(suggestion.meaning(), firstFault));
      }
    }
    return text.toString();
  }

  private Optional<Working> complete(
      Suggestion suggestion, ReadOptions before, int ambiguitiesLeft) {
    ReadOptions options = before.with(suggestion.choices());
    if (ambiguitiesLeft < 0 || ++attempts > MOST_ATTEMPTS) {
      return Optional.empty();
    }
    try {
      attempt.accept(options);
      return Optional.of(new Working(suggestion.meaning(), options));
    } catch (InputException fault) {
      firstFault = requireNonNullElse(firstFault, ErrorMessages.describe(fault));
      return Optional.empty();
    } catch (AmbiguousInputException further) {
      for (Suggestion next : further.suggestions()) {
        if (next.choices().stream().noneMatch(choice -> undoes(choice, suggestion, options))) {
          Working rest = complete(next, options, ambiguitiesLeft - 1).orElse(null);
          if (rest != null) {
            String meaning = suggestion.meaning() + "; " + lowered(rest.meaning);
            return Optional.of(new Working(meaning, rest.options));
          }
        }
      }
      return Optional.empty();
    }
  }

  private static boolean undoes(Setting.Choice choice, Suggestion suggestion, ReadOptions options) {
    return !options.with(List.of(choice)).choices().containsAll(suggestion.choices());
  }

  private static String lowered(String meaning) {
    return Character.toLowerCase(meaning.charAt(0)) + meaning.substring(1);
  }
}
