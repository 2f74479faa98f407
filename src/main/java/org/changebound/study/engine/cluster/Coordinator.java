package org.changebound.study.engine.cluster;

import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorSystem;
import akka.cluster.typed.Cluster;
import akka.cluster.typed.Join;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.changebound.study.engine.ActorSystems;
import org.changebound.study.engine.Network;
import org.changebound.study.engine.Supervisor;
import org.changebound.study.estimator.user.Estimators;
import org.changebound.study.spec.EngineSettings;
import org.changebound.study.spec.Study;

/** The coordinator's side of the cluster: founds it, and opens the gateway for workers. */
public final class Coordinator implements Network {

  private static final Duration DISMISSAL_WAIT = Duration.ofSeconds(5);

  // Workers that were started beside a short run need this long to join and be dismissed.
  private static final Duration LEAST_STAY = Duration.ofSeconds(8);

  private final Endpoint endpoint;
  private final JoinConditions conditions;

  public Coordinator(
      Endpoint endpoint, Study study, EngineSettings settings, Estimators estimators) {
    this.endpoint = endpoint;
    conditions = JoinConditions.of(study, settings, estimators);
  }

  @Override
  public ActorSystem<Void> start() {
    return ClusterSystem.start(endpoint);
  }

  @Override
  public String joinCommand() {
    return endpoint.joinCommand();
  }

  @Override
  public Runnable admitWorkers(ActorSystem<Void> system, ActorRef<Supervisor.Command> supervisor) {
    Cluster cluster = Cluster.get(system);
    cluster.manager().tell(Join.create(cluster.selfMember().address()));
    var allGone = new CompletableFuture<Boolean>();
    ActorRef<Gateway.Command> gateway =
        ActorSystems.spawnWatched(
            system,
            Gateway.create(supervisor, conditions),
            "gateway",
            () -> allGone.complete(true));
    long earliest = System.nanoTime() + LEAST_STAY.toNanos();
    return () -> {
      gateway.tell(new Gateway.Dismiss(earliest));
      ActorSystems.await(
          allGone, DISMISSAL_WAIT.plusNanos(Math.max(0, earliest - System.nanoTime())));
    };
  }
}
