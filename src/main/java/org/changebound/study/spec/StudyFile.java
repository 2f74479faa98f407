package org.changebound.study.spec;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigIncludeContext;
import com.typesafe.config.ConfigIncluder;
import com.typesafe.config.ConfigIncluderClasspath;
import com.typesafe.config.ConfigIncluderFile;
import com.typesafe.config.ConfigIncluderURL;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigParseOptions;
import com.typesafe.config.ConfigValueFactory;
import java.io.File;
import java.net.URL;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.changebound.base.Caller;
import org.changebound.base.InputException;
import org.changebound.base.Resources;
import org.changebound.base.Setting;
import org.changebound.base.TextFile;
import org.changebound.study.config.ConfigEntry;
import org.changebound.study.estimator.user.Estimators;
import org.jspecify.annotations.Nullable;

/**
 * A study file with the overrides laid over it, parsed and checked.
 *
 * @param namedKeys those of the study that the user wrote. The default study's are not the user's.
 */
public record StudyFile(Study study, EngineSettings settings, List<String> namedKeys) {
  private static final int MAX_MEBIBYTES = 1;
  private static final String DEFAULT_NAME = "application.conf";

  /** The default study and the engine's default settings. */
  static final Config PACKED = hocon(Resources.text(DEFAULT_NAME), DEFAULT_NAME);

  /** Reads a file, or the default study if there is none. */
  public static StudyFile read(
      @Nullable Path file, Overrides overrides, Estimators estimators, Caller caller) {
    if (file == null) {
      return check(ConfigFactory::empty, PACKED, DEFAULT_NAME, overrides, estimators, caller);
    }
    return parse(
        TextFile.read(file, MAX_MEBIBYTES), file.toString(), overrides, estimators, caller);
  }

  public static StudyFile parse(
      String text, String fileName, Overrides overrides, Estimators estimators, Caller caller) {
    return check(
        () -> hocon(text, fileName),
        ConfigFactory.empty(),
        fileName,
        overrides,
        estimators,
        caller);
  }

  /** Reads a study that was itself an argument, whose name errors give in place of a line. */
  public static StudyFile parseArgument(
      String text, String name, Overrides overrides, Estimators estimators, Caller caller) {
    Supplier<Config> source = () -> hocon(text, ConfigEntry.ARGUMENT + name);
    return check(source, ConfigFactory.empty(), "study", overrides, estimators, caller);
  }

  private static StudyFile check(
      Supplier<Config> source,
      Config fallback,
      String fileName,
      Overrides overrides,
      Estimators estimators,
      Caller caller) {
    Config written;
    Config config;
    try {
      written = source.get();
      for (String override : overrides.keys()) {
        written = override(override, caller).withFallback(written);
      }
      config = written.withFallback(fallback).resolve();
    } catch (ConfigException e) {
      String cause = String.valueOf(e.getMessage());
      if (e.origin() == null) {
        throw new InputException(fileName + ": " + cause);
      }
      throw new InputException(
          ConfigEntry.place(e.origin())
              + ": not valid HOCON: "
              + cause.replace(e.origin().description() + ": ", ""));
    }
    ConfigEntry root = new ConfigEntry("the file", config.root());
    if (root.optional("study").isEmpty() && root.optional("model").isPresent()) {
      throw root.error("the study's keys must stand inside a block: study { ... }");
    }
    root.block(List.of("study", "engine"));
    ConfigEntry study =
        root.required("study", "study { model { length = 80, alpha = [3, 6], beta = 0.2 } }");
    String defaultName = fileName.replaceFirst("^.*[/\\\\]", "").replaceFirst("\\.[^.]*$", "");
    if (caller.runsAllOffered() && !estimators.offered().isEmpty()) {
      study = EstimatorsReader.including(study.block(StudyReader.KEYS), estimators.offered());
    }
    Study read = StudyReader.read(study, defaultName, estimators, caller);
    List<String> named = new ArrayList<>(study.keys());
    if (!fallback.isEmpty()) {
      named.retainAll(
          written.root().get("study") instanceof ConfigObject own ? own.keySet() : List.of());
    }
    Double precision = overrides.precision();
    if (precision != null) {
      Map<String, Object> keys = QuickestSettings.of(read, precision);
      keys.keySet().removeAll(named);
      keys.put("precision", precision);
      for (var key : keys.entrySet()) {
        study = study.with(study.holding(key.getKey(), key.getValue()));
      }
      read = StudyReader.read(study, defaultName, estimators, caller);
    }
    return new StudyFile(read, EngineSettings.read(root.optional("engine")), List.copyOf(named));
  }

  private static Config override(String override, Caller caller) {
    String[] parts = override.split("=", 2);
    if (parts.length < 2 || parts[0].isBlank() || parts[1].isBlank()) {
      throw caller.fault(
          "%s takes KEY=VALUE, as in %s, but got '%s'.",
          Setting.SET, Setting.SET.of("trials=1000"), override);
    }
    String key = parts[0].strip();
    String origin = ConfigEntry.ARGUMENT + caller.spell(Setting.SET.of(key));
    String path = key.matches("(study|engine)(\\..*)?") ? key : "study." + key;
    if (path.equals("study.name") && !parts[1].strip().startsWith("\"")) {
      return ConfigValueFactory.fromAnyRef(parts[1], origin).atPath(path);
    }
    return hocon(path + " = " + parts[1], origin);
  }

  private static Config hocon(String text, String origin) {
    return ConfigFactory.parseString(
        text,
        ConfigParseOptions.defaults()
            .setOriginDescription(origin)
            .setIncluder(new NoIncludes(origin)));
  }

  /** A study must stand alone to be repeatable, and reading one must never reach the network. */
  private record NoIncludes(String origin)
      implements ConfigIncluder, ConfigIncluderFile, ConfigIncluderURL, ConfigIncluderClasspath {
    @Override
    public ConfigIncluder withFallback(ConfigIncluder fallback) {
      return this;
    }

    @Override
    public ConfigObject include(ConfigIncludeContext context, String what) {
      throw new InputException(
          origin.replace(ConfigEntry.ARGUMENT, "")
              + ": a study file cannot include '"
              + what
              + "'. Copy its keys in instead.");
    }

    @Override
    public ConfigObject includeFile(ConfigIncludeContext context, File what) {
      return include(context, what.toString());
    }

    @Override
    public ConfigObject includeURL(ConfigIncludeContext context, URL what) {
      return include(context, what.toString());
    }

    @Override
    public ConfigObject includeResources(ConfigIncludeContext context, String what) {
      return include(context, what);
    }
  }
}
