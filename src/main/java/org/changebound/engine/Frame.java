package org.changebound.engine;

import akka.actor.typed.ActorRef;

/**
 * The only message of ours that crosses the network: a piece of a {@link Wire} message.
 *
 * @param sequence counts a link's frames from 0
 * @param last whether this piece ends its message
 */
record Frame(ActorRef<Frame> sender, long sequence, boolean last, byte[] bytes) {}
