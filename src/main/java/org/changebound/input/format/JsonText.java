package org.changebound.input.format;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.FilterReader;
import java.io.IOException;
import java.util.List;
import org.changebound.base.InputException;
import org.changebound.input.table.LineAccount;
import org.changebound.input.table.Table;

/** JSON or JSON Lines. {@link JsonShape} says where in a document the table is. */
final class JsonText implements Format {
  // The fit of valid JSON: higher than any fit as a table split at its commas.
  private static final double PARSES = 2;
  private static final int TOKENS_TRIED = 50;

  private static JsonFactory factory() {
    return JsonFactory.builder()
        .enable(
            JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS,
            JsonReadFeature.ALLOW_TRAILING_COMMA,
            JsonReadFeature.ALLOW_JAVA_COMMENTS,
            JsonReadFeature.ALLOW_YAML_COMMENTS)
        // Jackson interns every key. pandas writes a key for each row, and a million would be slow.
        .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
        .build();
  }

  /** A title or a log's stamp in brackets is not JSON. */
  @Override
  public double fit(FileContent content) {
    List<String> sample = content.text().sample();
    String first = sample.isEmpty() ? "" : sample.get(0).strip();
    if (!first.startsWith("{") && !first.startsWith("[")) {
      return 0;
    }
    try (JsonParser parser = factory().createParser(String.join("\n", sample))) {
      int tokens = 0;
      while (tokens < TOKENS_TRIED && parser.nextToken() != null) {
        tokens++;
      }
      return PARSES;
    } catch (IOException e) {
      boolean inBrackets = first.startsWith("[") && first.contains("]") && sample.size() > 1;
      return inBrackets && !isCutShort(e) ? 0 : PARSES;
    }
  }

  private static boolean isCutShort(IOException failure) {
    return String.valueOf(failure.getMessage()).contains("end-of-input");
  }

  @Override
  public Table read(FileContent content) throws IOException {
    try {
      JsonOutline root;
      try (JsonParser parser = open(content, 0, 0.2)) {
        root = JsonOutline.of(parser);
        if (parser.nextToken() != null) {
          return lines(content);
        }
      }
      JsonShape shape = JsonShape.of(root, content);
      try (JsonParser parser = open(content, 0.2, Format.SHARE_OF_PARSING)) {
        root.visit(parser, shape.readers());
      }
      return shape.table();
    } catch (JsonProcessingException e) {
      var at = e.getLocation();
      String fault =
          plain(e.getOriginalMessage()) + (at == null ? "" : " at column " + at.getColumnNr());
      String cause =
          isCutShort(e)
              ? "it is cut short. Fetch it again."
              : fault + ". It should look like [4, 5, null, 1].";
      throw new InputException(
          "%s:%s: not a JSON array of counts: %s"
              .formatted(content.name(), at == null ? 1 : at.getLineNr(), cause));
    }
  }

  /** The parser's error message, without the parts that are meant for programmers. */
  private static String plain(String message) {
    return message.replaceFirst("(?s)\\s*[(:`].*", "");
  }

  private static Table lines(FileContent content) throws IOException {
    if (content.text().sample().stream().allMatch(line -> line.startsWith("{"))) {
      content.checkRows(content.text().survey().linesWithDigits());
    }
    var rows = new JsonRows(content);
    try (JsonParser parser = open(content, 0, Format.SHARE_OF_PARSING)) {
      do {
        rows.add(parser);
      } while (parser.nextToken() != null);
    }
    return JsonShape.table(
        content, rows.fields(List.of()), rows.size(), new LineAccount("item"), List.of());
  }

  /** A parser at the first token. Each comment mark is first turned into the one that it knows. */
  private static JsonParser open(FileContent content, double from, double to) throws IOException {
    JsonParser parser =
        factory()
            .createParser(
                new FilterReader(content.text().open(from, to)) {
                  private boolean atLineStart = true;

                  @Override
                  public int read(char[] chars, int offset, int wanted) throws IOException {
                    int length = in.read(chars, offset, wanted);
                    for (int at = offset; at < offset + length; at++) {
                      chars[at] = atLineStart && "`!%".indexOf(chars[at]) >= 0 ? '#' : chars[at];
                      atLineStart = chars[at] == '\n';
                    }
                    return length;
                  }
                });
    if (parser.nextToken() == null) {
      throw new InputException(
          content.name() + " holds no numbers. It should look like [4, 5, null, 1].");
    }
    return parser;
  }
}
