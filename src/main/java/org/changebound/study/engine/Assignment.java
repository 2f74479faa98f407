package org.changebound.study.engine;

import org.changebound.study.schedule.Task;

/**
 * One attempt at a task, as a pool of workers sees it.
 *
 * @param deadlineMillis how long it may show no progress before it is overdue
 * @param patienceMillis and before it is given up
 */
public record Assignment(
    long id, int attempt, Task task, long deadlineMillis, long patienceMillis) {}
