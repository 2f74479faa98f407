package org.changebound.service;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.changebound.base.Caller;
import org.changebound.base.InputException;
import org.changebound.base.Setting;
import org.changebound.text.Text;

/** The options of one request as they were written, which are checked as they are read. */
public record Options(List<Setting.Choice> choices, Caller caller) {
  public boolean has(Setting setting) {
    return !texts(setting).isEmpty();
  }

  public List<String> texts(Setting setting) {
    return choices.stream()
        .filter(choice -> choice.setting() == setting)
        .map(Setting.Choice::value)
        .toList();
  }

  public Optional<String> text(Setting setting) {
    return texts(setting).stream().findFirst();
  }

  public List<Path> paths(Setting setting) {
    return texts(setting).stream().map(text -> parse(setting, text, Path::of, "a path")).toList();
  }

  public Optional<Path> path(Setting setting) {
    return paths(setting).stream().findFirst();
  }

  /** Of a setting that may be repeated, and whose values may be joined by commas. */
  List<String> items(Setting setting) {
    return texts(setting).stream().flatMap(text -> Stream.of(text.split(","))).toList();
  }

  List<Double> numbers(Setting setting) {
    return items(setting).stream()
        .map(text -> parse(setting, text, Double::valueOf, "a number"))
        .toList();
  }

  Optional<Double> number(Setting setting) {
    return text(setting).map(text -> parse(setting, text, Double::valueOf, "a number"));
  }

  Optional<Double> number(Setting setting, double least, double most) {
    return number(setting).map(value -> within(setting, value, least, most));
  }

  public long wholeOf(Setting setting, String text) {
    return parse(setting, text, Long::valueOf, "a whole number");
  }

  int integerOf(Setting setting, String text, int least, int most) {
    return within(setting, wholeOf(setting, text), least, most).intValue();
  }

  public Optional<Integer> integer(Setting setting, int least, int most) {
    return text(setting).map(text -> integerOf(setting, text, least, most));
  }

  public <T extends Number> T within(Setting setting, T value, double least, double most) {
    if (!(value.doubleValue() >= least && value.doubleValue() <= most)) {
      throw fault(
          "%s must be from %s to %s, but is %s.",
          caller.name(setting),
          Text.exact(least),
          Text.exact(most),
          Text.exact(value.doubleValue()));
    }
    return value;
  }

  void require(Setting... settings) {
    for (Setting setting : settings) {
      if (!has(setting)) {
        throw fault("Missing argument: %s.", setting);
      }
    }
  }

  InputException fault(String template, Object... arguments) {
    return caller.fault(template, arguments);
  }

  private <T> T parse(Setting setting, String text, Function<String, T> parser, String kind) {
    try {
      return parser.apply(text);
    } catch (IllegalArgumentException e) {
      throw fault("%s: '%s' is not %s.", caller.name(setting), Text.clipped(text), kind);
    }
  }
}
