package org.changebound.study.engine;

import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorSystem;

/** How an engine meets workers on other machines. */
public interface Network {
  /** Starts an actor system that they can reach. */
  ActorSystem<Void> start();

  /** What to type on another machine to lend its cores. */
  String joinCommand();

  /** Lets them join the supervisor. The result sends them home. */
  Runnable admitWorkers(ActorSystem<Void> system, ActorRef<Supervisor.Command> supervisor);
}
