package org.changebound.engine.cluster;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import org.changebound.engine.Assignment;
import org.changebound.engine.AttemptResult;

/** What the coordinator and a remote worker say to each other over a {@link Link}. */
@JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME)
public sealed interface Wire {
  record Offer(JoinConditions conditions) implements Wire {}

  record Ready(int workers) implements Wire {}

  record Unfit(String reason) implements Wire {}

  record Assign(Assignment assignment) implements Wire {}

  record Cancel(long id) implements Wire {}

  record Reported(AttemptResult report) implements Wire {}

  record KeepAlive() implements Wire {}

  /** The study is over. */
  record Goodbye() implements Wire {}
}
