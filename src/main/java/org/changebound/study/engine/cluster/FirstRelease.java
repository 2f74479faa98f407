package org.changebound.study.engine.cluster;

import akka.actor.Address;
import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorRefResolver;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.receptionist.ServiceKey;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import org.changebound.study.engine.Engine;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Greets workers of the release that wrote format 1, which look for a door of another name. Akka
 * cannot list both doors, as it confuses keys that differ only in their type. So a member of the
 * cluster that does not knock is greeted where that release listens.
 */
final class FirstRelease {
  static final ServiceKey<Frame> SERVICE_KEY = Handshake.door("org.changebound.engine.Frame");

  private static final Logger NEWS = LoggerFactory.getLogger(Engine.CLUSTER_NEWS);
  private static final String GREETER = "first-release";
  private static final String INBOX = "/system/agent/$$a-adapter";
  // Others knock within a second. That release gives up after ten.
  private static final Duration SILENCE = Duration.ofSeconds(4);

  private final ActorRefResolver resolver;
  private final ActorRef<Frame> greeter;
  private final byte[] greeting;
  // When each member is to be greeted, as System.nanoTime; empty once that is not needed.
  private final Map<Address, OptionalLong> due = new HashMap<>();

  FirstRelease(ActorContext<?> context, String build) throws IOException {
    resolver = ActorRefResolver.get(context.getSystem());
    greeting = Handshake.from(build, "terms");
    greeter =
        context.spawn(
            Behaviors.receiveMessage(
                answer -> {
                  if (answer.sequence() == 0) {
                    NEWS.warn(
                        "Turned {} away; it runs an earlier release.",
                        NodeProxy.nameOf(answer.sender().path().address()));
                  }
                  return Behaviors.same();
                }),
            GREETER);
  }

  /** Such a frame is not for a worker that was only slow to knock. */
  static boolean isGreeting(Frame frame) {
    return frame.sender().path().name().equals(GREETER);
  }

  void greetTheSilent(Set<Address> workers, Set<Address> request) {
    long now = System.nanoTime();
    due.keySet().retainAll(workers);
    for (Address worker : workers) {
      OptionalLong time =
          due.computeIfAbsent(worker, met -> OptionalLong.of(now + SILENCE.toNanos()));
      if (request.contains(worker)) {
        due.put(worker, OptionalLong.empty());
      } else if (time.isPresent() && now - time.getAsLong() >= 0) {
        resolver.<Frame>resolveActorRef(worker + INBOX).tell(new Frame(greeter, 0, true, greeting));
        due.put(worker, OptionalLong.empty());
      }
    }
  }
}
