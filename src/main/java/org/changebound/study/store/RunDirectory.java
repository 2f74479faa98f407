package org.changebound.study.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.changebound.base.Caller;
import org.changebound.base.ErrorMessages;
import org.changebound.base.InputException;
import org.changebound.base.LocaleCheck;
import org.changebound.base.RunException;
import org.changebound.base.Setting;
import org.changebound.study.result.Activity;
import org.changebound.study.result.PointState;
import org.changebound.study.result.Snapshot;
import org.changebound.study.spec.Study;
import org.changebound.study.trial.answer.KeptAnswers;

/** A run directory, held by the one process that may add to it. */
public final class RunDirectory implements AutoCloseable {
  public static final String LOG = "run.log";
  public static final String OLDER_LOG = "run.log.1";
  private static final String DATABASE = "run.db";

  private final DirectoryLock lock;
  private final RunDatabase database;
  private final StoredAnswers answers;
  private final Path path;
  private final StoredRun previous;
  private StoredRun stored;

  private RunDirectory(
      Path path,
      DirectoryLock lock,
      RunDatabase database,
      StoredRun previous,
      StoredRun stored,
      long answerBytes) {
    this.previous = previous;
    answers = new StoredAnswers(database, answerBytes);
    this.path = path;
    this.lock = lock;
    this.database = database;
    this.stored = stored;
  }

  /**
   * Starts a run in a directory, or resumes or tops up the one that is there.
   *
   * @param outputs the names of the files that the caller will write
   */
  public static RunDirectory claim(
      Path path, RunRequest request, List<String> outputs, Caller caller) {
    Study study = request.study();
    String command = request.command();
    if (!path.isAbsolute()) {
      LocaleCheck.requireIntactWorkingDirectory();
    }
    Path file = path.resolve(DATABASE);
    Deque<Runnable> undo = new ArrayDeque<>();
    try {
      refuseForeignFiles(path, outputs, caller);
      Files.createDirectories(path);
      var lock = new DirectoryLock(path);
      undo.push(lock::close);
      lock.claimRun(path);
      if (!Files.exists(file)) {
        RunDatabase.create(
            file, RunDocuments.header(new StoredRun(study, List.of(), command, 0, Activity.NONE)));
      }
      RunDatabase database = RunDatabase.open(file);
      undo.push(database::close);
      var before = new RunDocuments(file, database.read());
      var check = new ResumeCheck(path, before, request, caller);
      Set<String> outdated = check.outdatedOwners();
      List<String> removed = before.removeTracksOf(outdated);
      StoredRun previous = before.asLeft();
      StoredRun resumed = before.toResume(study, command);
      check.requireNoCountedFailures(resumed);
      // One transaction, so that no crash leaves old trials under the fingerprint of new code.
      List<RunDatabase.Change> changes = new ArrayList<>();
      before.migrated().map(RunDatabase::migration).ifPresent(changes::add);
      changes.add(RunDatabase.removing(removed));
      changes.add(AnswerTable.removing(outdated));
      changes.add(RunDatabase.writing(RunDocuments.code(request.code())));
      changes.add(RunDatabase.writing(RunDocuments.header(resumed)));
      database.commit(changes);
      var directory =
          new RunDirectory(path, lock, database, previous, resumed, request.answerBytes());
      List<PointState> left = directory.stored.points();
      directory.save(
          IntStream.range(0, left.size())
              .mapToObj(point -> left.get(point).resumed(study, point))
              .toList());
      undo.clear();
      return directory;
    } catch (IOException e) {
      throw unusable(path, e);
    } finally {
      undo.forEach(Runnable::run);
    }
  }

  /** Reads a run, live or not, and changes nothing. */
  public static StoredRun read(Path path) {
    return documents(path).asLeft();
  }

  /** A run's study, as a study file. */
  public static String definition(Path path) {
    return documents(path).study().definition();
  }

  /** Lets a reader see a run with its kept answers, live or not, and changes nothing. */
  public static void readAnswers(Path path, BiConsumer<StoredRun, KeptAnswers> reader) {
    try (RunDatabase database = open(path)) {
      StoredRun run = new RunDocuments(path.resolve(DATABASE), database.read()).asLeft();
      reader.accept(run, new StoredAnswers(database, 0));
    }
  }

  private static RunDocuments documents(Path path) {
    try (RunDatabase database = open(path)) {
      return new RunDocuments(path.resolve(DATABASE), database.read());
    }
  }

  private static RunDatabase open(Path path) {
    Path file = path.resolve(DATABASE);
    if (!Files.isRegularFile(file)) {
      throw new InputException(
          path
              + " is not a run directory: it has no "
              + DATABASE
              + ". Name the directory that a run wrote to.");
    }
    try {
      return RunDatabase.open(file);
    } catch (IOException e) {
      throw unusable(path, e);
    }
  }

  public static boolean isLive(Path path) {
    try {
      return Files.isDirectory(path) && DirectoryLock.isLive(path);
    } catch (IOException e) {
      throw unusable(path, e);
    }
  }

  /** Reads a run and writes its outputs while no other process writes them. */
  public static void rewriteOutputs(Path path, BiConsumer<StoredRun, Snapshot> writer) {
    // Refuses anything but a run directory before a lock file is put there.
    documents(path);
    try (var lock = new DirectoryLock(path)) {
      lock.claimOutputs();
      boolean live = lock.isRunElsewhere();
      StoredRun run = read(path);
      writer.accept(run, run.snapshot(live));
    } catch (IOException e) {
      throw unusable(path, e);
    }
  }

  public StoredRun stored() {
    return stored;
  }

  /** The run that was here before this one, less what this one does again. */
  public Snapshot previous() {
    return previous.snapshot(false);
  }

  public KeptAnswers answers() {
    return answers;
  }

  void save(List<PointState> points) {
    save(points, stored.activity());
  }

  /** Stores what has changed, with the answers that have come since, in one transaction. */
  public void save(List<PointState> points, Activity activity) {
    Map<String, Object> changes = RunDocuments.changes(stored, points);
    changes.putAll(RunDocuments.changes(stored.activity(), activity));
    database.requirePresent();
    answers.saveWith(changes);
    stored = stored.with(points, activity);
  }

  public void saveDashboardPort(int port) {
    stored =
        new StoredRun(stored.study(), stored.points(), stored.command(), port, stored.activity());
    database.write(RunDocuments.header(stored));
  }

  /** Keeps other processes from writing the outputs until this directory is closed. */
  public void claimOutputs() {
    try {
      lock.claimOutputs();
    } catch (IOException e) {
      throw unusable(path, e);
    }
  }

  @Override
  public void close() {
    try (lock) {
      database.close();
    }
  }

  private static void refuseForeignFiles(Path path, List<String> outputs, Caller caller) {
    if (Files.exists(path) && !Files.isDirectory(path)) {
      throw caller.fault("%s is a file, not a directory. Choose another %s.", path, Setting.OUT);
    }
    if (Files.exists(path.resolve(DATABASE))) {
      return;
    }
    for (String name :
        Stream.concat(outputs.stream(), Stream.of(DATABASE, LOG, OLDER_LOG)).toList()) {
      if (Files.exists(path.resolve(name), LinkOption.NOFOLLOW_LINKS)) {
        throw caller.fault(
            "%s belongs to no run, and would be overwritten. Move it, or choose another %s.",
            path.resolve(name), Setting.OUT);
      }
    }
  }

  private static RunException unusable(Path path, IOException cause) {
    return new RunException(
        "cannot use %s: %s. Check that it is writable and has free space, or choose another directory."
            .formatted(path, ErrorMessages.describe(cause)),
        cause);
  }
}
