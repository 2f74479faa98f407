package org.changebound.study.bound;

import java.util.List;
import java.util.function.LongFunction;

/** Tasks that can run side by side, made one at a time because there may be millions. */
public record Stage<R>(long size, LongFunction<BoundTask<R>> task) {
  interface Block<R> {
    BoundTask<R> over(long from, long to);
  }

  static <R> Stage<R> of(List<? extends BoundTask<R>> tasks) {
    return new Stage<>(tasks.size(), index -> tasks.get((int) index));
  }

  static <R> Stage<R> inBlocks(long total, long blockSize, Block<R> block) {
    return new Stage<>(
        (total + blockSize - 1) / blockSize,
        index -> block.over(index * blockSize, Math.min(total, (index + 1) * blockSize)));
  }
}
