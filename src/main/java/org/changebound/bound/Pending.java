package org.changebound.bound;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A value that tasks are still working out. One thread uses it; nothing here blocks. */
public final class Pending<T> {
  private final List<Consumer<T>> waiting = new ArrayList<>();
  private @Nullable T value;

  static <T> Pending<T> of(T value) {
    var done = new Pending<T>();
    done.complete(value);
    return done;
  }

  void complete(T found) {
    value = found;
    waiting.forEach(next -> next.accept(found));
    waiting.clear();
  }

  public void whenDone(Consumer<T> next) {
    if (value == null) {
      waiting.add(next);
    } else {
      next.accept(value);
    }
  }

  <U> Pending<U> then(Function<T, Pending<U>> next) {
    var later = new Pending<U>();
    whenDone(found -> next.apply(found).whenDone(later::complete));
    return later;
  }

  <U> Pending<U> map(Function<T, U> next) {
    return then(found -> of(next.apply(found)));
  }
}
