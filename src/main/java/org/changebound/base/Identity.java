package org.changebound.base;

import org.jspecify.annotations.Nullable;

/**
 * Tells whether an immutable value has been replaced. Records that hold arrays have no useful
 * equals, so a change is seen as a new object.
 */
public final class Identity {
  private Identity() {}

  public static boolean isReplaced(@Nullable Object before, @Nullable Object after) {
    return before != after;
  }
}
