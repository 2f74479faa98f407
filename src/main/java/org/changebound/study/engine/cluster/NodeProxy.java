package org.changebound.study.engine.cluster;

import akka.actor.Address;
import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import java.io.IOException;
import org.changebound.study.engine.Engine;
import org.changebound.study.engine.Supervisor;
import org.changebound.study.engine.WorkerPool;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Stands, on the coordinator, for one remote worker's pool. It stops when their link breaks. */
final class NodeProxy extends AbstractBehavior<NodeProxy.Command> {
  private static final Logger NEWS = LoggerFactory.getLogger(Engine.CLUSTER_NEWS);

  sealed interface Command {}

  record Dismiss() implements Command {}

  private record Forward(WorkerPool.Command command) implements Command {}

  private record Received(Frame frame) implements Command {}

  private record Beat() implements Command {}

  private final String name;
  private final String host;
  private final ActorRef<Supervisor.Command> supervisor;
  private final JoinConditions conditions;
  private final Link link;

  static Behavior<Command> create(
      ActorRef<Frame> agent, ActorRef<Supervisor.Command> supervisor, JoinConditions conditions) {
    return Behaviors.withTimers(
        timers -> {
          timers.startTimerWithFixedDelay(new Beat(), Link.HEARTBEAT);
          return Behaviors.setup(context -> new NodeProxy(context, agent, supervisor, conditions));
        });
  }

  static String nameOf(Address address) {
    return address.getHost().orElse("local") + ":" + address.getPort().orElse(0);
  }

  private NodeProxy(
      ActorContext<Command> context,
      ActorRef<Frame> agent,
      ActorRef<Supervisor.Command> supervisor,
      JoinConditions conditions)
      throws IOException {
    super(context);
    this.supervisor = supervisor;
    this.conditions = conditions;
    name = nameOf(agent.path().address());
    host = agent.path().address().getHost().orElse("local");
    link = new Link(context.messageAdapter(Frame.class, Received::new), agent);
    link.send(Handshake.from(conditions.build()));
    link.send(new WireMessage.Offer(conditions));
  }

  @Override
  public Receive<Command> createReceive() {
    return newReceiveBuilder()
        .onMessage(
            Received.class, received -> link.receive(received.frame).map(this::onWire).orElse(this))
        .onMessage(Forward.class, this::onForward)
        .onMessage(
            Beat.class,
            beat -> link.beat(conditions.linkTimeoutMillis()) ? this : Behaviors.stopped())
        .onMessage(Dismiss.class, dismiss -> onDismiss())
        .build();
  }

  private Behavior<Command> onWire(WireMessage message) {
    if (message instanceof WireMessage.Reported reported) {
      supervisor.tell(new Supervisor.Reported(name, reported.report()));
    } else if (message instanceof WireMessage.Ready ready) {
      ActorRef<Command> self = getContext().getSelf();
      supervisor.tell(
          new Supervisor.NodeJoined(
              name, host, ready.workers(), command -> self.tell(new Forward(command))));
    } else if (message instanceof WireMessage.Unfit unfit) {
      NEWS.warn("Turned {} away; it says: {}", name, unfit.reason());
      return Behaviors.stopped();
    }
    return this;
  }

  private Behavior<Command> onForward(Forward forward) throws IOException {
    if (forward.command instanceof WorkerPool.Assign assign) {
      link.send(new WireMessage.Assign(assign.assignment()));
    } else if (forward.command instanceof WorkerPool.Cancel cancel) {
      link.send(new WireMessage.Cancel(cancel.id()));
    }
    return this;
  }

  private Behavior<Command> onDismiss() throws IOException {
    link.send(new WireMessage.Goodbye());
    return Behaviors.stopped();
  }
}
