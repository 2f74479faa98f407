package org.changebound.study.estimator.user;

import java.io.File;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.changebound.study.estimator.Fingerprint;

/** A command as the user typed it. */
public record ShellCommand(Role role, String name, String command) implements Program {
  private static final Pattern WORD =
      Pattern.compile("(\\d?>>?\\s*)?(?:'([^']*)'|\"([^\"]*)\"|([^\\s'\"=;|&<>()]+))");

  @Override
  public Launch launch() {
    return Launch.inAShell(command);
  }

  @Override
  public String fixForExit() {
    return "It must go on reading lines until its input ends";
  }

  /** A file counts by its name and content, so that it may lie elsewhere on another machine. */
  @Override
  public Fingerprint fingerprint() {
    Map<String, String> parts = new TreeMap<>();
    String home = Matcher.quoteReplacement(Objects.requireNonNullElse(System.getenv("HOME"), "~"));
    var placeless = new StringBuilder();
    Matcher word = WORD.matcher(command);
    while (word.find()) {
      String text =
          Objects.requireNonNullElse(word.group(2), word.group(word.group(3) == null ? 4 : 3));
      var file = new File(text.replaceFirst("^(~|\\$HOME|\\$\\{HOME})(?=/)", home));
      if (word.group(1) == null && file.isFile()) {
        String part = "the file " + file.getName() + " of " + subject();
        parts.merge(part, Digests.ofFile(file.toPath()), String::concat);
        word.appendReplacement(placeless, Matcher.quoteReplacement(file.getName()));
      }
    }
    word.appendTail(placeless);
    parts.put("the command of " + subject(), Digests.of(placeless.toString().strip()));
    return new Fingerprint(parts);
  }
}
