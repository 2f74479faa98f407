package org.changebound.engine;

import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorSystem;
import akka.cluster.typed.Cluster;
import akka.cluster.typed.Join;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;

/** The coordinator's side of the cluster: founds it, and opens the gateway for workers. */
final class Coordinator {
  private static final Duration DISMISSAL_WAIT = Duration.ofSeconds(5);

  private final CompletableFuture<Boolean> allGone = new CompletableFuture<>();
  private final ActorRef<Gateway.Command> gateway;

  Coordinator(ActorSystem<Void> system, ActorRef<Supervisor.Command> supervisor, Terms terms) {
    Cluster cluster = Cluster.get(system);
    cluster.manager().tell(Join.create(cluster.selfMember().address()));
    gateway =
        ActorSystems.spawnWatched(
            system, Gateway.create(supervisor, terms), "gateway", () -> allGone.complete(true));
  }

  /** Tells the workers that the study is over, and gives them time to leave the cluster. */
  void dismissWorkers() {
    gateway.tell(new Gateway.Dismiss());
    ActorSystems.await(allGone, DISMISSAL_WAIT);
  }
}
