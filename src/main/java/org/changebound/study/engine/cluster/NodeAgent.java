package org.changebound.study.engine.cluster;

import static java.util.Objects.requireNonNull;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import akka.actor.typed.receptionist.Receptionist;
import akka.cluster.typed.Cluster;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.changebound.study.engine.AttemptResult;
import org.changebound.study.engine.KernelThreads;
import org.changebound.study.engine.WorkerPool;
import org.changebound.study.estimator.user.Estimators;
import org.jspecify.annotations.Nullable;

/**
 * A remote worker's side of one link: finds the coordinator, checks its conditions, and runs its
 * tasks.
 */
final class NodeAgent extends AbstractBehavior<NodeAgent.Command> {
  private static final int JOIN_BEATS = 20;

  /** How a link ended. */
  sealed interface Ending {}

  record Dismissed() implements Ending {}

  record Refused(String reason) implements Ending {}

  record Lost(boolean hadJoined) implements Ending {}

  /** What this machine lends, and whom it tells of the outcome. */
  record Offering(
      int workers,
      Estimators estimators,
      KernelThreads kernels,
      Runnable onJoined,
      Consumer<Ending> onEnd) {}

  sealed interface Command {}

  private record Listed(List<ActorRef<Frame>> gateways) implements Command {}

  private record Received(Frame frame) implements Command {}

  private record Reported(AttemptResult report) implements Command {}

  private record Beat() implements Command {}

  private final Offering offering;
  private final ActorRef<Frame> inbox;
  private final ActorRef<WorkerPool.Command> pool;
  private final Set<ActorRef<Frame>> gateways = new HashSet<>();
  private @Nullable Link link;
  private long timeoutMillis = JOIN_BEATS * Link.HEARTBEAT.toMillis();
  private boolean greeted;
  private int beatsWithoutLink;
  private int beatsWithoutGateway;

  static Behavior<Command> create(Offering offering) {
    return Behaviors.withTimers(
        timers -> {
          timers.startTimerWithFixedDelay(new Beat(), Link.HEARTBEAT);
          return Behaviors.setup(context -> new NodeAgent(context, offering));
        });
  }

  private NodeAgent(ActorContext<Command> context, Offering offering) {
    super(context);
    this.offering = offering;
    inbox = context.messageAdapter(Frame.class, Received::new);
    ActorRef<Command> self = context.getSelf();
    pool =
        context.spawn(
            WorkerPool.create(offering.kernels, report -> self.tell(new Reported(report))), "pool");
    context.watch(pool);
    var listings =
        context.messageAdapter(
            Receptionist.Listing.class,
            listing ->
                new Listed(List.copyOf(listing.getAllServiceInstances(Handshake.SERVICE_KEY))));
    context
        .getSystem()
        .receptionist()
        .tell(Receptionist.subscribe(Handshake.SERVICE_KEY, listings));
  }

  @Override
  public Receive<Command> createReceive() {
    return newReceiveBuilder()
        .onMessage(Listed.class, this::onListed)
        .onMessage(Received.class, this::onReceived)
        .onMessage(Reported.class, this::onReported)
        .onMessage(Beat.class, beat -> onBeat())
        .build();
  }

  private Behavior<Command> onListed(Listed listed) {
    gateways.addAll(listed.gateways);
    if (link == null) {
      requestJoin();
    }
    return this;
  }

  private void requestJoin() {
    gateways.forEach(gateway -> gateway.tell(new Frame(inbox, 0, true, new byte[0])));
  }

  private Behavior<Command> onReceived(Received received) throws IOException {

    if (link == null) {
      link = new Link(inbox, received.frame.sender());
    }
    if (!greeted) {
      return onFirstFrames(link, received.frame);
    }
    WireMessage message = link.receive(received.frame).orElse(new WireMessage.Heartbeat());
    if (message instanceof WireMessage.Assign assign) {
      pool.tell(new WorkerPool.Assign(assign.assignment()));
    } else if (message instanceof WireMessage.Cancel cancel) {
      pool.tell(new WorkerPool.Cancel(cancel.id()));
    } else if (message instanceof WireMessage.Offer offer) {
      return onOffer(link, offer.conditions());
    }
    return message instanceof WireMessage.Goodbye ? end(new Dismissed()) : this;
  }

  private Behavior<Command> onFirstFrames(Link open, Frame frame) throws IOException {
    Optional<String> build = open.receiveBytes(frame).map(Handshake::buildIn);
    greeted = build.isPresent();
    Optional<String> objection = build.flatMap(JoinConditions::objectionTo);
    return objection.isPresent() ? refuse(open, objection.get()) : this;
  }

  private Behavior<Command> refuse(Link open, String reason) throws IOException {
    open.send(new WireMessage.Unfit(reason));
    return end(new Refused(reason));
  }

  private Behavior<Command> onOffer(Link open, JoinConditions conditions) throws IOException {
    Optional<String> objection = conditions.objection(offering.estimators);
    if (objection.isPresent()) {
      return refuse(open, objection.get());
    }
    timeoutMillis = conditions.linkTimeoutMillis();
    open.send(new WireMessage.Ready(offering.workers));
    offering.onJoined.run();
    return this;
  }

  private Behavior<Command> onReported(Reported reported) throws IOException {
    requireNonNull(link).send(new WireMessage.Reported(reported.report));
    return this;
  }

  private Behavior<Command> onBeat() throws IOException {
    if (link != null) {
      return link.beat(timeoutMillis) ? this : end(new Lost(true));
    }
    if (gateways.isEmpty() && isInAHealthyCluster()) {
      return ++beatsWithoutGateway < JOIN_BEATS
          ? this
          : end(
              new Refused(
                  "the coordinator let this worker in, but does not speak its language, so it runs another build. Copy the coordinator's jar here."));
    }
    requestJoin();
    return ++beatsWithoutLink < JOIN_BEATS ? this : end(new Lost(false));
  }

  private boolean isInAHealthyCluster() {
    var state = Cluster.get(getContext().getSystem()).state();
    return state.members().size() > 1 && state.getUnreachable().isEmpty();
  }

  private Behavior<Command> end(Ending ending) {
    offering.onEnd.accept(ending);
    return Behaviors.stopped();
  }
}
