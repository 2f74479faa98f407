package org.changebound.input.table;

/**
 * A column as its format gives it.
 *
 * @param unit where the file states one apart from the heading; else empty
 */
public record Field(String heading, Cells cells, Role role, String unit) {
  /** What the format knows of a column. */
  public enum Role {
    UNKNOWN,
    /** Tells series apart, even if it looks like numbers. */
    NAMES,
    TIMES,
    /** Times on an instrument's own clock, which are never dates. */
    CLOCK,
    /** Times in the user's own format. */
    FORMATTED,
    /** Times that were put together from several columns. */
    JOINED,
    /** Merged cells repeat a value, which is right for a name but would multiply a count. */
    MERGED,
    VALUES;

    public boolean isKnown() {
      return this != UNKNOWN && this != MERGED;
    }
  }

  public Field(String heading, Cells cells) {
    this(heading, cells, Role.UNKNOWN, "");
  }

  public Field as(Role known) {
    return new Field(heading, cells, known, unit);
  }

  public Field with(Cells others) {
    return new Field(heading, others, role, unit);
  }
}
