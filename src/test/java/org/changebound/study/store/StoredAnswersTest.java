package org.changebound.study.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.changebound.model.Model;
import org.changebound.study.estimator.Estimate;
import org.changebound.study.estimator.EstimatorSpec;
import org.changebound.study.trial.answer.Answer;
import org.changebound.study.trial.answer.AnswerChunk;
import org.changebound.study.trial.answer.KeptAnswers;
import org.changebound.study.trial.scenario.PriorScenario;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StoredAnswersTest {
  private static final KeptAnswers.Source SOURCE =
      new KeptAnswers.Source(
          EstimatorSpec.plain("mine", false, true),
          new PriorScenario(Model.of(20, List.of(3.0, 6.0), 1)));

  @TempDir Path folder;
  private Path file;

  @BeforeEach
  void create() throws IOException {
    file = folder.resolve("run.db");
    RunDatabase.create(file, Map.of("first", 1));
  }

  @Test
  void chunksThatComeInAnyOrderAreReadInTheirOwnBeforeAndAfterTheyAreStored() throws IOException {
    try (var database = RunDatabase.open(file)) {
      var answers = new StoredAnswers(database, 1_000_000);
      answers.add(SOURCE, chunk(10, 20));
      answers.add(SOURCE, chunk(0, 4));
      answers.saveWith(Map.of());
      assertThat(answers.at(SOURCE, 5)).isEqualTo(new KeptAnswers.Stretch(false, 10));
      // It overlaps a kept one.
      answers.add(SOURCE, chunk(8, 12));
      answers.add(SOURCE, chunk(4, 7));
      answers.add(SOURCE, chunk(7, 10));
      assertThat(answers.at(SOURCE, 5)).isEqualTo(new KeptAnswers.Stretch(true, 20));
      assertThat(places(answers, 20))
          .containsExactlyElementsOf(IntStream.range(0, 20).boxed().toList());
      answers.saveWith(Map.of());
    }
    try (var database = RunDatabase.open(file)) {
      assertThat(places(new StoredAnswers(database, 0), 20))
          .containsExactlyElementsOf(IntStream.range(0, 20).boxed().toList());
    }
  }

  @Test
  void nothingIsAddedOnceTheLimitIsReached() throws IOException {
    try (var database = RunDatabase.open(file)) {
      var answers = new StoredAnswers(database, 1000);
      answers.add(SOURCE, chunk(0, 100));
      assertThat(answers.hasRoom()).isFalse();
      answers.add(SOURCE, chunk(100, 101));
      assertThat(answers.at(SOURCE, 0).end()).isEqualTo(100);
    }
  }

  @Test
  void theyCanBeReadBackWhileAnotherProgramHoldsTheFile() throws Exception {
    try (var database = RunDatabase.open(file);
        var other = DriverManager.getConnection("jdbc:sqlite:" + file);
        var reading = other.createStatement()) {
      var answers = new StoredAnswers(database, 1_000_000);
      reading.execute("BEGIN");
      assertThat(reading.executeQuery("SELECT * FROM documents").next()).isTrue();
      answers.add(SOURCE, chunk(0, 3));
      answers.saveWith(Map.of());
      assertThat(places(answers, 3)).containsExactly(0, 1, 2);
    }
  }

  /** Each answer's change is its trial's number. */
  private static AnswerChunk chunk(int first, int end) {
    var packer = new AnswerChunk.Packer(first);
    IntStream.range(first, end)
        .forEach(
            trial -> packer.add(new Answer(Estimate.ofChanges(new int[] {trial}), null, 0, null)));
    return packer.chunks().get(0);
  }

  private static List<Integer> places(KeptAnswers answers, int end) {
    return answers.read(SOURCE, 0, end).stream()
        .flatMap(chunk -> chunk.answers().orElseThrow().stream())
        .map(answer -> (int) answer.estimate().parameters()[2])
        .toList();
  }
}
