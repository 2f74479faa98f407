package org.changebound.study.engine.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import akka.actor.ExtendedActorSystem;
import akka.actor.typed.ActorRefResolver;
import akka.actor.typed.javadsl.Adapter;
import akka.serialization.JSerializer;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** Frames as bytes. Akka creates this by the name in cluster.conf. */
final class FrameSerializer extends JSerializer {
  private final ExtendedActorSystem system;

  FrameSerializer(ExtendedActorSystem system) {
    this.system = system;
  }

  @Override
  public int identifier() {
    return 0x43424E44;
  }

  @Override
  public boolean includeManifest() {
    return false;
  }

  @Override
  public byte[] toBinary(Object message) {
    var frame = (Frame) message;
    byte[] sender = resolver().toSerializationFormat(frame.sender()).getBytes(UTF_8);
    return ByteBuffer.allocate(
            Integer.BYTES + sender.length + Long.BYTES + 1 + frame.bytes().length)
        .putInt(sender.length)
        .put(sender)
        .putLong(frame.sequence())
        .put((byte) (frame.last() ? 1 : 0))
        .put(frame.bytes())
        .array();
  }

  @Override
  public Object fromBinaryJava(byte[] bytes, Class<?> manifest) {
    ByteBuffer buffer = ByteBuffer.wrap(bytes);
    int senderLength = buffer.getInt();
    String sender = new String(bytes, Integer.BYTES, senderLength, UTF_8);
    long sequence = buffer.position(Integer.BYTES + senderLength).getLong();
    boolean last = buffer.get() == 1;
    byte[] rest = Arrays.copyOfRange(bytes, buffer.position(), bytes.length);
    return new Frame(resolver().resolveActorRef(sender), sequence, last, rest);
  }

  private ActorRefResolver resolver() {
    return ActorRefResolver.get(Adapter.toTyped(system));
  }
}
