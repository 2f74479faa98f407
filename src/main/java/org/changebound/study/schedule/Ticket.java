package org.changebound.study.schedule;

/**
 * A task that has been handed out. Its id stays the same over all attempts.
 *
 * @param attempt counted from 0; each time that it is handed out is one more
 */
public record Ticket(long id, Job job, Task task, int attempt) {}
