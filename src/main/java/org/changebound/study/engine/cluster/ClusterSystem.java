package org.changebound.study.engine.cluster;

import akka.actor.typed.ActorSystem;
import com.typesafe.config.ConfigFactory;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.changebound.base.Resources;
import org.changebound.study.engine.ActorSystems;

/** Starts an actor system that is a node of a cluster. */
final class ClusterSystem {
  private ClusterSystem() {}

  static ActorSystem<Void> start(Endpoint endpoint) {
    Map<String, Object> settings = new HashMap<>();
    settings.put("canonical.hostname", endpoint.host());
    settings.put("canonical.port", endpoint.port());
    ClusterKeys keys = endpoint.keys();
    if (keys != null) {
      settings.put("transport", "tls-tcp");
      for (String store : List.of("key-store", "trust-store")) {
        settings.put("ssl.config-ssl-engine." + store, keys.file().toString());
        settings.put("ssl.config-ssl-engine." + store + "-password", ClusterKeys.PASSWORD);
      }
      settings.put("ssl.config-ssl-engine.key-password", ClusterKeys.PASSWORD);
    }
    return ActorSystems.start(
        ConfigFactory.parseMap(settings)
            .atPath("akka.remote.artery")
            .withFallback(ConfigFactory.parseString(Resources.text("study/engine/cluster.conf"))));
  }
}
