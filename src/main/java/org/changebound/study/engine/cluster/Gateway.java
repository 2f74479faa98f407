package org.changebound.study.engine.cluster;

import akka.actor.Address;
import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import akka.actor.typed.receptionist.Receptionist;
import akka.cluster.Member;
import akka.cluster.typed.Cluster;
import akka.cluster.typed.Down;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.changebound.study.engine.Supervisor;
import org.jspecify.annotations.Nullable;

/**
 * Meets remote workers, and removes lost ones from the cluster. Only the coordinator ever downs a
 * node, and never itself, so no loss of workers can take it down.
 */
final class Gateway extends AbstractBehavior<Gateway.Command> {
  sealed interface Command {}

  /** Sends workers home, and any that come before the given time of System.nanoTime. */
  record Dismiss(long until) implements Command {}

  private record JoinRequested(ActorRef<Frame> agent) implements Command {}

  private record LinkEnded(Address address) implements Command {}

  private record Tidy() implements Command {}

  private final ActorRef<Supervisor.Command> supervisor;
  private final JoinConditions conditions;
  private final Cluster cluster;

  private final Map<Address, ActorRef<NodeProxy.Command>> proxies = new HashMap<>();
  private @Nullable Dismiss dismissal;

  static Behavior<Command> create(
      ActorRef<Supervisor.Command> supervisor, JoinConditions conditions) {
    return Behaviors.withTimers(
        timers -> {
          timers.startTimerWithFixedDelay(new Tidy(), Duration.ofMillis(200));
          return Behaviors.setup(context -> new Gateway(context, supervisor, conditions));
        });
  }

  private Gateway(
      ActorContext<Command> context,
      ActorRef<Supervisor.Command> supervisor,
      JoinConditions conditions) {
    super(context);
    this.supervisor = supervisor;
    this.conditions = conditions;
    cluster = Cluster.get(context.getSystem());
    ActorRef<Frame> inbox =
        context.messageAdapter(Frame.class, frame -> new JoinRequested(frame.sender()));
    context.getSystem().receptionist().tell(Receptionist.register(Handshake.SERVICE_KEY, inbox));
  }

  @Override
  public Receive<Command> createReceive() {
    return newReceiveBuilder()
        .onMessage(JoinRequested.class, this::onJoinRequested)
        .onMessage(LinkEnded.class, this::onLinkEnded)
        .onMessage(Dismiss.class, this::onDismiss)
        .onMessage(Tidy.class, tidy -> onTidy())
        .build();
  }

  private Behavior<Command> onJoinRequested(JoinRequested request) {
    Address address = request.agent.path().address();
    if (!proxies.containsKey(address)) {
      var proxy =
          getContext().spawnAnonymous(NodeProxy.create(request.agent, supervisor, conditions));
      getContext().watchWith(proxy, new LinkEnded(address));
      proxies.put(address, proxy);
    }
    return dismissal == null ? this : onDismiss(dismissal);
  }

  private Behavior<Command> onLinkEnded(LinkEnded ended) {
    proxies.remove(ended.address);
    supervisor.tell(new Supervisor.NodeLost(NodeProxy.nameOf(ended.address)));
    return this;
  }

  private Behavior<Command> onDismiss(Dismiss dismiss) {
    dismissal = dismiss;
    proxies.values().forEach(proxy -> proxy.tell(new NodeProxy.Dismiss()));
    return this;
  }

  /** A node with a live link stays, even if other workers cannot reach it. */
  private Behavior<Command> onTidy() {
    for (Member member : cluster.state().getUnreachable()) {
      if (!proxies.containsKey(member.address()) && !member.equals(cluster.selfMember())) {
        cluster.manager().tell(new Down(member.address()));
      }
    }
    return dismissal != null
            && System.nanoTime() - dismissal.until >= 0
            && cluster.state().members().size() <= 1
        ? Behaviors.stopped()
        : this;
  }
}
