package org.changebound.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.stream.Stream;
import org.changebound.text.Json;

/** What a command printed and returned. */
public record Outcome(int code, String out, String err) {

  /** One argument, spaces and all. */
  public record Word(String text) {
    @Override
    public String toString() {
      return text;
    }
  }

  /** Runs a command in this JVM. Strings are split at spaces; all else is kept whole. */
  public static Outcome of(Object... arguments) {
    var out = new StringWriter();
    var err = new StringWriter();
    int code =
        Main.execute(
            new PrintWriter(out), new PrintWriter(err), words(arguments).toArray(String[]::new));
    return new Outcome(code, out.toString(), err.toString());
  }

  static List<String> words(Object... arguments) {
    return Stream.of(arguments)
        .flatMap(
            argument ->
                argument instanceof String text
                    ? Stream.of(text.split(" "))
                    : Stream.of(argument.toString()))
        .toList();
  }

  public Outcome succeeded() {
    assertThat(code).as(err).isZero();
    return this;
  }

  public void failed(int expectedCode, String... messages) {
    assertThat(code).as(err).isEqualTo(expectedCode);
    assertThat(err).contains(messages).doesNotContain("\tat ");
  }

  public JsonNode json() throws IOException {
    return Json.MAPPER.readTree(succeeded().out);
  }
}
