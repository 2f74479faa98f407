package org.changebound.study.store;

import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.Statement;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.changebound.study.trial.answer.AnswerChunk;

/** The SQL of the table of kept answers. It has a row for each {@link AnswerChunk}. */
final class AnswerTable {
  static final String CREATE =
      "CREATE TABLE answers (source INTEGER, first INTEGER, count INTEGER NOT NULL, owner TEXT NOT NULL,"
          + " checksum INTEGER NOT NULL, cbor BLOB NOT NULL, PRIMARY KEY (source, first))";

  /** A chunk of the estimator and the scenario that the source stands for. */
  record Row(long source, String owner, AnswerChunk chunk) {}

  interface Extents {
    void accept(long source, long first, long end, long bytes);
  }

  private AnswerTable() {}

  static RunDatabase.Change inserting(List<Row> rows) {
    return connection -> {
      try (PreparedStatement insert =
          connection.prepareStatement("INSERT INTO answers VALUES (?, ?, ?, ?, ?, ?)")) {
        for (Row row : rows) {
          insert.setLong(1, row.source);
          insert.setLong(2, row.chunk.first());
          insert.setInt(3, row.chunk.count());
          insert.setString(4, row.owner);
          insert.setLong(5, row.chunk.checksum());
          insert.setBytes(6, row.chunk.bytes());
          insert.executeUpdate();
        }
      }
    };
  }

  static RunDatabase.Change removing(Set<String> owners) {
    return connection -> {
      try (PreparedStatement delete =
          connection.prepareStatement("DELETE FROM answers WHERE owner = ?")) {
        for (String owner : owners) {
          delete.setString(1, owner);
          delete.executeUpdate();
        }
      }
    };
  }

  /** Shows where each chunk lies, without reading its answers. An older format has none. */
  static RunDatabase.Query<Boolean> listing(Extents extents) {
    return connection -> {
      try (Statement statement = connection.createStatement()) {
        try (ResultSet table =
            statement.executeQuery("SELECT 1 FROM sqlite_master WHERE name = 'answers'")) {
          if (!table.next()) {
            return false;
          }
        }
        try (ResultSet rows =
            statement.executeQuery(
                "SELECT source, first, first + count, length(cbor) FROM answers")) {
          while (rows.next()) {
            extents.accept(rows.getLong(1), rows.getLong(2), rows.getLong(3), rows.getLong(4));
          }
        }
        return true;
      }
    };
  }

  static RunDatabase.Query<Optional<AnswerChunk>> holding(long source, long trial) {
    return connection -> {
      try (PreparedStatement select =
          connection.prepareStatement(
              "SELECT first, count, cbor, checksum FROM answers WHERE source = ? AND first <= ? ORDER BY first DESC LIMIT 1")) {
        select.setLong(1, source);
        select.setLong(2, trial);
        try (ResultSet row = select.executeQuery()) {
          return row.next()
              ? Optional.of(
                      new AnswerChunk(
                          row.getLong(1), row.getInt(2), row.getBytes(3), row.getLong(4)))
                  .filter(chunk -> chunk.end() > trial)
              : Optional.empty();
        }
      }
    };
  }
}
