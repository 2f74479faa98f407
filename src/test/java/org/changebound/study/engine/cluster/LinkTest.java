package org.changebound.study.engine.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import akka.actor.testkit.typed.javadsl.ActorTestKit;
import akka.actor.testkit.typed.javadsl.TestProbe;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import org.changebound.Studies;
import org.changebound.base.Heartbeat;
import org.changebound.study.engine.Assignment;
import org.changebound.study.engine.AttemptResult;
import org.changebound.study.schedule.StageRequest;
import org.changebound.study.schedule.Task;
import org.changebound.study.schedule.TaskResult;
import org.changebound.study.trial.TrialPlan;
import org.changebound.study.trial.TrialWork;
import org.changebound.study.trial.answer.Answer;
import org.changebound.study.trial.answer.AnswerChunk;
import org.changebound.study.trial.answer.CallPolicy;
import org.changebound.text.Json;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;

class LinkTest {
  private static final ActorTestKit KIT = ActorTestKit.create();

  private final TestProbe<Frame> near = KIT.createTestProbe();
  private final TestProbe<Frame> far = KIT.createTestProbe();
  private final Link sender = new Link(near.ref(), far.ref());
  private final Link receiver = new Link(far.ref(), near.ref());

  @AfterAll
  static void stop() {
    KIT.shutdownTestKit();
  }

  @Test
  void aLinkCarriesLargeMessagesInSmallFramesAndBreaksAtAGap() throws IOException {
    WireMessage message = result(new SplittableRandom(1).doubles(40_000).toArray());
    sender.send(message);
    Optional<WireMessage> received = Optional.empty();
    for (Frame frame : far.receiveSeveralMessages(3)) {
      assertThat(frame.bytes().length).isLessThan(250 * 1024);
      received = receiver.receive(frame);
    }
    assertThat(Json.compact(received.orElseThrow())).isEqualTo(Json.compact(message));
    assertThat(receiver.beat(60_000)).isTrue();

    sender.send(message);
    for (Frame frame : far.receiveSeveralMessages(3).subList(1, 3)) {
      assertThat(receiver.receive(frame)).isEmpty();
    }
    assertThat(receiver.beat(60_000)).isFalse();
  }

  @Test
  void aTaskKeepsItsPairsAndItsAnswersOnTheWay() throws IOException {
    TrialPlan plan =
        Studies.file(
                "scenarios = [{ length = 9, rates = [2] }], compare-to = pelt, on-failure = count")
            .study()
            .planAt(0);
    var packer = new AnswerChunk.Packer(0);
    packer.add(new Answer(null, "gave up", 0, null));
    var work =
        new TrialWork(plan.tracks(), Map.of(1, packer.chunks()), new CallPolicy(true, 1, 0, true));
    var task = new Task.Trials(plan, 0, 1, work);
    var result = new AttemptResult.Finished(1, 0, task.run(Studies.ESTIMATORS, Heartbeat.NONE), 1);
    assertThat(Json.compact(result)).contains("gave up");
    for (WireMessage message :
        List.of(
            new WireMessage.Assign(new Assignment(1, 0, task, 1, 1)),
            new WireMessage.Reported(result))) {
      sender.send(message);
      assertThat(Json.compact(receiver.receive(far.receiveMessage()).orElseThrow()))
          .isEqualTo(Json.compact(message));
    }
  }

  @Test
  void aPeerCanNameNoClassButABounds() throws IOException {
    sender.send(result(new ArrayList<String>()));
    Frame frame = far.receiveMessage();
    assertThatThrownBy(() -> receiver.receive(frame)).hasMessageContaining("denied");
  }

  private static WireMessage result(Object value) {
    return new WireMessage.Reported(
        new AttemptResult.Finished(
            1,
            0,
            new TaskResult.BoundPartDone(
                new StageRequest.Address(StageRequest.Gatherer.SUPREMUM, 0), 0, value),
            1));
  }
}
