package org.changebound.study.estimator.user;

import java.io.File;
import java.lang.reflect.InvocationTargetException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;
import org.changebound.base.Caller;
import org.changebound.base.Heartbeat;
import org.changebound.base.InputException;
import org.changebound.base.Setting;
import org.changebound.estimate.Estimator;
import org.changebound.model.Model;
import org.changebound.study.estimator.StudyEstimator;
import org.changebound.study.trial.scenario.Trial;
import org.changebound.study.trial.scenario.TrialRange;
import org.changebound.text.Text;

/** A user's class. Instances are kept between tasks, as making one may be slow. */
final class JavaEstimator implements StudyEstimator {
  private final String name;
  private final Class<? extends Estimator> type;
  private final List<Path> jars;
  private final Queue<Estimator> idle = new ConcurrentLinkedQueue<>();

  /** Empty if there is no such class; throws if there is, and it cannot be used. */
  static Optional<StudyEstimator> find(
      String name, ClassLoader loader, List<Path> jars, Caller caller) {
    try {
      Class<?> found = Class.forName(name, false, loader);
      if (!Estimator.class.isAssignableFrom(found)) {
        throw new InputException(
            "the class " + name + " must implement " + Estimator.class.getName() + ".");
      }
      return Optional.of(new JavaEstimator(name, found.asSubclass(Estimator.class), jars));
    } catch (ClassNotFoundException e) {
      return Optional.empty();
    } catch (LinkageError e) {
      throw caller.fault(
          "cannot load %s: %s. Compile it for Java 17, and name each jar it needs with %s.",
          name, e, Setting.JAR);
    }
  }

  private JavaEstimator(String name, Class<? extends Estimator> type, List<Path> jars) {
    this.name = name;
    this.type = type;
    this.jars = jars;
    idle.add(create());
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public Session open(TrialRange range, Heartbeat heartbeat) {
    heartbeat.asking(name, range.first());
    Estimator instance = Objects.requireNonNullElseGet(idle.poll(), this::create);
    return new Session() {
      private boolean sound = true;

      @Override
      public double[] estimate(long number, Trial trial) {
        heartbeat.asking(name, number);
        sound = false;
        double[] estimate = ask(instance, number, trial.counts().clone(), range.model());
        sound = true;
        return estimate;
      }

      @Override
      public void close() {
        if (sound) {
          idle.add(instance);
        }
      }
    };
  }

  /** Any class beside it may be its helper, so all that the user put on the class path counts. */
  @Override
  public Map<String, String> fingerprint() {
    Stream<Path> named =
        Stream.of(
                Objects.requireNonNullElse(System.getenv("CLASSPATH"), "")
                    .split(File.pathSeparator))
            .filter(entry -> !entry.isEmpty())
            .map(entry -> Path.of(entry.replaceFirst("\\*$", "")));
    List<Path> places = new ArrayList<>(jars);
    Digests.placeOf(type).ifPresent(places::add);
    if (type.getClassLoader() == ClassLoader.getSystemClassLoader()) {
      named.forEach(places::add);
    }
    return Map.of(
        "the code of the estimator " + name + ", with all classes and files beside it,",
        Digests.ofClassPath(places));
  }

  private double[] ask(Estimator instance, long trial, int[] counts, Model model) {
    double[] estimate;
    try {
      estimate = instance.estimate(counts, model);
    } catch (Throwable thrown) {
      // Other JVM languages throw checked exceptions freely.
      boolean memory = thrown instanceof OutOfMemoryError;
      throw new EstimatorException(
          name,
          trial,
          memory ? "ran out of memory" : "threw " + thrown,
          memory ? "Give Java more (JAVA_OPTS=-Xmx4g) or use fewer workers" : "",
          thrown);
    }
    if (estimate == null || estimate.length != model.dimension()) {
      String given = estimate == null ? "null" : Text.count(estimate.length, "value");
      String fault = "returned " + given + " instead of " + model.dimension() + " values";
      throw new EstimatorException(name, trial, fault, null);
    }
    for (int i = 0; i < estimate.length; i++) {
      EstimatorException.checkRange(name, trial, model, i, estimate[i]);
    }
    return estimate;
  }

  private Estimator create() {
    try {
      return type.getConstructor().newInstance();
    } catch (InvocationTargetException e) {
      throw new InputException("the constructor of " + name + " threw " + e.getCause() + ".");
    } catch (ReflectiveOperationException e) {
      throw new InputException(
          name + " must be public, with a public constructor without arguments.");
    }
  }
}
