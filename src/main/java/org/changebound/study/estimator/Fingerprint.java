package org.changebound.study.estimator;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The code, other than ours, that a study's trials depend on. Trials from code that differs must
 * never be added together, whether they come from another machine or from an earlier run.
 *
 * @param parts a digest or a version, by a name for the part
 * @param former the same code's parts as format 4 and before took them, so that such a run resumes
 */
public record Fingerprint(Map<String, String> parts, Map<String, String> former) {
  private static final String RNG = "the version of Commons RNG";

  public Fingerprint(Map<String, String> parts) {
    this(parts, Map.of());
  }

  public static Fingerprint ofAll(Stream<Fingerprint> several) {
    var all = new Fingerprint(new TreeMap<>(), new TreeMap<>());
    several.forEach(
        each -> {
          all.parts.putAll(each.parts);
          all.former.putAll(each.former);
        });
    return all;
  }

  /** Commons RNG does not promise the same samples from one release to the next. */
  public static Map<String, String> ofCommonsRng() {
    Set<String> versions = new TreeSet<>();
    for (String module : List.of("core", "sampling")) {
      try (InputStream in =
          UniformRandomProvider.class.getResourceAsStream(
              "/META-INF/maven/org.apache.commons/commons-rng-" + module + "/pom.properties")) {
        var properties = new Properties();
        properties.load(in == null ? InputStream.nullInputStream() : in);
        versions.add(properties.getProperty("version", "unknown"));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return Map.of(RNG, String.join(" and ", versions));
  }

  /** The first of the other's parts that is not the same here, as a clause. */
  public Optional<String> differenceFrom(Fingerprint other) {
    return new TreeMap<>(other.parts)
        .entrySet().stream()
            .filter(part -> !part.getValue().equals(parts.get(part.getKey())))
            .filter(part -> !part.getValue().equals(former.get(part.getKey())))
            // Parts that still exist go first: a missing one only shows that its command has
            // changed.
            .min(
                Comparator.comparing(
                    part ->
                        !parts.containsKey(part.getKey()) && !former.containsKey(part.getKey())))
            .map(
                part ->
                    part.getKey()
                        + (part.getKey().equals(RNG)
                            ? " is " + parts.get(RNG) + " and not " + part.getValue()
                            : " differs"));
  }
}
