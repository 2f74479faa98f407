package org.changebound.study.engine.cluster;

import akka.actor.typed.ActorRef;
import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.jsontype.BasicPolymorphicTypeValidator;
import com.fasterxml.jackson.dataformat.cbor.databind.CBORMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.changebound.study.bound.Bound;
import org.changebound.study.engine.AttemptResult;
import org.changebound.study.schedule.Task;
import org.changebound.study.schedule.TaskResult;
import org.changebound.study.trial.TrackSums;
import org.changebound.study.trial.answer.Reasons;
import org.changebound.study.trial.measure.Sums;
import org.changebound.study.trial.scenario.Scenarios;

/**
 * One end of a conversation between two nodes.
 *
 * <p>Akka drops messages over 256 KiB, and any message when a connection breaks, without a word. So
 * messages travel in numbered frames, and a gap or a long silence breaks the link for good. Its
 * tasks then go to others, and the worker starts a new link.
 */
public final class Link {
  static final Duration HEARTBEAT = Duration.ofMillis(500);
  private static final int FRAME_BYTES = 128 * 1024;
  // A peer can name no class but a bound's tasks and results.
  private static final ObjectMapper CBOR =
      CBORMapper.builder()
          .polymorphicTypeValidator(
              BasicPolymorphicTypeValidator.builder()
                  .allowIfSubType(Bound.class.getPackageName() + ".")
                  .allowIfSubType(double[].class)
                  .allowIfSubType(double[][].class)
                  .build())
          .build();

  static {
    for (Class<?> family :
        List.of(WireMessage.class, AttemptResult.class, Task.class, TaskResult.class)) {
      CBOR.registerSubtypes(family.getPermittedSubclasses());
    }
    CBOR.registerSubtypes(Scenarios.types());
    // A result has hundreds of these, and the names of their fields would take most of its time.
    for (Class<?> small : List.of(TrackSums.class, Sums.class, Reasons.class)) {
      CBOR.configOverride(small).setFormat(JsonFormat.Value.forShape(JsonFormat.Shape.ARRAY));
    }
  }

  private final ActorRef<Frame> self;
  private final ActorRef<Frame> peer;
  private final ByteArrayOutputStream partial = new ByteArrayOutputStream();
  private long sent;
  private long received;
  private int silentBeats;
  private boolean gap;

  Link(ActorRef<Frame> self, ActorRef<Frame> peer) {
    this.self = self;
    this.peer = peer;
  }

  void send(WireMessage message) throws IOException {
    send(CBOR.writerFor(WireMessage.class).writeValueAsBytes(message));
  }

  void send(byte[] bytes) {
    for (int from = 0; from < bytes.length; from += FRAME_BYTES) {
      int to = Math.min(from + FRAME_BYTES, bytes.length);
      peer.tell(new Frame(self, sent++, to == bytes.length, Arrays.copyOfRange(bytes, from, to)));
    }
  }

  /** The message that this frame completes, if any. */
  Optional<WireMessage> receive(Frame frame) throws IOException {
    Optional<byte[]> bytes = receiveBytes(frame);
    return bytes.isEmpty()
        ? Optional.empty()
        : Optional.of(CBOR.readValue(bytes.get(), WireMessage.class));
  }

  /** The same, unread. */
  Optional<byte[]> receiveBytes(Frame frame) throws IOException {
    if (!frame.sender().equals(peer)) {
      return Optional.empty();
    }
    gap |= frame.sequence() != received++;
    if (gap) {
      return Optional.empty();
    }
    silentBeats = 0;
    partial.write(frame.bytes());
    if (!frame.last()) {
      return Optional.empty();
    }
    byte[] bytes = partial.toByteArray();
    partial.reset();
    return Optional.of(bytes);
  }

  /** Call once each {@link #HEARTBEAT}. Returns whether the link still holds. */
  boolean beat(long timeoutMillis) throws IOException {
    send(new WireMessage.Heartbeat());
    return !gap && ++silentBeats <= Math.max(2, timeoutMillis / HEARTBEAT.toMillis());
  }
}
