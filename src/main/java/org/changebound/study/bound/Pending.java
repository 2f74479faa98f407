package org.changebound.study.bound;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.changebound.base.ErrorMessages;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A value that tasks are still working out, or their failure, which passes on to all that waits for
 * the value. One thread uses it; nothing here blocks.
 */
public final class Pending<T> {
  private static final Logger LOG = LoggerFactory.getLogger(Pending.class);

  private final List<Runnable> waiting = new ArrayList<>();
  private @Nullable T value;
  private @Nullable BoundFailure failure;

  static <T> Pending<T> of(T value) {
    var done = new Pending<T>();
    done.complete(value);
    return done;
  }

  /** What the code returns, or the failure that it throws. */
  public static <T> Pending<T> from(Supplier<Pending<T>> code) {
    return of(code).then(Supplier::get);
  }

  boolean hasEnded() {
    return value != null || failure != null;
  }

  void complete(T found) {
    if (!hasEnded()) {
      value = found;
      tellTheWaiting();
    }
  }

  void fail(BoundFailure why) {
    if (!hasEnded()) {
      failure = why;
      tellTheWaiting();
    }
  }

  private void tellTheWaiting() {
    waiting.forEach(Runnable::run);
    waiting.clear();
  }

  /** Runs code that works towards this value, and fails if it throws: it would do so again. */
  void attempt(Runnable code) {
    try {
      code.run();
    } catch (RuntimeException fault) {
      LOG.warn("a bound failed between its tasks", fault);
      fail(new BoundFailure("the work between its tasks", ErrorMessages.describe(fault), 1));
    }
  }

  public void whenEnded(Consumer<T> onValue, Consumer<BoundFailure> onFailure) {
    if (value != null) {
      onValue.accept(value);
    } else if (failure != null) {
      onFailure.accept(failure);
    } else {
      waiting.add(() -> whenEnded(onValue, onFailure));
    }
  }

  /** Takes a step towards a later value once this one is there. If either fails, so does that. */
  void leadsTo(Pending<?> later, Consumer<T> step) {
    whenEnded(found -> later.attempt(() -> step.accept(found)), later::fail);
  }

  <U> Pending<U> then(Function<T, Pending<U>> next) {
    var later = new Pending<U>();
    leadsTo(later, found -> next.apply(found).whenEnded(later::complete, later::fail));
    return later;
  }

  <U> Pending<U> map(Function<T, U> next) {
    return then(found -> of(next.apply(found)));
  }
}
