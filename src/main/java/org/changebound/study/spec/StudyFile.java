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
import java.util.List;
import java.util.function.Supplier;
import org.changebound.base.Caller;
import org.changebound.base.InputException;
import org.changebound.base.Resources;
import org.changebound.base.Setting;
import org.changebound.base.TextFile;
import org.changebound.study.config.ConfigEntry;
import org.changebound.study.estimator.user.Estimators;
import org.jspecify.annotations.Nullable;

/** A study file with the overrides laid over it, parsed and checked. */
public record StudyFile(Study study, EngineSettings settings) {
  private static final int MAX_MEBIBYTES = 1;
  private static final String DEFAULT_NAME = "application.conf";

  /** The default study and the engine's default settings. */
  static final Config PACKED = hocon(Resources.text(DEFAULT_NAME), DEFAULT_NAME);

  /** Reads a file, or the default study if there is none. Each override is KEY=VALUE. */
  public static StudyFile read(
      @Nullable Path file, List<String> overrides, Estimators estimators, Caller caller) {
    if (file == null) {
      return check(() -> PACKED, DEFAULT_NAME, overrides, estimators, caller);
    }
    return parse(
        TextFile.read(file, MAX_MEBIBYTES), file.toString(), overrides, estimators, caller);
  }

  public static StudyFile parse(
      String text, String fileName, List<String> overrides, Estimators estimators, Caller caller) {
    return check(() -> hocon(text, fileName), fileName, overrides, estimators, caller);
  }

  /** Reads a study that was itself an argument, whose name errors give in place of a line. */
  public static StudyFile parseArgument(
      String text, String name, List<String> overrides, Estimators estimators, Caller caller) {
    return check(
        () -> hocon(text, ConfigEntry.ARGUMENT + name), "study", overrides, estimators, caller);
  }

  private static StudyFile check(
      Supplier<Config> source,
      String fileName,
      List<String> overrides,
      Estimators estimators,
      Caller caller) {
    Config config;
    try {
      config = source.get();
      for (String override : overrides) {
        config = override(override, caller).withFallback(config);
      }
      config = config.resolve();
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
    return new StudyFile(
        StudyReader.read(
            caller.runsAllOffered() && !estimators.offered().isEmpty()
                ? EstimatorsReader.including(study.block(StudyReader.KEYS), estimators.offered())
                : study,
            defaultName,
            estimators,
            caller),
        EngineSettings.read(root.optional("engine")));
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
