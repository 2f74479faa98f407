package org.changebound.study.engine.cluster;

import akka.actor.typed.internal.receptionist.DefaultServiceKey;
import akka.actor.typed.receptionist.ServiceKey;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.cbor.databind.CBORMapper;
import java.io.IOException;

/**
 * How releases tell each other that they differ. A worker finds the coordinator under a service
 * key, and the coordinator's first message names its build. A worker of another build answers
 * {@link WireMessage.Unfit}.
 *
 * <p>That much can never change: the key's name, a frame's bytes, this message and the answer. Its
 * shape is what earlier releases read as an offer. All later messages are free to change.
 */
final class Handshake {
  // Akka's public factory takes the name from a class, and so would change it when that moves.
  static final ServiceKey<Frame> SERVICE_KEY =
      new DefaultServiceKey<>("coordinator", "org.changebound.engine.cluster.Frame");
  private static final CBORMapper CBOR = new CBORMapper();

  private Handshake() {}

  static byte[] from(String build) throws IOException {
    ObjectNode message = CBOR.createObjectNode().put("@type", "Offer");
    message.putObject("conditions").put("build", build);
    return CBOR.writeValueAsBytes(message);
  }

  /** The build that a first message names, of whichever release. */
  static String buildIn(byte[] message) {
    try {
      return CBOR.readTree(message).findPath("build").asText("unknown");
    } catch (IOException unreadable) {
      return "unknown";
    }
  }
}
