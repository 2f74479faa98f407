package org.changebound.study.engine.cluster;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import org.changebound.study.engine.Assignment;
import org.changebound.study.engine.AttemptResult;

/** What the coordinator and a remote worker say to each other over a {@link Link}. */
@JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME)
public sealed interface WireMessage {
  record Offer(JoinConditions conditions) implements WireMessage {}

  record Ready(int workers) implements WireMessage {}

  record Unfit(String reason) implements WireMessage {}

  record Assign(Assignment assignment) implements WireMessage {}

  record Cancel(long id) implements WireMessage {}

  record Reported(AttemptResult report) implements WireMessage {}

  record Heartbeat() implements WireMessage {}

  /** The study is over. */
  record Goodbye() implements WireMessage {}
}
