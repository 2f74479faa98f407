package org.changebound.study.estimator.user;

import java.io.File;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A command as the user typed it. */
record ShellCommand(String name, String command) implements Program {
  private static final Pattern WORD =
      Pattern.compile("(\\d?>>?\\s*)?(?:'([^']*)'|\"([^\"]*)\"|([^\\s'\"=;|&<>()]+))");

  @Override
  public String fixForExit() {
    return "It must go on reading lines until its input ends";
  }

  /** A file counts by its name and content, so that it may lie elsewhere on another machine. */
  @Override
  public Map<String, String> digest() {
    Map<String, String> parts = new TreeMap<>();
    String placeless =
        WORD.matcher(command)
            .replaceAll(
                word -> {
                  String text =
                      Stream.of(word.group(2), word.group(3), word.group(4))
                          .filter(Objects::nonNull)
                          .findFirst()
                          .orElseThrow();
                  var file =
                      new File(
                          text.replaceFirst(
                              "^(~|\\$HOME|\\$\\{HOME})(?=/)",
                              Matcher.quoteReplacement(
                                  Objects.requireNonNullElse(System.getenv("HOME"), "~"))));
                  if (word.group(1) != null || !file.isFile()) {
                    return Matcher.quoteReplacement(word.group());
                  }
                  parts.merge(
                      "the file " + file.getName() + " of the estimator " + name,
                      Digests.ofFile(file.toPath()),
                      String::concat);
                  return Matcher.quoteReplacement(file.getName());
                });
    parts.put("the command of the estimator " + name, Digests.of(placeless.strip()));
    return parts;
  }
}
