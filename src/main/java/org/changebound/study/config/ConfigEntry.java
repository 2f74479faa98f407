package org.changebound.study.config;

import static java.util.Objects.requireNonNull;

import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigList;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigOrigin;
import com.typesafe.config.ConfigRenderOptions;
import com.typesafe.config.ConfigUtil;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueFactory;
import com.typesafe.config.ConfigValueType;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.changebound.base.ErrorMessages;
import org.changebound.base.InputException;
import org.changebound.text.Text;

/** A value of a study file that knows where it was written, so that its errors can say so. */
public record ConfigEntry(String key, ConfigValue value) {

  // Starts the name of an origin that is no file, and so has no lines.
  public static final String ARGUMENT = "<argument> ";

  private static final int LONGEST_LABEL = 80;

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

  /** The keys of a block that are not set to null, in alphabetical order. */
  public List<String> keys() {
    if (!(value instanceof ConfigObject block)) {
      throw wrongType("a block in braces");
    }
    return block.keySet().stream().sorted().filter(child -> optional(child).isPresent()).toList();
  }

  /** This block with an entry set in it. */
  public ConfigEntry with(ConfigEntry child) {
    return new ConfigEntry(key, ((ConfigObject) value).withValue(child.key, child.value));
  }

  public ConfigEntry without(String child) {
    return new ConfigEntry(key, ((ConfigObject) value).withoutKey(child));
  }

  /** This list, or this lone value, with more words after it. */
  public ConfigEntry followedBy(List<String> words) {
    return holding(
        key,
        Stream.concat(
                items().stream().map(ConfigEntry::value),
                words.stream().map(word -> holding(key, word).value))
            .toList());
  }

  /** The same value, which messages call by another name. */
  public ConfigEntry called(String name) {
    return new ConfigEntry(name, value);
  }

  /** A plain value, as if it were written here under another key. */
  public ConfigEntry holding(String name, Object plain) {
    return new ConfigEntry(name, ConfigValueFactory.fromAnyRef(plain).withOrigin(value.origin()));
  }

  /** A block as JSON's plain values, with all keys in alphabetical order. */
  public Map<String, Object> plainValues() {
    Map<String, Object> values = new TreeMap<>();
    keys().forEach(child -> values.put(child, required(child, child).plainValue()));
    return values;
  }

  public Object plainValue() {
    if (isBlock()) {
      return plainValues();
    }
    if (isList()) {
      return items().stream().map(ConfigEntry::plainValue).toList();
    }
    if (value.valueType() == ConfigValueType.NULL
        || (value.unwrapped() instanceof Double number && !Double.isFinite(number))) {
      throw wrongType("a finite number, a text, true or false");
    }
    // A range's 2.0 must be the same option as a list's 2.
    return value.unwrapped() instanceof Double number && Text.exact(number).matches("-?\\d+")
        ? (Object) number.longValue()
        : value.unwrapped();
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

  /** What a word stands for. A fault that the parser finds gets this entry's place. */
  public <T> T parsed(Function<String, T> parser) {
    String word = text();
    try {
      return parser.apply(word);
    } catch (InputException e) {
      throw error(ErrorMessages.describe(e));
    }
  }

  /** A user's name for something, which tables and figures must be able to hold. */
  public String label() {
    String label = text();
    if (label.isEmpty()
        || label.length() > LONGEST_LABEL
        || label.chars().anyMatch(Character::isISOControl)) {
      throw wrongType("one line of 1 to " + LONGEST_LABEL + " characters");
    }
    return label;
  }

  public boolean flag() {
    if (!text().matches("true|false")) {
      throw wrongType("true or false");
    }
    return text().equals("true");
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

  public double number(double least, double most) {
    if (number() < least || number() > most) {
      throw wrongType("from " + Text.brief(least) + " to " + Text.brief(most));
    }
    return number();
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

  /** This setting as a study file has it, so that it reads back to the same values. */
  public String hocon() {
    return word(key) + (isBlock() ? " " : " = ") + written();
  }

  private String written() {
    if (isBlock()) {
      return keys().stream()
          .map(child -> required(child, child).hocon())
          .collect(Collectors.joining(", ", "{ ", " }"));
    }
    if (isList()) {
      Stream<String> items = items().stream().map(ConfigEntry::written);
      return items().stream().anyMatch(ConfigEntry::isBlock)
          ? items.collect(Collectors.joining("\n  ", "[\n  ", "\n]"))
          : items.collect(Collectors.joining(", ", "[", "]"));
    }
    String text = String.valueOf(value.unwrapped());
    return value.valueType() == ConfigValueType.STRING
            && !text.matches("([A-Za-z]\\w*\\.)+[A-Za-z]\\w*")
        ? word(text)
        : text;
  }

  private static String word(String text) {
    return text.matches("(?!true|false|null|include)[A-Za-z][\\w-]*")
        ? text
        : ConfigUtil.quoteString(text);
  }

  private InputException wrongType(String expected) {
    String written = value.render(ConfigRenderOptions.concise());
    return error(key + " must be " + expected + ", but is " + written + ".");
  }
}
