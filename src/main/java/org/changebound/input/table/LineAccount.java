package org.changebound.input.table;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.changebound.text.Text;

/**
 * What became of each of a file's lines: it is data, or a heading, or was left out for a reason.
 */
public final class LineAccount {
  /** Why a line is not data. The names are published, in lower case. */
  public enum Reason {
    BLANK("blank"),
    COMMENT("comments"),
    TITLE("titles"),
    REPEATED_HEADING("repeated headings"),
    TOTALS("totals"),
    FOOTER("footers"),
    OTHER_TABLE("in other tables"),
    CUT_SHORT("cut short"),
    NO_TIME("without a time"),
    NOT_CHOSEN("not chosen"),
    OTHER_GROUP("in other groups"),
    UNOBSERVED("outside the observed times");

    private final String words;

    Reason(String words) {
      this.words = words;
    }
  }

  /** How many lines were left out for a reason, and the first of them. */
  public record Entry(Reason reason, int lines, int first) {}

  private final String noun;
  private final Map<Reason, Entry> leftOut = new EnumMap<>(Reason.class);
  private int data;
  private int headings;

  /** The noun says what a line is in this format: a line, a row or an item. */
  public LineAccount(String noun) {
    this.noun = noun;
  }

  public void addHeadings(int lines) {
    headings += lines;
  }

  public void leaveOut(Reason reason, int line) {
    leaveOut(reason, 1, line);
  }

  public void leaveOut(Reason reason, int lines, int first) {
    if (lines > 0) {
      leftOut.merge(
          reason,
          new Entry(reason, lines, first),
          (old, added) -> new Entry(reason, old.lines + lines, Math.min(old.first, first)));
    }
  }

  /** A copy with so many lines of data. */
  LineAccount withData(int lines) {
    var copy = new LineAccount(noun);
    copy.leftOut.putAll(leftOut);
    copy.headings = headings;
    copy.data = lines;
    return copy;
  }

  public String noun() {
    return noun;
  }

  public int data() {
    return data;
  }

  public int headings() {
    return headings;
  }

  public List<Entry> leftOut() {
    return List.copyOf(leftOut.values());
  }

  public int total() {
    return data + headings + leftOut.values().stream().mapToInt(Entry::lines).sum();
  }

  /** Says what was left out; empty if nothing was. */
  public Optional<String> sentence() {
    String reasons = Text.listed(leftOut.values().stream().map(this::describe));
    String count = Text.grouped((long) total() - data - headings);
    return leftOut.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "Left out %s of %s: %s.".formatted(count, Text.count(total(), noun), reasons));
  }

  private String describe(Entry entry) {
    String many = entry.lines == 1 ? "" : Text.grouped(entry.lines) + ", from ";
    return "%s (%s%s %s)".formatted(entry.reason.words, many, noun, entry.first);
  }
}
