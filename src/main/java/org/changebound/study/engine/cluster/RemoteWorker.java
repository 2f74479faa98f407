package org.changebound.study.engine.cluster;

import akka.actor.Address;
import akka.cluster.typed.Cluster;
import akka.cluster.typed.JoinSeedNodes;
import akka.cluster.typed.Leave;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.security.cert.CertificateException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import org.changebound.base.InputException;
import org.changebound.base.RunException;
import org.changebound.study.engine.ActorSystems;
import org.changebound.study.engine.KernelThreads;
import org.changebound.study.engine.TaskRunner;
import org.changebound.study.estimator.user.Estimators;
import org.changebound.text.Text;

/**
 * Lends this machine's cores to a coordinator until its study is done. A node that has been given
 * up can never rejoin an Akka cluster, so each attempt runs on a new actor system.
 */
public final class RemoteWorker {
  private static final int CONNECT_MILLIS = 5000;
  private static final Duration RETRY_PAUSE = Duration.ofMillis(500);
  private static final Duration LEAVE_WAIT = Duration.ofSeconds(4);

  private final Endpoint coordinator;
  private final int workers;
  private final Estimators estimators;
  private final KernelThreads kernels;
  private final Consumer<String> news;

  public RemoteWorker(
      Endpoint coordinator, int workers, Estimators estimators, Consumer<String> news) {
    this(coordinator, workers, estimators, TaskRunner.with(estimators), news);
  }

  RemoteWorker(
      Endpoint coordinator,
      int workers,
      Estimators estimators,
      TaskRunner runner,
      Consumer<String> news) {
    this.coordinator = coordinator;
    this.workers = workers;
    this.estimators = estimators;
    kernels = new KernelThreads(runner, workers);
    this.news = news;
  }

  /** Returns when the study is done; throws if turned away, or left alone for too long. */
  public void serve(Duration patience) throws InterruptedException {
    news.accept("Looking for the coordinator at " + coordinator + ".");
    long giveUp = System.nanoTime() + patience.toNanos();
    do {
      Optional<InetAddress> ownAddress = probe();
      if (ownAddress.isEmpty()) {
        Thread.sleep(RETRY_PAUSE.toMillis());
        continue;
      }
      NodeAgent.Ending ending = join(ownAddress.get());
      if (ending instanceof NodeAgent.Refused refused) {
        throw new InputException("turned away: " + refused.reason());
      }
      if (!(ending instanceof NodeAgent.Lost lost)) {
        news.accept("The study is done.");
        return;
      }
      if (lost.hadJoined()) {
        news.accept("Lost the coordinator; waiting for it to come back.");
        giveUp = System.nanoTime() + patience.toNanos();
      } else if (coordinator.keys() == null && answersWithTls()) {
        news.accept(
            coordinator
                + " uses TLS, and this worker has no keys. Does it need --keys? Give it the coordinator's.");
      } else {
        news.accept(
            coordinator
                + " is open, but has not let this worker join yet. It may be busy, or unable to reach this machine. Trying again.");
      }
    } while (System.nanoTime() - giveUp < 0);
    throw new RunException(
        "could not join %s in %s. Start 'changebound run --listen %s', give both sides the same --keys, or raise --patience."
            .formatted(coordinator, Text.duration((double) patience.toSeconds()), coordinator));
  }

  /** This machine's address on the way to the coordinator, if that is up. */
  private Optional<InetAddress> probe() {
    try (var socket = new Socket()) {
      socket.connect(coordinator.socketAddress(), CONNECT_MILLIS);
      socket.setSoTimeout(CONNECT_MILLIS);
      InetAddress own = socket.getLocalAddress();
      ClusterKeys keys = coordinator.keys();
      if (keys != null) {
        // Akka would only log a failed handshake, and retry for ever.
        var factory = keys.context().getSocketFactory();
        try (var secure =
            (SSLSocket)
                factory.createSocket(socket, coordinator.host(), coordinator.port(), true)) {
          secure.startHandshake();
        }
      }
      return Optional.of(own);
    } catch (SSLException e) {
      if (e.getCause() instanceof CertificateException) {
        throw new InputException(
            "turned away: the TLS certificate of "
                + coordinator
                + " is not the one in --keys."
                + " Copy the coordinator's keys here.");
      }
      return Optional.empty();
    } catch (IOException notUp) {
      return Optional.empty();
    }
  }

  /**
   * A coordinator's certificate is its own, so a handshake that gets as far as that fails on it.
   */
  private boolean answersWithTls() {
    try (var socket = (SSLSocket) SSLSocketFactory.getDefault().createSocket()) {
      socket.connect(coordinator.socketAddress(), CONNECT_MILLIS);
      socket.setSoTimeout(CONNECT_MILLIS);
      socket.startHandshake();
      return true;
    } catch (IOException e) {
      return e.getCause() instanceof CertificateException;
    }
  }

  private NodeAgent.Ending join(InetAddress ownAddress) {
    var system =
        ClusterSystem.start(new Endpoint(Endpoint.spell(ownAddress), 0, coordinator.keys()));
    try {
      Cluster cluster = Cluster.get(system);
      var seed = new Address("akka", ActorSystems.NAME, coordinator.host(), coordinator.port());
      cluster.manager().tell(new JoinSeedNodes(List.of(seed)));
      var ending = new CompletableFuture<NodeAgent.Ending>();
      Runnable onJoined = () -> news.accept("Joined with " + Text.count(workers, "worker") + ".");
      var offering =
          new NodeAgent.Offering(workers, estimators, kernels, onJoined, ending::complete);
      ActorSystems.spawnWatched(
          system,
          NodeAgent.create(offering),
          "agent",
          () -> ending.complete(new NodeAgent.Lost(true)));
      // The system ends by itself when the coordinator downs this node.
      var unused =
          system.getWhenTerminated().thenRun(() -> ending.complete(new NodeAgent.Lost(true)));
      if (!(ending.join() instanceof NodeAgent.Lost)) {
        cluster.manager().tell(Leave.create(cluster.selfMember().address()));
        ActorSystems.await(system.getWhenTerminated().toCompletableFuture(), LEAVE_WAIT);
      }
      return ending.join();
    } finally {
      ActorSystems.terminate(system, LEAVE_WAIT);
    }
  }
}
