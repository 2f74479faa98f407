package org.changebound.study.estimator.user;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.changebound.study.estimator.BadAnswerException;
import org.changebound.text.Text;
import org.jspecify.annotations.Nullable;

/**
 * A line of JSON from a user's program: an object of lists of numbers. It is read without a tree,
 * as a list may have a million. A lone number counts as a list of one, since R writes such a list
 * so.
 */
final class AnswerLine {
  static final JsonFactory JSON =
      JsonFactory.builder().enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS).build();
  private static final String FAILED = "failed";
  private static final int LONGEST_REASON = 300;

  /** The program has said that it has no answer; the message is its reason. */
  static final class GaveUp extends RuntimeException {
    private static final long serialVersionUID = 1L;

    GaveUp(String reason) {
      super(reason);
    }
  }

  /** The line may be no answer at all, and then the program's later lines cannot be trusted. */
  static final class Unreadable extends BadAnswerException {
    private static final long serialVersionUID = 1L;

    Unreadable(String given, String form) {
      super(given, form);
    }
  }

  private final Map<String, double[]> lists = new HashMap<>();
  private final String form;

  /**
   * Reads a line that has no keys but the given ones.
   *
   * @param form a sentence on what the line should be
   */
  AnswerLine(String line, List<String> keys, String form) {
    this.form = form;
    try (JsonParser in = JSON.createParser(line)) {
      if (in.nextToken() != JsonToken.START_OBJECT) {
        throw unreadable(line, form);
      }
      for (String key = in.nextFieldName(); key != null; key = in.nextFieldName()) {
        if (in.nextToken() != JsonToken.VALUE_NULL) {
          read(in, key, keys);
        }
      }
      if (in.nextToken() != null) {
        throw unreadable(line, form);
      }
    } catch (IOException notJson) {
      throw unreadable(line, form);
    }
  }

  static BadAnswerException unreadable(String line, String form) {
    return new Unreadable("'" + Text.clipped(line.strip()) + "'", form);
  }

  double @Nullable [] optional(String key) {
    return lists.get(key);
  }

  double[] required(String key) {
    double[] list = lists.get(key);
    if (list == null) {
      throw new Unreadable("no \"" + key + "\"", form);
    }
    return list;
  }

  private void read(JsonParser in, String key, List<String> keys) throws IOException {
    if (key.equals(FAILED)) {
      String why = in.currentToken().isScalarValue() ? in.getText().strip() : "";
      throw new GaveUp(why.substring(0, Math.min(why.length(), LONGEST_REASON)));
    }
    if (!keys.contains(key)) {
      throw new Unreadable("the unknown key \"" + Text.clipped(key) + "\"", form);
    }
    DoubleStream.Builder numbers = DoubleStream.builder();
    boolean isList = in.isExpectedStartArrayToken();
    for (JsonToken token = isList ? in.nextToken() : in.currentToken();
        token != JsonToken.END_ARRAY;
        token = isList ? in.nextToken() : JsonToken.END_ARRAY) {
      if (!token.isNumeric()) {
        throw new BadAnswerException(
            "'%s' in \"%s\"".formatted(Text.clipped(in.getText()), key),
            "That must be a list of numbers, and [] for none");
      }
      numbers.add(in.getDoubleValue());
    }
    lists.put(key, numbers.build().toArray());
  }
}
