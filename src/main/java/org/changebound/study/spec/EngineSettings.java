package org.changebound.study.spec;

import com.typesafe.config.ConfigObject;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Function;
import org.changebound.study.config.ConfigEntry;

/** How the work is done; application.conf explains each. None of them changes a result. */
public record EngineSettings(
    long blockSize,
    Duration taskTime,
    Duration deadline,
    int attempts,
    Duration backOff,
    Duration checkpoint,
    Duration linkTimeout,
    long answerBytes) {

  public static EngineSettings defaults() {
    return read(Optional.empty());
  }

  static EngineSettings read(Optional<ConfigEntry> given) {
    ConfigEntry defaults =
        new ConfigEntry("", StudyFile.PACKED.root()).required("engine", "engine {}");
    List<String> keys = new TreeSet<>(((ConfigObject) defaults.value()).keySet()).stream().toList();
    Optional<ConfigEntry> block = given.map(engine -> engine.block(keys));
    Function<String, ConfigEntry> setting =
        key -> block.flatMap(engine -> engine.optional(key)).orElse(defaults.required(key, key));
    return new EngineSettings(
        setting.apply("block-size").whole(1, Integer.MAX_VALUE),
        setting.apply("task-time").duration(),
        setting.apply("deadline").duration(),
        (int) setting.apply("attempts").whole(1, 10),
        setting.apply("back-off").duration(),
        setting.apply("checkpoint").duration(),
        setting.apply("link-timeout").duration(),
        1_000_000 * setting.apply("answers-megabytes").whole(0, 1_000_000));
  }

  /** How long an attempt may show no progress before it is given up as hung. */
  public Duration patience() {
    return deadline.multipliedBy((1L << attempts) - 1);
  }

  /** The wait after an attempt, counted from 0, has failed. */
  public Duration backOffAfter(int attempt) {
    return backOff.multipliedBy(1L << attempt);
  }
}
