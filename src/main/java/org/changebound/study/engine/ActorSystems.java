package org.changebound.study.engine;

import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.Behavior;
import akka.actor.typed.Props;
import akka.actor.typed.javadsl.Behaviors;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.changebound.base.Resources;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Starts and ends actor systems, from our own settings alone: a host's application.conf is not
 * read.
 */
public final class ActorSystems {
  public static final String NAME = "changebound";

  private static final Logger LOG = LoggerFactory.getLogger(ActorSystems.class);

  private ActorSystems() {}

  /** Loads Akka's classes, so that the next system starts sooner. */
  public static void warmUp() {
    local().terminate();
  }

  static ActorSystem<Void> local() {
    return start(ConfigFactory.empty());
  }

  /** Starts a system with some settings laid over those of a local one. */
  public static ActorSystem<Void> start(Config overrides) {
    Config config =
        overrides.withFallback(
            ConfigFactory.parseString(Resources.text("study/engine/local.conf")));
    Config reference =
        ConfigFactory.defaultReferenceUnresolved(ActorSystems.class.getClassLoader());
    return ActorSystem.create(Behaviors.empty(), NAME, config.withFallback(reference).resolve());
  }

  /** Spawns a top-level actor, and calls back when it has ended for any reason. */
  public static <T> ActorRef<T> spawnWatched(
      ActorSystem<Void> system, Behavior<T> behavior, String name, Runnable onEnd) {
    ActorRef<T> actor = system.systemActorOf(behavior, name, Props.empty());
    Behavior<Boolean> watcher =
        Behaviors.setup(
            context -> {
              context.watchWith(actor, true);
              return Behaviors.receiveMessage(
                  ended -> {
                    onEnd.run();
                    return Behaviors.stopped();
                  });
            });
    system.systemActorOf(watcher, name + "-watcher", Props.empty());
    return actor;
  }

  public static void terminate(ActorSystem<Void> system, Duration limit) {
    system.terminate();
    await(system.getWhenTerminated().toCompletableFuture(), limit);
  }

  /** Waits for a tidy end, but never for long: every thread involved is a daemon. */
  public static void await(CompletableFuture<?> end, Duration limit) {
    try {
      end.get(limit.toNanos(), TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (ExecutionException | TimeoutException e) {
      LOG.debug("going on without a tidy end", e);
    }
  }
}
