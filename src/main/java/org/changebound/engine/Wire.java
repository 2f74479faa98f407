package org.changebound.engine;

import com.fasterxml.jackson.annotation.JsonTypeInfo;

/** What the coordinator and a remote worker say to each other over a {@link Link}. */
@JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME)
sealed interface Wire {
  record Offer(Terms terms) implements Wire {}

  record Ready(int workers) implements Wire {}

  record Unfit(String reason) implements Wire {}

  record Assign(Assignment assignment) implements Wire {}

  record Cancel(long id) implements Wire {}

  record Reported(Report report) implements Wire {}

  record Heartbeat() implements Wire {}

  /** The study is over. */
  record Goodbye() implements Wire {}
}
