package org.changebound.study.config;

import static java.util.Objects.requireNonNull;

import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigList;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigOrigin;
import com.typesafe.config.ConfigRenderOptions;
import com.typesafe.config.ConfigUtil;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueType;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.changebound.base.InputException;
import org.changebound.text.Text;

/** A value of a study file that knows where it was written, so that its errors can say so. */
public record ConfigEntry(String key, ConfigValue value) {

  // Starts the name of an origin that is no file, and so has no lines.
  public static final String ARGUMENT = "<argument> ";

  public InputException error(String message) {
    return new InputException(key, place(value.origin()) + ": " + message);
  }

  /** "file:line", or the argument that gave the value. */
  public static String place(ConfigOrigin origin) {
    String first = origin.description().replaceFirst("^merge of ", "").split(": \\d+", 2)[0];
    return first.startsWith(ARGUMENT) || origin.lineNumber() < 0
        ? first.replace(ARGUMENT, "")
        : first + ":" + origin.lineNumber();
  }

  public boolean isList() {
    return value instanceof ConfigList;
  }

  public boolean isBlock() {
    return value instanceof ConfigObject;
  }

  /** Checks that this is a block with no keys but the given ones. */
  public ConfigEntry block(List<String> keys) {
    if (!(value instanceof ConfigObject block)) {
      throw wrongType("a block in braces");
    }
    for (String found : new TreeSet<>(block.keySet())) {
      if (!keys.contains(found)) {
        throw new ConfigEntry(found, requireNonNull(block.get(found)))
            .error("unknown key '" + found + "' in " + key + ". " + Text.suggest(found, keys));
      }
    }
    return this;
  }

  /** A key set to null counts as absent, which lets an override remove one. */
  public Optional<ConfigEntry> optional(String child) {
    return Optional.ofNullable(value instanceof ConfigObject block ? block.get(child) : null)
        .filter(found -> found.valueType() != ConfigValueType.NULL)
        .map(found -> new ConfigEntry(child, found));
  }

  public ConfigEntry required(String child, String example) {
    return optional(child)
        .orElseThrow(() -> error(key + " lacks '" + child + "'. Add it, as in: " + example));
  }

  /** The items of a list; a lone value counts as a list of one. */
  public List<ConfigEntry> items() {
    return value instanceof ConfigList list
        ? list.stream().map(item -> new ConfigEntry(key, item)).toList()
        : List.of(this);
  }

  public String text() {
    if (isList() || isBlock() || value.valueType() == ConfigValueType.NULL) {
      throw wrongType("a word");
    }
    return String.valueOf(value.unwrapped()).strip();
  }

  /** The number as written, so that 0.1 steps add up exactly. */
  public BigDecimal decimal() {
    try {
      var number = new BigDecimal(String.valueOf(value.unwrapped()).strip());
      if (Math.abs(number.scale()) < 400 && Double.isFinite(number.doubleValue())) {
        return number;
      }
    } catch (NumberFormatException notANumber) {
      throw wrongType("a finite number");
    }
    throw wrongType("a finite number");
  }

  public double number() {
    return decimal().doubleValue();
  }

  public long whole(long least, long most) {
    BigDecimal number = decimal();
    if (number.stripTrailingZeros().scale() > 0) {
      throw wrongType("a whole number");
    }
    if (number.compareTo(BigDecimal.valueOf(least)) < 0
        || number.compareTo(BigDecimal.valueOf(most)) > 0) {
      throw wrongType("from " + Text.grouped(least) + " to " + Text.grouped(most));
    }
    return number.longValueExact();
  }

  public Duration duration() {
    try {
      Duration duration = value.atKey("value").getDuration("value");
      if (duration.toMillis() >= 1 && duration.toDays() < 7) {
        return duration;
      }
    } catch (ConfigException notADuration) {
      throw wrongType("a time such as 250ms or 30s");
    }
    throw wrongType("at least 1ms and under 7 days");
  }

  /** This setting as one line of a study file. */
  public String hocon() {
    if (value instanceof ConfigObject block) {
      return new TreeSet<>(block.keySet())
          .stream()
              .flatMap(child -> optional(child).stream())
              .map(ConfigEntry::hocon)
              .collect(Collectors.joining(", ", key + " { ", " }"));
    }
    Stream<String> words =
        items().stream()
            .map(ConfigEntry::text)
            .map(word -> word.matches("[\\w.-]+") ? word : ConfigUtil.quoteString(word));
    String joined = words.collect(Collectors.joining(", "));
    return key + " = " + (isList() ? "[" + joined + "]" : joined);
  }

  private InputException wrongType(String expected) {
    String written = value.render(ConfigRenderOptions.concise());
    return error(key + " must be " + expected + ", but is " + written + ".");
  }
}
