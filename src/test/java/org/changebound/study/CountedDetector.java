package org.changebound.study;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.changebound.base.Heartbeat;
import org.changebound.estimate.ChangeDetector;
import org.changebound.study.estimator.likelihood.OptimalSegmentation;

/**
 * A user's estimator that counts its calls. Its options are an id, how far it shifts its answer,
 * and one in how many series it throws on.
 */
public final class CountedDetector implements ChangeDetector {
  public static final String NAME = CountedDetector.class.getName();

  private static final Map<String, Integer> CALLS = new ConcurrentHashMap<>();

  /** The most calls for one series since the last time that this was asked; 0 for none. */
  public static int takeMostCalls(String id) {
    int most =
        CALLS.entrySet().stream()
            .filter(each -> each.getKey().startsWith(id + " "))
            .mapToInt(Map.Entry::getValue)
            .max()
            .orElse(0);
    CALLS.keySet().removeIf(key -> key.startsWith(id + " "));
    return most;
  }

  public static String entry(String id, int shift, int throwsOn) {
    return "{ name = %s, label = \"%s\", id = \"%2$s\", shift = %s, throws = %s }"
        .formatted(NAME, id, shift, throwsOn);
  }

  @Override
  public Detection detect(int[] counts, Context context) {
    CALLS.merge(
        context.options().get("id") + " " + context.seed() + " " + Arrays.hashCode(counts),
        1,
        Integer::sum);
    int throwsOn = ((Number) context.options().get("throws")).intValue();
    if (throwsOn > 0 && context.seed() % throwsOn == 0) {
      throw new ArithmeticException("singular at " + context.seed());
    }
    int place = OptimalSegmentation.withChanges(counts, 1, Heartbeat.NONE)[0];
    int shift = ((Number) context.options().get("shift")).intValue();
    return Detection.of(Math.min(counts.length - 1, place + context.seed() % (shift + 1)));
  }
}
