package org.changebound.study.estimator.user;

import com.fasterxml.jackson.core.type.TypeReference;
import java.io.File;
import java.lang.reflect.InvocationTargetException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.changebound.base.Caller;
import org.changebound.base.ErrorMessages;
import org.changebound.base.Heartbeat;
import org.changebound.base.InputException;
import org.changebound.base.Setting;
import org.changebound.estimate.ChangeDetector;
import org.changebound.estimate.Estimator;
import org.changebound.model.Model;
import org.changebound.study.config.ConfigEntry;
import org.changebound.study.estimator.BadAnswerException;
import org.changebound.study.estimator.Estimate;
import org.changebound.study.estimator.EstimatorSpec;
import org.changebound.study.estimator.Fingerprint;
import org.changebound.study.estimator.StudyEstimator;
import org.changebound.study.estimator.user.EstimatorException.Kind;
import org.changebound.study.trial.scenario.Scenario;
import org.changebound.study.trial.scenario.Trial;
import org.changebound.study.trial.scenario.TrialRange;
import org.changebound.study.trial.scenario.TrialSeeds;
import org.changebound.text.Json;
import org.changebound.text.Text;
import org.jspecify.annotations.Nullable;

/** A user's class. Instances are kept between tasks, as making one may be slow. */
final class JavaEstimator implements StudyEstimator {
  private final String name;
  private final Class<?> type;
  private final List<Path> jars;
  private final Queue<Object> idle = new ConcurrentLinkedQueue<>();

  /** Empty if there is no such class; throws if there is, and it cannot be used. */
  static Optional<StudyEstimator> find(
      String name, ClassLoader loader, List<Path> jars, Caller caller) {
    try {
      Class<?> found = Class.forName(name, false, loader);
      if (!Estimator.class.isAssignableFrom(found)
          && !ChangeDetector.class.isAssignableFrom(found)) {
        throw new InputException(
            "the class "
                + name
                + " must implement "
                + Estimator.class.getName()
                + " or "
                + ChangeDetector.class.getName()
                + ".");
      }
      return Optional.of(new JavaEstimator(name, found, jars));
    } catch (ClassNotFoundException e) {
      return Optional.empty();
    } catch (LinkageError e) {
      throw caller.fault(
          "cannot load %s: %s. Compile it for Java 17, and name each jar it needs with %s.",
          name, e, Setting.JAR);
    }
  }

  private JavaEstimator(String name, Class<?> type, List<Path> jars) {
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
  public Told told() {
    return Told.ON_REQUEST;
  }

  @Override
  public void check(ConfigEntry options, Scenario scenario) {
    if (!ChangeDetector.class.isAssignableFrom(type)
        && (scenario.prior().isEmpty() || !options.keys().isEmpty())) {
      throw options.error(
          "%s is an Estimator, which needs a model and takes no options. Implement %s in its place."
              .formatted(name, ChangeDetector.class.getName()));
    }
  }

  @Override
  public Session open(EstimatorSpec spec, TrialRange range, Heartbeat heartbeat) {
    String subject = spec.subject();
    heartbeat.asking(subject, range.first());
    Object instance = idleOrNew(subject, range.first());
    TrialSeeds seeds = range.estimatorSeeds();
    // A copy, since the class could change a list among them.
    Map<String, Object> options =
        Collections.unmodifiableMap(
            Json.MAPPER.convertValue(spec.options(), new TypeReference<Map<String, Object>>() {}));
    return new Session() {
      private boolean sound = true;

      @Override
      public Estimate estimate(long number, Trial trial) {
        heartbeat.asking(subject, number);
        sound = false;
        int[] counts = trial.counts().clone();
        Estimate estimate;
        if (instance instanceof ChangeDetector detector) {
          var context =
              new ChangeDetector.Context(
                  seeds.of(number),
                  options,
                  spec.toldCount() ? OptionalInt.of(trial.changes()) : OptionalInt.empty());
          estimate =
              checked(
                  ask(subject, number, () -> detector.detect(counts, context)),
                  subject,
                  number,
                  counts.length);
        } else {
          Model model = range.scenario().prior().orElseThrow();
          estimate =
              checked(
                  ask(subject, number, () -> ((Estimator) instance).estimate(counts, model)),
                  subject,
                  number,
                  model);
        }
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

  @Override
  public Fingerprint fingerprint() {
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
    try (var files = new ClassPathFiles(places)) {
      String whose = "the code of the estimator " + name;
      return new Fingerprint(
          Map.of(
              whose + ", with the classes that it uses and the files beside those,",
              files.digestFrom(type.getName())),
          Map.of(whose + ", with all classes and files beside it,", files.digestOfAll()));
    }
  }

  private static <T> @Nullable T ask(String subject, long trial, Supplier<T> call) {
    try {
      return call.get();
    } catch (Throwable thrown) {
      // Other JVM languages throw checked exceptions freely.
      boolean memory = thrown instanceof OutOfMemoryError;
      throw new EstimatorException(
          Kind.CRASH,
          subject,
          trial,
          memory ? "ran out of memory" : "threw " + thrown,
          memory ? "Give Java more (JAVA_OPTS=-Xmx4g) or use fewer workers" : "",
          thrown);
    }
  }

  private static Estimate checked(
      double @Nullable [] estimate, String subject, long trial, Model model) {
    if (estimate == null || estimate.length != model.dimension()) {
      String given = estimate == null ? "null" : Text.count(estimate.length, "value");
      throw new EstimatorException(
          Kind.NO_ESTIMATE,
          subject,
          trial,
          "returned " + given + " instead of " + model.dimension() + " values");
    }
    for (int i = 0; i < estimate.length; i++) {
      EstimatorException.checkRange(subject, trial, model, i, estimate[i]);
    }
    return new Estimate(estimate, null);
  }

  private static Estimate checked(
      ChangeDetector.@Nullable Detection found, String subject, long trial, int length) {
    if (found == null || found.changes() == null) {
      throw new EstimatorException(
          Kind.NO_ESTIMATE,
          subject,
          trial,
          "returned null",
          "For no change, return Detection.of()",
          null);
    }
    try {
      return Estimate.checked(
          Arrays.stream(found.changes()).asDoubleStream().toArray(), found.rates(), length);
    } catch (BadAnswerException bad) {
      throw EstimatorException.of(Kind.NO_ESTIMATE, subject, trial, bad);
    }
  }

  private Object idleOrNew(String subject, long trial) {
    try {
      return Objects.requireNonNullElseGet(idle.poll(), this::create);
    } catch (InputException e) {
      throw new EstimatorException(
          Kind.UNUSABLE,
          subject,
          trial,
          "could not be made again",
          ErrorMessages.describe(e).replaceFirst("\\.$", ""),
          e);
    }
  }

  private Object create() {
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
