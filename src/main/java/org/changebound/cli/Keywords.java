package org.changebound.cli;

import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.changebound.text.Json;

/** Respells the flags in a message as the Python package's keyword arguments. */
final class Keywords {
  private static final String NUMBER = "-?\\d+(?:\\.\\d+)?(?:[eE][-+]?\\d+)?";
  // Commands to paste stay as they are, and so does a user's text in quotes.
  private static final Pattern FLAG =
      Pattern.compile(
          "changebound (?:simulate|bound|status|worker|keys) [^'\\n]*(?:'[^'\\n]*'(?= |$)[^'\\n]*)*"
              + "|(?<![\\w'])'[^'\\n]*'"
              + "|(?<![^\\s(])--([a-z]+(?:-[a-z]+)*)(?![\\w/])(?: (none\\b|%1$s(?:,%1$s)*\\b))?"
                  .formatted(NUMBER));
  private static final List<Map.Entry<String, String>> PHRASES =
      List.of(
          Map.entry("--set (\\S+)=null", "set={'$1': None}"),
          Map.entry("--set ([\\w.-]+)(:\\d+)?:", "set['$1']:"),
          Map.entry("^study:1: ", "`study`: "),
          Map.entry(
              "for a command, add --estimator \\S+=COMMAND",
              "for a callable or a command, pass it in `estimators`"),
          Map.entry("--estimator\\b", "`estimators`"),
          Map.entry("--no-dashboard\\b", "no_dashboard=True"),
          Map.entry("Write decimals with a point\\.$", ""),
          Map.entry("(?<!--)\\bcertified-budget\\b(?! \\d)", "certified_budget"));

  private Keywords() {}

  static String in(String message) {
    String text = message;
    for (var phrase : PHRASES) {
      text = text.replaceAll(phrase.getKey(), phrase.getValue());
    }
    return FLAG.matcher(text).replaceAll(found -> Matcher.quoteReplacement(respell(found)));
  }

  /** For picocli's own messages, which quote a flag and name its placeholder. */
  static String inParsersWords(String message) {
    return message
            .replaceAll("(?:option )?'--([a-z-]+)(?:=[^']*)?'(?: \\([^)]*\\))?", "--$1")
            .transform(Keywords::in)
            .replaceFirst("an int$|a long$", "a whole number")
            .replaceFirst("a double$", "a number")
            .replaceFirst("required options?:", "argument:")
        + ".";
  }

  /** What was said of some bounds, as sentences. */
  static List<String> notes(Map<String, String> byBound) {
    return byBound.entrySet().stream()
        .map(note -> in("The bound " + note.getKey() + " " + note.getValue() + "."))
        .toList();
  }

  static String name(String flag) {
    return flag.replace('-', '_');
  }

  /** As Python source. A number stays one. */
  static String literal(String value) {
    return value.matches("-?(0|[1-9]\\d*)(\\.\\d+)?([eE][-+]?\\d+)?") ? value : quoted(value);
  }

  static String quoted(String text) {
    return text.matches("[^'\\\\\\p{Cc}]*") ? "'" + text + "'" : Json.compact(text);
  }

  private static String respell(MatchResult found) {
    if (found.group(1) == null) {
      return found.group();
    }
    String value = found.group(2);
    if (value == null) {
      return "`" + name(found.group(1)) + "`";
    }
    return name(found.group(1))
        + "="
        + (value.contains(",") ? "(" + value.replace(",", ", ") + ")" : literal(value));
  }
}
