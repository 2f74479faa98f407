package org.changebound.table;

import java.util.List;
import org.changebound.base.Setting;

/** A file can be read in more than one way. Says why, and offers each way, the likeliest first. */
public final class Doubt extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** A way to read the file, with the choices that select it. */
  public record Offer(String meaning, List<Setting.Choice> choices) {
    public static Offer of(String meaning, Setting.Choice... choices) {
      return new Offer(meaning, List.of(choices));
    }
  }

  private final transient List<Offer> offers;

  public Doubt(String cause, List<Offer> offers) {
    super(cause);
    this.offers = offers;
  }

  public List<Offer> offers() {
    return offers;
  }

  public String cause() {
    return String.valueOf(getMessage());
  }
}
