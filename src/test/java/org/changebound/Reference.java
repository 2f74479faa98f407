package org.changebound;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.changebound.base.Resources;
import org.changebound.model.Model;
import org.changebound.text.Json;

/** Values from independent NumPy implementations, in src/test/resources/reference. */
public final class Reference {
  private Reference() {}

  public static JsonNode file(String name) {
    try {
      return Json.MAPPER.readTree(Resources.text("/reference/" + name + ".json"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static List<JsonNode> cases(JsonNode array) {
    return array.valueStream().toList();
  }

  public static <T> T as(JsonNode node, Class<T> type) {
    return Json.MAPPER.convertValue(node, type);
  }

  public static Model model(JsonNode entry) {
    return as(entry.get("model"), Model.class);
  }

  /** Compares each entry relative to the square root of its two diagonal entries. */
  public static void assertClose(double[][] actual, double[][] expected, double tolerance) {
    assertThat(actual.length).isEqualTo(expected.length);
    for (int i = 0; i < expected.length; i++) {
      for (int j = 0; j < expected.length; j++) {
        double scale = Math.sqrt(expected[i][i]) * Math.sqrt(expected[j][j]);
        assertThat(actual[i][j])
            .as("entry %d,%d", i, j)
            .isCloseTo(expected[i][j], within(tolerance * scale));
      }
    }
  }
}
