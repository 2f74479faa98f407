package org.changebound.montecarlo;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.InvocationTargetException;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.CRC32;
import org.changebound.base.InputException;
import org.changebound.base.Text;
import org.changebound.estimate.Estimator;

/** Finds estimators by name: the two exact ones, and users' classes. */
public record Estimators(ClassLoader loader) {
  public static final String MAP = "map";
  public static final String POSTERIOR_MEAN = "posterior-mean";
  public static final List<String> BUILT_IN = List.of(MAP, POSTERIOR_MEAN);

  /** Looks on the class path, then in the given jars or class directories. */
  public static Estimators with(List<Path> jars) {
    ClassLoader parent = Thread.currentThread().getContextClassLoader();
    return new Estimators(
        jars.isEmpty()
            ? parent
            : new URLClassLoader(jars.stream().map(Estimators::url).toArray(URL[]::new), parent));
  }

  /** Returns the name if it is an estimator that can be run here. */
  public String check(String name) {
    if (!BUILT_IN.contains(name)) {
      create(name);
    }
    return name;
  }

  /** A checksum of an estimator's class, by which two machines tell that they run the same code. */
  public long checksum(String name) {
    var checksum = new CRC32();
    try (InputStream in = loader.getResourceAsStream(check(name).replace('.', '/') + ".class")) {
      checksum.update(in == null ? new byte[0] : in.readAllBytes());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return checksum.getValue();
  }

  Estimator create(String name) {
    try {
      Class<?> found = Class.forName(name, false, loader);
      if (!Estimator.class.isAssignableFrom(found)) {
        throw new InputException(
            "the class " + name + " must implement " + Estimator.class.getName() + ".");
      }
      return found.asSubclass(Estimator.class).getConstructor().newInstance();
    } catch (ClassNotFoundException e) {
      throw new InputException(
          "there is no estimator '%s'. %s For a class of your own, name its jar with --jar."
              .formatted(name, Text.suggest(name, BUILT_IN)));
    } catch (InvocationTargetException e) {
      throw new InputException("the constructor of " + name + " threw " + e.getCause() + ".");
    } catch (ReflectiveOperationException e) {
      throw new InputException(
          name + " must be public, with a public constructor without arguments.");
    } catch (LinkageError e) {
      throw new InputException(
          "cannot load "
              + name
              + ": "
              + e
              + ". Compile it for Java 17, and name each jar it needs with --jar.");
    }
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
