package org.changebound.study.store;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.changebound.Reference;
import org.changebound.base.InputException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RunDatabaseTest {
  @TempDir Path folder;
  private Path file;

  @BeforeEach
  void create() throws IOException {
    file = folder.resolve("odd ?#%' name.db");
    RunDatabase.create(file, Map.of("first", 1));
  }

  @Test
  void anyTextAndEveryBitOfANumberComeBack() throws IOException {
    String text = "'); DROP TABLE documents; -- \u0000 jos\u00e9";
    double[] numbers =
        new SplittableRandom(1)
            .longs(1000)
            .mapToDouble(Double::longBitsToDouble)
            .filter(Double::isFinite)
            .toArray();
    try (var database = RunDatabase.open(file)) {
      database.write(Map.of("it's", text, "numbers", numbers));
    }
    assertThat(documents().get("it's").asText()).isEqualTo(text);
    assertThat(Reference.as(documents().get("numbers"), double[].class)).isEqualTo(numbers);
  }

  @Test
  void theJournalOfADeletedDatabaseIsNotPlayedIntoTheNextOne() throws Exception {
    Path journal = file.resolveSibling(file.getFileName() + "-journal");
    byte[] leftOver;
    try (var crashing = DriverManager.getConnection("jdbc:sqlite:" + file.toUri());
        var sql = crashing.createStatement()) {
      // Without syncing, the journal is valid from its first page on, as after a crash.
      sql.execute("PRAGMA synchronous = OFF");
      sql.execute("BEGIN");
      sql.execute("DELETE FROM documents");
      leftOver = Files.readAllBytes(journal);
    }
    Files.delete(file);
    Files.write(journal, leftOver);
    RunDatabase.create(file, Map.of("second", 2));
    assertThat(documents()).hasToString("{second=2}");
  }

  @Test
  void aWriteThatFailsHalfWayStoresNothing() throws IOException {
    try (var database = RunDatabase.open(file)) {
      // The second cannot be written as JSON.
      var both = new TreeMap<String, Object>(Map.of("first", 2, "second", new Object()));
      assertThatThrownBy(() -> database.write(both)).isInstanceOf(UncheckedIOException.class);
    }
    assertThat(documents()).hasToString("{first=1}");
  }

  @Test
  void aReaderThatHoldsTheFileKeepsTheOlderOneAndStopsNoWrite() throws Exception {
    try (var database = RunDatabase.open(file);
        var reader = DriverManager.getConnection("jdbc:sqlite:" + file.toUri());
        var statement = reader.createStatement()) {
      statement.execute("BEGIN");
      assertThat(statement.executeQuery("SELECT json FROM documents").getString(1)).isEqualTo("1");
      database.write(Map.of("first", 2));
      database.write(Map.of("first", 3));
      assertThat(statement.executeQuery("SELECT json FROM documents").getString(1)).isEqualTo("1");
    }
    assertThat(documents()).hasToString("{first=3}");
  }

  @Test
  void aFlippedBitIsNeverReadAsAnotherValue() throws IOException {
    try (var database = RunDatabase.open(file)) {
      database.write(Map.of("first", "marked 12345"));
    }
    byte[] whole = Files.readAllBytes(file);
    int at = new String(whole, ISO_8859_1).indexOf("first\"marked 12345");
    assertThat(at).isPositive();
    for (int i = at; i < at + 20; i++) {
      byte[] damaged = whole.clone();
      damaged[i] ^= 1;
      Files.write(file, damaged);
      assertThatThrownBy(this::documents)
          .isInstanceOf(InputException.class)
          .hasMessageContaining("damaged");
      assertThat(file).hasBinaryContent(damaged);
    }
  }

  private Map<String, JsonNode> documents() throws IOException {
    try (var database = RunDatabase.open(file)) {
      return database.read().documents();
    }
  }
}
