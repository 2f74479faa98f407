package org.changebound.study;

import java.util.List;
import java.util.function.LongFunction;

/** Tasks that can run side by side, made one at a time because there may be millions. */
public record Stage(long size, LongFunction<Task> task) {

  static Stage of(List<Task> tasks) {
    return new Stage(tasks.size(), index -> tasks.get((int) index));
  }

  interface BlockTask {
    Task over(long from, long to);
  }

  static Stage inBlocks(long total, long blockSize, BlockTask block) {
    return new Stage(
        (total + blockSize - 1) / blockSize,
        index -> block.over(index * blockSize, Math.min(total, (index + 1) * blockSize)));
  }

  Stage then(Stage next) {
    return new Stage(
        size + next.size,
        index -> index < size ? task.apply(index) : next.task.apply(index - size));
  }
}
