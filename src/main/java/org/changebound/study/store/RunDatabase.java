package org.changebound.study.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;
import org.changebound.base.AtomicFile;
import org.changebound.base.ErrorMessages;
import org.changebound.base.InputException;
import org.changebound.base.RunException;
import org.changebound.text.Json;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteErrorCode;
import org.sqlite.SQLiteOpenMode;

/**
 * Named JSON documents in a SQLite file, each with a checksum, and the {@link AnswerTable}. They
 * are written in transactions. It may be used from any thread.
 */
final class RunDatabase implements AutoCloseable {
  record Contents(int version, Map<String, JsonNode> documents) {}

  /** Some writing, which is to be stored whole or not at all. */
  interface Change {
    void applyTo(Connection connection) throws SQLException;
  }

  interface Query<T> {
    T from(Connection connection) throws SQLException;
  }

  // "CBND", where SQLite keeps a file's owner.
  private static final int APPLICATION_ID = 0x43424E44;
  private static final int APPLICATION_ID_OFFSET = 68;
  private static final int READ_BUSY_MILLIS = 10_000;
  // Our own readers hold the file for less than this.
  private static final int WRITE_BUSY_MILLIS = 700;

  private final Path file;
  private Connection connection;
  // Whether another program has held the file open, so that it is now replaced and not changed.
  private boolean replacing;

  private RunDatabase(Path file, boolean create) {
    this.file = file;
    NativeSqlite.load(file);
    connection = connect(file, create);
  }

  private static Connection connect(Path file, boolean create) {
    var config = new SQLiteConfig();
    config.setBusyTimeout(READ_BUSY_MILLIS);
    if (!create) {
      config.resetOpenMode(SQLiteOpenMode.CREATE);
    }
    try {
      return config.createConnection("jdbc:sqlite:" + file.toAbsolutePath().toUri());
    } catch (SQLException e) {
      throw explain(file, e);
    }
  }

  /** Builds the file under another name, so that a crash never leaves half a database. */
  static void create(Path file, Map<String, Object> documents) throws IOException {
    Path draft = AtomicFile.draftOf(file);
    Files.deleteIfExists(draft);
    try (var database = new RunDatabase(draft, true);
        Statement statement = database.connection.createStatement()) {
      statement.execute("PRAGMA journal_mode = MEMORY");
      statement.execute("PRAGMA application_id = " + APPLICATION_ID);
      statement.execute("PRAGMA user_version = " + Migrations.CURRENT_VERSION);
      statement.execute(
          "CREATE TABLE documents (name TEXT PRIMARY KEY, json TEXT NOT NULL, checksum INTEGER NOT NULL)");
      statement.execute(AnswerTable.CREATE);
      database.write(documents);
    } catch (SQLException e) {
      throw explain(file, e);
    }
    // SQLite would take the journal of a deleted database for this one's, and play it back.
    Files.deleteIfExists(file.resolveSibling(file.getFileName() + "-journal"));
    Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
  }

  static RunDatabase open(Path file) throws IOException {
    // Read directly, so that SQLite never touches a file that is not ours.
    try (InputStream in = Files.newInputStream(file)) {
      ByteBuffer header = ByteBuffer.wrap(in.readNBytes(APPLICATION_ID_OFFSET + Integer.BYTES));
      if (header.limit() <= APPLICATION_ID_OFFSET + 3
          || header.getInt(APPLICATION_ID_OFFSET) != APPLICATION_ID) {
        throw new InputException(
            file
                + " is damaged, or is not a changebound database. It was left as it is;"
                + " restore it from a copy, or use another directory.");
      }
    }
    return new RunDatabase(file, false);
  }

  /** Every document, as of one moment. */
  synchronized Contents read() {
    try (Statement statement = connection.createStatement()) {
      // One transaction, or a migration could fall between the version and the documents.
      statement.execute("BEGIN");
      int version = Integer.parseInt(pragma(statement, "user_version"));
      if (version > Migrations.CURRENT_VERSION) {
        throw new InputException(
            "%s has format version %s, but this changebound reads up to %s. Use a newer changebound."
                .formatted(file, version, Migrations.CURRENT_VERSION));
      }
      // The answers may be a gigabyte, and each chunk is checked when it is used.
      if (!pragma(statement, "quick_check(documents)").equals("ok")) {
        throw damaged(file, "it fails SQLite's check");
      }
      Map<String, JsonNode> documents = new HashMap<>();
      try (ResultSet rows = statement.executeQuery("SELECT name, json, checksum FROM documents")) {
        while (rows.next()) {
          if (checksum(rows.getString(1), rows.getString(2)) != rows.getLong(3)) {
            throw damaged(file, "a record fails its checksum");
          }
          documents.put(rows.getString(1), Json.MAPPER.readTree(rows.getString(2)));
        }
      }
      statement.execute("COMMIT");
      return new Contents(version, documents);
    } catch (JsonProcessingException e) {
      throw damaged(file, "a record cannot be read");
    } catch (SQLException e) {
      throw explain(file, e);
    }
  }

  /** Replaces all documents by those of the same run in the current format. */
  static Change migration(Map<String, JsonNode> documents) {
    return connection -> {
      try (Statement statement = connection.createStatement()) {
        statement.execute("DELETE FROM documents");
        statement.execute(AnswerTable.CREATE);
        statement.execute("PRAGMA user_version = " + Migrations.CURRENT_VERSION);
      }
      writing(documents).applyTo(connection);
    };
  }

