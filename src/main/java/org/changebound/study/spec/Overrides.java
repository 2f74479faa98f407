package org.changebound.study.spec;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a request lays over its study file.
 *
 * @param keys each as KEY=VALUE
 * @param precision to be reached by the quickest means that the named keys leave open
 */
public record Overrides(List<String> keys, @Nullable Double precision) {
  public static Overrides of(List<String> keys) {
    return new Overrides(keys, null);
  }
}
