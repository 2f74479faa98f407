package org.changebound.study.trial.answer;

import java.util.List;
import org.changebound.study.estimator.EstimatorSpec;
import org.changebound.study.trial.scenario.Scenario;

/** The answers of users' estimators that a run keeps. It may be used from any thread. */
public interface KeptAnswers {
  /** For a run in memory. */
  KeptAnswers NONE =
      new KeptAnswers() {
        @Override
        public Stretch at(Source source, long trial) {
          return new Stretch(false, Long.MAX_VALUE);
        }

        @Override
        public List<AnswerChunk> read(Source source, long first, long end) {
          return List.of();
        }

        @Override
        public boolean hasRoom() {
          return false;
        }

        @Override
        public boolean isBehind() {
          return false;
        }

        @Override
        public void add(Source source, AnswerChunk chunk) {}
      };

  /** One estimator on one scenario. */
  record Source(EstimatorSpec estimator, Scenario scenario) {}

  /** Trials whose answers are all kept, or all not, up to but not including the end. */
  record Stretch(boolean kept, long end) {}

  Stretch at(Source source, long trial);

  /**
   * Consecutive chunks of a kept stretch, from the one that holds the first trial. They stop short
   * of the end once they hold some megabytes.
   */
  List<AnswerChunk> read(Source source, long first, long end);

  boolean hasRoom();

  /** Whether so many wait to be stored that no more should be asked for until they are. */
  boolean isBehind();

  /** Passes over a chunk that overlaps a kept one, or for which there is no room. */
  void add(Source source, AnswerChunk chunk);
}