  static Change writing(Map<String, ?> documents) {
    return connection -> {
      try (PreparedStatement insert =
          connection.prepareStatement("INSERT OR REPLACE INTO documents VALUES (?, ?, ?)")) {
        for (var document : documents.entrySet()) {
          String json = Json.compact(document.getValue());
          insert.setString(1, document.getKey());
          insert.setString(2, json);
          insert.setLong(3, checksum(document.getKey(), json));
          insert.executeUpdate();
        }
      }
    };
  }

  static Change removing(List<String> documents) {
    return connection -> {
      try (PreparedStatement delete =
          connection.prepareStatement("DELETE FROM documents WHERE name = ?")) {
        for (String name : documents) {
          delete.setString(1, name);
          delete.executeUpdate();
        }
      }
    };
  }

  /** Stores all of the documents, or none. */
  void write(Map<String, ?> documents) {
    commit(List.of(writing(documents)));
  }

  synchronized <T> T query(Query<T> query) {
    try {
      return query.from(connection);
    } catch (SQLException e) {
      throw explain(file, e);
    }
  }

  /** An open file takes writes even once it is deleted. */
  void requirePresent() {
    if (!Files.exists(file)) {
      throw gone(file, null);
    }
  }

  /** Makes all of the changes, or none. */
  synchronized void commit(List<Change> changes) {
    try {
      replacing = replacing || !tryInPlace(changes);
      if (replacing) {
        replace(changes);
      }
    } catch (SQLException e) {
      throw explain(file, e);
    } catch (IOException e) {
      requirePresent();
      String fix =
          "Check the directory's free space, then repeat the command. Work stored so far is safe.";
      throw new RunException(
          "cannot replace %s: %s. %s".formatted(file, ErrorMessages.describe(e), fix), e);
    }
  }

  /** False, with nothing changed, if another program keeps the file locked. */
  private boolean tryInPlace(List<Change> changes) throws SQLException {
    try {
      transact(List.of("PRAGMA busy_timeout = " + WRITE_BUSY_MILLIS, "BEGIN EXCLUSIVE"), changes);
      return true;
    } catch (SQLException e) {
      if (codeOf(e) != SQLiteErrorCode.SQLITE_BUSY) {
        throw e;
      }
      return false;
    }
  }

  /**
   * Changes a copy and renames it, which leaves the other program with the older file. Later writes
   * do the same, as that program would mistake our journal for that of a crash of its own.
   */
  private void replace(List<Change> changes) throws IOException, SQLException {
    Path draft = Files.copy(file, AtomicFile.draftOf(file), StandardCopyOption.REPLACE_EXISTING);
    try (var copy = new RunDatabase(draft, false)) {
      copy.transact(List.of("PRAGMA journal_mode = MEMORY", "BEGIN"), changes);
    }
    Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    connection.close();
    connection = connect(file, false);
  }

  /** After a failure the caller closes the database, which rolls back. */
  private void transact(List<String> opening, List<Change> changes) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      for (String sql : opening) {
        statement.execute(sql);
      }
      for (Change change : changes) {
        change.applyTo(connection);
      }
      statement.execute("COMMIT");
    }
  }

  @Override
  public synchronized void close() {
    try {
      connection.close();
    } catch (SQLException e) {
      throw explain(file, e);
    }
  }

  static InputException damaged(Path file, String sign) {
    return new InputException(
        "%s is damaged: %s. It was left as it is; restore it from a copy, or start again in another directory."
            .formatted(file, sign));
  }

  private static String pragma(Statement statement, String name) throws SQLException {
    try (ResultSet answer = statement.executeQuery("PRAGMA " + name)) {
      answer.next();
      return answer.getString(1);
    }
  }

  private static long checksum(String name, String json) {
    var checksum = new CRC32();
    checksum.update((name + json).getBytes(UTF_8));
    return checksum.getValue();
  }

  private static RunException gone(Path file, @Nullable Throwable cause) {
    return new RunException(
        file
            + " was deleted or moved during the run, so its work cannot be stored. Run it again, in its new directory if it has one.",
        cause);
  }

  private static SQLiteErrorCode codeOf(SQLException failure) {
    return SQLiteErrorCode.getErrorCode(failure.getErrorCode() & 0xFF);
  }

  private static RuntimeException explain(Path file, SQLException failure) {
    SQLiteErrorCode code = codeOf(failure);
    if (code != SQLiteErrorCode.SQLITE_CANTOPEN && !Files.exists(file)) {
      return gone(file, failure);
    }
    if (EnumSet.of(
            SQLiteErrorCode.SQLITE_CORRUPT,
            SQLiteErrorCode.SQLITE_NOTADB,
            SQLiteErrorCode.SQLITE_ERROR)
        .contains(code)) {
      return damaged(file, "SQLite cannot read it");
    }
    String advice =
        switch (code) {
          case SQLITE_FULL -> "the disk is full. Free some space";
          case SQLITE_IOERR ->
              "the disk refused a write or a read. Check its free space, quota and health";
          case SQLITE_READONLY, SQLITE_CANTOPEN, SQLITE_PERM ->
              "it or its directory is read-only or full. Make it writable";
          case SQLITE_BUSY -> "another program has it locked. Close that program";
          default -> failure.getMessage() + ". Fix that";
        };
    String fix = advice + ", then repeat the command. Work stored so far is safe.";
    return new RunException("cannot use " + file + ": " + fix, failure);
  }
}
