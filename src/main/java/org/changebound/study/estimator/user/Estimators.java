package org.changebound.study.estimator.user;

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
import org.changebound.base.InputException;
import org.changebound.study.estimator.EstimatorRegistry;
import org.changebound.study.estimator.Fingerprint;
import org.changebound.study.estimator.StudyEstimator;
import org.changebound.text.Text;

/**
 * Finds estimators by name: users' commands and callables, then the built-in ones, then classes.
 */
public final class Estimators implements AutoCloseable {
  private final ClassLoader loader;
  private final List<Path> jars;
  private final Set<String> names;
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
    EstimatorRegistry.ALL.forEach(builtIn -> found.put(builtIn.name(), builtIn));
    commands.forEach(
        (name, command) -> found.put(name, new CommandEstimator(new ShellCommand(name, command))));
    callables.forEach(callable -> found.put(callable.name(), new CommandEstimator(callable)));
    names = new TreeSet<>(found.keySet());
  }

  /** The built-in ones, and classes on this thread's class path. */
  public static Estimators onClassPath() {
    return new Estimators(List.of(), Map.of());
  }

  /** Throws if it cannot be run here. */
  public StudyEstimator named(String name) {
    return found.computeIfAbsent(
        name, first -> JavaEstimator.find(name, loader, jars).orElseThrow(() -> unknown(name)));
  }

  private InputException unknown(String name) {
    return new InputException(
        "there is no estimator '%s'. %s For a class of your own, name its jar with --jar; for a command, add --estimator %1$s=COMMAND."
            .formatted(name, Text.suggest(name, names)));
  }

  public Fingerprint fingerprint(List<String> chosen) {
    Map<String, String> parts = new TreeMap<>(Fingerprint.ofGenerator());
    chosen.forEach(name -> parts.putAll(named(name).fingerprint()));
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
