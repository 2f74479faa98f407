package org.changebound.table;

import java.util.regex.Pattern;

/** Text with its blank and comment lines emptied, so that the other lines keep their numbers. */
final class CommentedText {
  private static final Pattern SPREADSHEET_ERROR =
      Pattern.compile("#(N/A|NV|NUM!|DIV/0!|VALUE!|REF!|NAME\\?)");
  // QDP files mix commands with their data.
  private static final Pattern QDP_COMMAND =
      Pattern.compile("(?i)(READ [ST]ERR|SKIP (ON|OFF|SING|DOUB)|@\\S+\\.pco).*");

  private final String bare;
  private String lastOpeningComment = "";

  CommentedText(String text) {
    var kept = new StringBuilder(text.length());
    boolean opening = true;
    for (int start = 0, end; start < text.length(); start = end + 1) {
      end = text.indexOf('\n', start);
      end = end < 0 ? text.length() : end;
      String line =
          Character.isDigit(text.charAt(start)) ? "0" : text.substring(start, end).strip();
      if (isComment(line)) {
        lastOpeningComment = opening ? line.replaceFirst("^[#!%/ ]+", "") : lastOpeningComment;
      } else if (!line.isEmpty() && !(opening && QDP_COMMAND.matcher(line).matches())) {
        opening = false;
        kept.append(text, start, end);
      }
      kept.append('\n');
    }
    bare = kept.toString();
  }

  String bare() {
    return bare;
  }

  /** The comment right above the data, which is where many programs put the column headings. */
  String lastOpeningComment() {
    return lastOpeningComment;
  }

  private static boolean isComment(String line) {
    return (line.startsWith("#") && !SPREADSHEET_ERROR.matcher(line).lookingAt())
        || line.startsWith("!")
        || line.startsWith("```")
        || line.startsWith("//")
        || line.startsWith("% ");
  }
}
