package org.changebound.text;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Numbers and words for people, the same in every locale. */
public final class Text {
  private static final int MOST_LISTED = 8;

  private Text() {}

  /** The shortest text that reads back to the same double; JDK 17's own is sometimes longer. */
  public static String exact(double value) {
    boolean whole = value == Math.rint(value) && Math.abs(value) < 1e15;
    return whole ? Long.toString((long) value) : NumberOutput.toString(value, true);
  }

  /** The value to the given significant digits, with an exponent only if it is far from 1. */
  public static String rounded(double value, int digits) {
    if (value == 0 || !Double.isFinite(value)) {
      return exact(value);
    }
    if (Math.abs(value) < 1e-3 || Math.abs(value) >= 1e7) {
      return String.format(Locale.ROOT, "%." + (digits - 1) + "e", value);
    }
    return new BigDecimal(value).round(new MathContext(digits)).toPlainString();
  }

  /** At most five significant digits, without trailing zeros. */
  public static String brief(double value) {
    return rounded(value, 5)
        .replaceFirst("(\\.\\d*?)0+(e.*)?$", "$1$2")
        .replaceFirst("\\.(e|$)", "$1");
  }

  /** Without an exponent, and without the digits that rounding errors leave. */
  public static String plain(double value) {
    return plain(value, 13);
  }

  /** Without an exponent, to at most so many significant digits. */
  public static String plain(double value, int digits) {
    return new BigDecimal(value)
        .round(new MathContext(digits))
        .stripTrailingZeros()
        .toPlainString();
  }

  /** A share to two digits. Only all of something reads as 100%. */
  public static String percent(double share) {
    return (share < 1 && share >= 0.995 ? ">99" : rounded(100 * share, share < 1 ? 2 : 3)) + "%";
  }

  public static String grouped(long value) {
    return String.format(Locale.ROOT, "%,d", value);
  }

  public static String count(long value, String noun) {
    return grouped(value) + " " + noun + (value == 1 ? "" : "s");
  }

  public static String duration(double seconds) {
    long whole = Math.round(seconds);
    if (whole < 120) {
      return whole + " s";
    }
    if (whole < 7200) {
      return Math.round(seconds / 60) + " min";
    }
    return whole < 172_800
        ? rounded(seconds / 3600, 2) + " hours"
        : grouped(Math.round(seconds / 86_400)) + " days";
  }

  /** Users' text with the control characters that would drive a terminal made visible. */
  public static String printable(String text) {
    return text.replaceAll("[\\p{Cc}&&[^\\n]]", "?");
  }

  /** Users' text, cut to a length that a message can hold. */
  public static String clipped(String text) {
    return text.length() > 40 ? text.substring(0, 40) + "..." : text;
  }

  /** Users' text as the content of an HTML or SVG element or attribute. */
  public static String markup(String text) {
    return printable(text)
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }

  /** Users' text as one word of a shell command. */
  public static String shellWord(String text) {
    return text.matches("[\\w@%+=:,./-]+") ? text : "'" + text.replace("'", "'\\''") + "'";
  }

  /** An option of a command, with its value unless that is empty. */
  public static String flag(String name, String value) {
    return "--" + name + (value.isEmpty() ? "" : " " + shellWord(value));
  }

  /** Users' words in quotes, and no more of them than a message can hold. */
  public static String few(Collection<String> words) {
    return few(words, word -> "'" + clipped(word) + "'");
  }

  /** Names the first few, and counts the rest. */
  public static <T> String few(Collection<T> things, Function<T, String> name) {
    return things.stream().limit(MOST_LISTED).map(name).collect(Collectors.joining(", "))
        + (things.size() > MOST_LISTED
            ? " and " + grouped((long) things.size() - MOST_LISTED) + " more"
            : "");
  }

  /** A sentence that offers the nearest of the known words, or else lists them. */
  public static String suggest(String word, Collection<String> known) {
    String lower = word.toLowerCase(Locale.ROOT);
    return known.stream()
        .min(Comparator.comparingInt(candidate -> editDistance(lower, candidate)))
        .filter(nearest -> editDistance(lower, nearest) <= Math.max(2, word.length() / 3))
        .map(nearest -> "Did you mean '" + nearest + "'?")
        .orElse("Choose from: " + String.join(", ", known) + ".");
  }

  private static int editDistance(String from, String to) {
    int[] row = IntStream.rangeClosed(0, to.length()).toArray();
    for (int i = 0; i < from.length(); i++) {
      int diagonal = row[0]++;
      for (int j = 0; j < to.length(); j++) {
        int replaced = diagonal + (from.charAt(i) == to.charAt(j) ? 0 : 1);
        diagonal = row[j + 1];
        row[j + 1] = Math.min(replaced, 1 + Math.min(row[j], row[j + 1]));
      }
    }
    return row[to.length()];
  }

  /** Joined by commas. */
  public static String listed(Stream<?> items) {
    return items.map(String::valueOf).collect(Collectors.joining(", "));
  }
}
