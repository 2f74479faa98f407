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
import org.changebound.base.Caller;
import org.changebound.base.InputException;
import org.changebound.base.Setting;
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
  private final Caller caller;
  private final Set<String> names;
  private final Map<String, StudyEstimator> found = new ConcurrentHashMap<>();

  /** Classes are looked for on the class path, then in the jars or class directories. */
  public Estimators(
      List<Path> jars,
      Map<String, String> commands,
      List<PythonCallable> callables,
      Caller caller) {
    this.caller = caller;
    this.jars = jars;
    ClassLoader parent = Thread.currentThread().getContextClassLoader();
    loader =
        jars.isEmpty()
            ? parent
            : new URLClassLoader(jars.stream().map(this::url).toArray(URL[]::new), parent);
    EstimatorRegistry.ALL.forEach(builtIn -> found.put(builtIn.name(), builtIn));
    commands.forEach(
        (name, command) -> found.put(name, new CommandEstimator(new ShellCommand(name, command))));
    callables.forEach(callable -> found.put(callable.name(), new CommandEstimator(callable)));
    names = new TreeSet<>(found.keySet());
  }

  /** The built-in ones, and classes on this thread's class path. */
  public static Estimators onClassPath() {
    return new Estimators(List.of(), Map.of(), List.of(), Caller.FLAGS);
  }

  /** Throws if it cannot be run here. */
  public StudyEstimator named(String name) {
    return found.computeIfAbsent(
        name,
        first -> JavaEstimator.find(name, loader, jars, caller).orElseThrow(() -> unknown(name)));
  }

  private InputException unknown(String name) {
    return caller.fault(
        "there is no estimator '%s'. %s For a class of your own, name its jar with %s; for a command, add %s.",
        name, Text.suggest(name, names), Setting.JAR, Setting.ESTIMATOR.of(name + "=COMMAND"));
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

  private URL url(Path jar) {
    if (!Files.isReadable(jar)) {
      throw caller.fault("%s: cannot read %s. Check the path.", Setting.JAR, jar);
    }
    try {
      return jar.toUri().toURL();
    } catch (MalformedURLException e) {
      throw new UncheckedIOException(e);
    }
  }
}
