package org.changebound.engine;

import org.changebound.study.Task;

/**
 * One attempt at a task, as a pool of workers sees it.
 *
 * @param deadlineMillis how long it may show no progress
 */
record Assignment(long id, int attempt, Task task, long deadlineMillis) {}
