package org.changebound.study.engine.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import akka.actor.Address;
import akka.actor.testkit.typed.javadsl.TestProbe;
import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.Behavior;
import akka.actor.typed.Props;
import akka.actor.typed.internal.receptionist.DefaultServiceKey;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.receptionist.Receptionist;
import akka.actor.typed.receptionist.ServiceKey;
import akka.cluster.typed.Cluster;
import akka.cluster.typed.JoinSeedNodes;
import com.fasterxml.jackson.dataformat.cbor.databind.CBORMapper;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.changebound.study.engine.ActorSystems;
import org.changebound.text.Json;

/**
 * Stands for one side of another release. It spells out all that it says, and shares no name with
 * ours.
 */
public final class OtherRelease implements AutoCloseable {
  public static final String FIRST_KEY = "org.changebound.engine.Frame";
  public static final String LATER_KEY = "org.changebound.engine.cluster.Frame";

  private static final CBORMapper CBOR = new CBORMapper();

  private final ActorSystem<Void> system;
  private final ServiceKey<Frame> key;
  private final TestProbe<Frame> inbox;

  /** Port 0 makes a worker of it. */
  public OtherRelease(int port, int coordinatorPort, String keyName) {
    system = ClusterSystem.start(new Endpoint("127.0.0.1", port, null));
    key = new DefaultServiceKey<>("coordinator", keyName);
    inbox = TestProbe.create(system);
    Cluster.get(system)
        .manager()
        .tell(
            new JoinSeedNodes(
                List.of(new Address("akka", "changebound", "127.0.0.1", coordinatorPort))));
  }

  /** As a coordinator: sends the first worker a message, and returns its answer. */
  public String greet(String json) throws IOException {
    system.receptionist().tell(Receptionist.register(key, inbox.ref()));
    next()
        .sender()
        .tell(new Frame(inbox.ref(), 0, true, CBOR.writeValueAsBytes(Json.MAPPER.readTree(json))));
    String answer = "";
    while (answer.isEmpty() || answer.contains("Heartbeat")) {
      answer = CBOR.readTree(next().bytes()).toString();
    }
    return answer;
  }

  /** As a worker, laid out as every release's is: asks whoever it finds for work. */
  public OtherRelease lookingForWork() {
    Behavior<Object> agent =
        Behaviors.setup(
            context -> {
              ActorRef<Frame> adapter = context.messageAdapter(Frame.class, frame -> frame);
              system.receptionist().tell(Receptionist.subscribe(key, context.getSelf().narrow()));
              return Behaviors.receiveMessage(
                  message -> {
                    if (message instanceof Receptionist.Listing listing) {
                      listing
                          .getAllServiceInstances(key)
                          .forEach(each -> each.tell(new Frame(adapter, 0, true, new byte[0])));
                    } else {
                      inbox.ref().tell((Frame) message);
                    }
                    return Behaviors.same();
                  });
            });
    system.systemActorOf(agent, "agent", Props.empty());
    return this;
  }

  /** The coordinator's first message. */
  public String awaitGreeting() throws IOException {
    return CBOR.readTree(next().bytes()).toString();
  }

  public void awaitMembers(int count) {
    inbox.awaitAssert(
        Duration.ofSeconds(90),
        () -> assertThat(Cluster.get(system).state().getMembers()).hasSize(count));
  }

  public void expectSilence() {
    inbox.expectNoMessage(Duration.ofSeconds(2));
  }

  private Frame next() {
    return inbox.receiveMessage(Duration.ofSeconds(90));
  }

  @Override
  public void close() {
    ActorSystems.terminate(system, Duration.ofSeconds(1));
  }
}
