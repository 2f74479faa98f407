package org.changebound.study.spec;

import static java.util.Objects.requireNonNull;

/** What a study can sweep. */
public enum Axis {
  SNR_DB("snr-db", "SNR (dB)"),
  LENGTH("length", "Length T (samples)"),
  TAU("tau", "Longest step τ (samples)"),
  BETA("beta", "Prior inverse scale β (samples)");

  private final String key;
  private final String title;

  Axis(String key, String title) {
    this.key = key;
    this.title = title;
  }

  public String key() {
    return key;
  }

  public String title() {
    return title;
  }

  public double valueAt(Point point) {
    return switch (this) {
      case SNR_DB -> requireNonNull(point.snrDb());
      case LENGTH -> point.model().length();
      case TAU -> point.model().tau();
      case BETA -> point.model().beta();
    };
  }
}
