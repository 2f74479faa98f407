package org.changebound.study.engine.cluster;

import akka.actor.typed.ActorRef;

/**
 * The only message of ours that crosses the network: a piece of a {@link WireMessage} message.
 *
 * @param sequence counts a link's frames from 0
 * @param last whether this piece ends its message
 */
public record Frame(ActorRef<Frame> sender, long sequence, boolean last, byte[] bytes) {}
