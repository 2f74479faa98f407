package org.changebound.study.estimator.user;

import java.util.Locale;
import java.util.Optional;
import org.changebound.study.estimator.Fingerprint;
import org.changebound.study.trial.scenario.Scenario;

/** What runs in the processes of a {@link ProcessPool}. */
public sealed interface Program permits ShellCommand, PythonCallable {

  enum Role {
    ESTIMATOR,
    GENERATOR
  }

  Role role();

  /** As a study lists it. */
  String name();

  /** Such as "the estimator mine". */
  default String subject() {
    return "the " + role().name().toLowerCase(Locale.ROOT) + " " + name();
  }

  Launch launch();

  /** Of its code as it is now. */
  Fingerprint fingerprint();

  /** What a new process reads first. Only our own programs have that, and they always flush. */
  default Optional<String> prologue() {
    return Optional.empty();
  }

  /** Whether it reads series in batches, and may answer with an {@link AnswerRows}. */
  default boolean takesBatches() {
    return false;
  }

  /** What to do about a process that has ended without a word. */
  String fixForExit();

  /** Throws if a line reports a fault in place of an answer. */
  default void checkAnswer(String line, Scenario scenario, String subject, long trial) {}
}
