package org.changebound.study.estimator.user;

import java.io.UncheckedIOException;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.changebound.base.Caller;
import org.changebound.base.Heartbeat;
import org.changebound.base.InputException;
import org.changebound.base.Setting;
import org.changebound.study.estimator.EstimatorRegistry;
import org.changebound.study.estimator.EstimatorSpec;
import org.changebound.study.estimator.Fingerprint;
import org.changebound.study.estimator.StudyCode;
import org.changebound.study.estimator.StudyEstimator;
import org.changebound.study.trial.scenario.GeneratedScenario;
import org.changebound.study.trial.scenario.Generators;
import org.changebound.study.trial.scenario.TrialRange;
import org.changebound.study.trial.scenario.Trials;
import org.changebound.text.Text;

/**
 * The estimators and generators that this machine can run, by name. A user's estimator hides a
 * built-in one of its name.
 */
public final class Estimators implements Generators, AutoCloseable {
  private final ClassLoader loader;
  private final List<Path> jars;
  private final Caller caller;
  private final List<String> offered;
  private final Map<String, StudyEstimator> users = new ConcurrentHashMap<>();
  private final Map<String, ProcessPool> generators = new TreeMap<>();

  /** Classes are looked for on the class path, then in the jars or class directories. */
  public Estimators(List<Path> jars, List<? extends Program> programs, Caller caller) {
    this.caller = caller;
    this.jars = jars;
    ClassLoader parent = Thread.currentThread().getContextClassLoader();
    loader =
        jars.isEmpty()
            ? parent
            : new URLClassLoader(jars.stream().map(this::url).toArray(URL[]::new), parent);
    for (Program program : programs) {
      if (program.role() == Program.Role.ESTIMATOR) {
        users.put(program.name(), new CommandEstimator(program));
      } else {
        generators.put(program.name(), new ProcessPool(program));
      }
    }
    offered =
        programs.stream()
            .filter(program -> program.role() == Program.Role.ESTIMATOR)
            .map(Program::name)
            .toList();
  }

  /** The built-in ones, and classes on this thread's class path. */
  public static Estimators onClassPath() {
    return new Estimators(List.of(), List.of(), Caller.FLAGS);
  }

  /** The names of the commands and callables, in the order in which they were given. */
  public List<String> offered() {
    return offered;
  }

  /** What a study means by a name. Throws if it cannot be run here. */
  public StudyEstimator named(String name) {
    Optional<StudyEstimator> own =
        EstimatorRegistry.EXACT.contains(name) ? Optional.empty() : usersOwn(name);
    return own.or(() -> EstimatorRegistry.find(name)).orElseThrow(() -> unknown(name));
  }

  /** The same for a study that has been read, perhaps on another machine. */
  public StudyEstimator of(EstimatorSpec spec) {
    return (spec.builtIn() ? EstimatorRegistry.find(spec.name()) : usersOwn(spec.name()))
        .orElseThrow(() -> unknown(spec.name()));
  }

  @Override
  public Trials open(GeneratedScenario scenario, TrialRange range, Heartbeat heartbeat) {
    String name = scenario.generator();
    return new GeneratedTrials(
        new Exchange(generator(name), "the generator " + name, range, heartbeat),
        scenario,
        range,
        heartbeat);
  }

  public StudyCode code(List<EstimatorSpec> chosen, List<String> chosenGenerators) {
    Map<String, Fingerprint> byOwner = new TreeMap<>();
    chosen.forEach(spec -> byOwner.computeIfAbsent(spec.owner(), first -> of(spec).fingerprint()));
    Stream<Fingerprint> series =
        Stream.concat(
            Stream.of(new Fingerprint(Fingerprint.ofCommonsRng())),
            chosenGenerators.stream().map(name -> generator(name).fingerprint()));
    return new StudyCode(Fingerprint.ofAll(series), byOwner);
  }

  @Override
  public void close() {
    users.values().forEach(StudyEstimator::stop);
    generators.values().forEach(ProcessPool::stop);
  }

  private ProcessPool generator(String name) {
    ProcessPool pool = generators.get(name);
    if (pool == null) {
      throw caller.fault(
          "there is no generator '%s'. %sOffer it with %s.",
          name,
          generators.isEmpty() ? "" : Text.suggest(name, generators.keySet()) + " ",
          Setting.GENERATOR.of(name + "=COMMAND"));
    }
    return pool;
  }

  private Optional<StudyEstimator> usersOwn(String name) {
    return Optional.ofNullable(
        users.computeIfAbsent(
            name, first -> JavaEstimator.find(name, loader, jars, caller).orElse(null)));
  }

  private InputException unknown(String name) {
    Set<String> known = new TreeSet<>(offered);
    EstimatorRegistry.ALL.forEach(builtIn -> known.add(builtIn.name()));
    known.remove(name);
    return caller.fault(
        "there is no estimator '%s'. %s For a class of your own, name its jar with %s; for a command, add %s.",
        name, Text.suggest(name, known), Setting.JAR, Setting.ESTIMATOR.of(name + "=COMMAND"));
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
