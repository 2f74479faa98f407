package org.changebound.study.estimator;

import java.util.Map;
import java.util.Optional;
import org.changebound.text.Json;
import org.changebound.text.Text;

/**
 * An estimator as a study lists it, with one value for each of its options. It is stored with the
 * run.
 *
 * @param builtIn whether it is ours; a user's may have the same name
 * @param toldCount whether it learns the true number of changes
 * @param label the user's name for it, or else its own
 * @param title the label with the options that tell it from the others of the study
 */
public record EstimatorSpec(
    String name,
    boolean builtIn,
    Map<String, Object> options,
    boolean toldCount,
    String label,
    String title) {

  /** Without options or a label. */
  public static EstimatorSpec plain(String name, boolean builtIn, boolean toldCount) {
    return new EstimatorSpec(name, builtIn, Map.of(), toldCount, name, name);
  }

  /** All that its results depend on but its code, in words. */
  public String identity() {
    return (builtIn && !readsPosterior() ? "the built-in " : "")
        + withOptions(name, options)
        + (toldCount && !builtIn ? " (told K)" : "");
  }

  /** Names its code, which all of its options share. It is part of the stored format. */
  public String owner() {
    return (builtIn ? "built-in " : "") + name;
  }

  /** Such as "pelt (penalty=5)". */
  public static String withOptions(String name, Map<String, Object> options) {
    return options.isEmpty()
        ? name
        : name
            + " ("
            + Text.listed(
                options.entrySet().stream()
                    .map(each -> each.getKey() + "=" + Json.compact(each.getValue())))
            + ")";
  }

  /** What a message about one of its trials calls it. */
  public String subject() {
    return "the estimator " + withOptions(name, options);
  }

  /** Whether it is read off a model's exact posterior. */
  public boolean readsPosterior() {
    return builtIn && EstimatorRegistry.EXACT.contains(name);
  }

  public Optional<String> option(String key) {
    return Optional.ofNullable(options.get(key)).map(value -> String.valueOf(value).strip());
  }
}
