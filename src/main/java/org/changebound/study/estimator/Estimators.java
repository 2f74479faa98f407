package org.changebound.study.estimator;

import java.io.UncheckedIOException;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.changebound.base.InputException;
import org.changebound.study.estimator.user.CommandEstimator;
import org.changebound.study.estimator.user.Fingerprint;
import org.changebound.study.estimator.user.JavaEstimator;
import org.changebound.study.estimator.user.PythonCallable;
import org.changebound.study.estimator.user.ShellCommand;
import org.changebound.study.estimator.user.StudyEstimator;
import org.changebound.text.Text;

/** Finds estimators by name: the two exact ones, users' commands, and users' classes. */
public final class Estimators implements AutoCloseable {
  public static final String MAP = "map";
  public static final String POSTERIOR_MEAN = "posterior-mean";
  public static final List<String> EXACT = List.of(MAP, POSTERIOR_MEAN);

  private final ClassLoader loader;
  private final List<Path> jars;
  private final Set<String> commandNames;
  private final Map<String, StudyEstimator> found = new ConcurrentHashMap<>();

  /** Classes are looked for on the class path, then in the jars or class directories. */
  public Estimators(List<Path> jars, Map<String, String> commands) {
    this(jars, commands, List.of());
  }

  public Estimators(List<Path> jars, Map<String, String> commands, List<PythonCallable> callables) {
    this.jars = jars;
    ClassLoader parent = Thread.currentThread().getContextClassLoader();
    loader =
        jars.isEmpty()
            ? parent
            : new URLClassLoader(jars.stream().map(Estimators::url).toArray(URL[]::new), parent);
    commands.forEach(
        (name, command) -> found.put(name, new CommandEstimator(new ShellCommand(name, command))));
    callables.forEach(callable -> found.put(callable.name(), new CommandEstimator(callable)));
    commandNames = new TreeSet<>(found.keySet());
  }

  /** The exact ones, and classes on this thread's class path. */
  public static Estimators onClassPath() {
    return new Estimators(List.of(), Map.of());
  }

  /** Returns the name if it is an estimator that can be run here. */
  public String check(String name) {
    if (!EXACT.contains(name)) {
      var unused = custom(name);
    }
    return name;
  }

  public StudyEstimator custom(String name) {
    return found.computeIfAbsent(
        name,
        first ->
            JavaEstimator.find(name, loader, jars)
                .orElseThrow(
                    () ->
                        new InputException(
                            "there is no estimator '%s'. %s For a class of your own, name its jar with --jar; for a command, add --estimator %1$s=COMMAND."
                                .formatted(
                                    name,
                                    Text.suggest(
                                        name,
                                        Stream.concat(EXACT.stream(), commandNames.stream())
                                            .toList())))));
  }

  public Fingerprint fingerprint(List<String> names) {
    Map<String, String> parts = new TreeMap<>(Fingerprint.ofGenerator());
    names.stream()
        .filter(name -> !EXACT.contains(name))
        .forEach(name -> parts.putAll(custom(name).fingerprint()));
    return new Fingerprint(parts);
  }

  @Override
  public void close() {
    found.values().forEach(StudyEstimator::stop);
  }

  private static URL url(Path jar) {
    if (!Files.isReadable(jar)) {
      throw new InputException("--jar: cannot read " + jar + ". Check the path.");
    }
    try {
      return jar.toUri().toURL();
    } catch (MalformedURLException e) {
      throw new UncheckedIOException(e);
    }
  }
}
