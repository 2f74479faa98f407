package org.changebound.study.store;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.changebound.base.RunException;
import org.changebound.study.estimator.user.Digests;
import org.changebound.study.trial.answer.AnswerChunk;
import org.changebound.study.trial.answer.KeptAnswers;
import org.changebound.text.Json;

/**
 * The answers in a run's database, with those that wait for the next checkpoint. Which trials are
 * kept is known in memory, so only a replay ever waits for the disk.
 */
final class StoredAnswers implements KeptAnswers {
  private static final int MOST_READ_BYTES = 1 << 21;
  private static final int MOST_WAITING_BYTES = 1 << 24;
  // About what SQLite adds to each chunk.
  private static final int BYTES_PER_ROW = 64;

  private final RunDatabase database;
  private final long limit;
  private final Map<Source, Long> ids = new ConcurrentHashMap<>();
  // For each source, the end of each kept stretch by its first trial.
  private final Map<Long, NavigableMap<Long, Long>> stretches = new HashMap<>();
  private final Map<Long, NavigableMap<Long, AnswerTable.Row>> waiting = new HashMap<>();
  private long bytes;
  private long waitingBytes;

  StoredAnswers(RunDatabase database, long limit) {
    this.database = database;
    this.limit = limit;
    var unused = database.query(AnswerTable.listing(this::note));
  }

  @Override
  public synchronized Stretch at(Source source, long trial) {
    if (source.estimator().builtIn()) {
      return new Stretch(false, Long.MAX_VALUE);
    }
    NavigableMap<Long, Long> known = stretchesOf(idOf(source));
    var before = known.floorEntry(trial);
    return before != null && before.getValue() > trial
        ? new Stretch(true, before.getValue())
        : new Stretch(false, requireNonNullElse(known.higherKey(trial), Long.MAX_VALUE));
  }

  @Override
  public List<AnswerChunk> read(Source source, long first, long end) {
    long id = idOf(source);
    List<AnswerChunk> chunks = new ArrayList<>();
    for (long next = first, size = 0; next < end && size < MOST_READ_BYTES; ) {
      long trial = next;
      // A chunk stops waiting only once it is stored, so it is in one place or the other.
      AnswerChunk chunk =
          waitingAt(id, trial)
              .or(() -> database.query(AnswerTable.holding(id, trial)))
              .orElseThrow(
                  () ->
                      new RunException(
                          "the answers of "
                              + source.estimator().subject()
                              + " were removed while they were read. Try again."));
      chunks.add(chunk);
      next = chunk.end();
      size += chunk.bytes().length + BYTES_PER_ROW;
    }
    return chunks;
  }

  @Override
  public synchronized boolean hasRoom() {
    return bytes < limit;
  }

  @Override
  public synchronized boolean isBehind() {
    return waitingBytes > MOST_WAITING_BYTES;
  }

  @Override
  public synchronized void add(Source source, AnswerChunk chunk) {
    Stretch free = at(source, chunk.first());
    if (hasRoom() && !free.kept() && free.end() >= chunk.end()) {
      long id = idOf(source);
      note(id, chunk.first(), chunk.end(), chunk.bytes().length);
      waitingBytes += chunk.bytes().length;
      waiting
          .computeIfAbsent(id, first -> new TreeMap<>())
          .put(chunk.first(), new AnswerTable.Row(id, source.estimator().owner(), chunk));
    }
  }

  /** Stores the waiting answers and the documents in one transaction. */
  void saveWith(Map<String, Object> documents) {
    List<AnswerTable.Row> rows = waitingRows();
    if (!rows.isEmpty() || !documents.isEmpty()) {
      database.commit(List.of(AnswerTable.inserting(joined(rows)), RunDatabase.writing(documents)));
    }
    synchronized (this) {
      rows.forEach(row -> requireNonNull(waiting.get(row.source())).remove(row.chunk().first()));
      waiting.values().removeIf(Map::isEmpty);
      waitingBytes -= rows.stream().mapToLong(row -> row.chunk().bytes().length).sum();
    }
  }

  /** A slow estimator's tasks have one trial each, and a row for each would waste room. */
  private static List<AnswerTable.Row> joined(List<AnswerTable.Row> rows) {
    List<AnswerTable.Row> joined = new ArrayList<>();
    for (int from = 0, to = 0; from < rows.size(); from = to) {
      AnswerTable.Row first = rows.get(from);
      List<AnswerChunk> run = new ArrayList<>();
      for (long next = first.chunk().first(), size = 0;
          to < rows.size()
              && rows.get(to).source() == first.source()
              && rows.get(to).chunk().first() == next
              && size < AnswerChunk.FULL_BYTES;
          to++) {
        AnswerChunk chunk = rows.get(to).chunk();
        run.add(chunk);
        next = chunk.end();
        size += chunk.bytes().length;
      }
      joined.add(new AnswerTable.Row(first.source(), first.owner(), AnswerChunk.joined(run)));
    }
    return joined;
  }

  private synchronized List<AnswerTable.Row> waitingRows() {
    return waiting.values().stream().flatMap(rows -> rows.values().stream()).toList();
  }

  private synchronized Optional<AnswerChunk> waitingAt(long id, long trial) {
    return Optional.ofNullable(waiting.get(id))
        .map(rows -> rows.floorEntry(trial))
        .map(row -> row.getValue().chunk())
        .filter(chunk -> chunk.end() > trial);
  }

  private synchronized void note(long id, long first, long end, long size) {
    NavigableMap<Long, Long> known = stretchesOf(id);
    var before = known.floorEntry(first);
    long last = requireNonNullElse(known.remove(end), end);
    known.put(before != null && before.getValue() == first ? before.getKey() : first, last);
    bytes += size + BYTES_PER_ROW;
  }

  private NavigableMap<Long, Long> stretchesOf(long id) {
    return stretches.computeIfAbsent(id, first -> new TreeMap<>());
  }

  /** A digest, as a scenario's key can be very long. It is part of the stored format. */
  private long idOf(Source source) {
    return ids.computeIfAbsent(
        source,
        first ->
            HexFormat.fromHexDigitsToLong(
                Digests.of(
                    Json.compact(TrackRecord.identity(source.estimator()))
                        + " "
                        + source.scenario().key())));
  }
}
