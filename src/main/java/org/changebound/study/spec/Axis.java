package org.changebound.study.spec;

import java.util.List;
import org.changebound.text.Text;

/** A key that a study sweeps. */
public record Axis(String key) {
  public static final Axis SNR_DB = new Axis("snr-db");
  static final Axis LENGTH = new Axis("length");
  static final Axis TAU = new Axis("tau");
  static final Axis BETA = new Axis("beta");
  static final List<Axis> OF_A_MODEL = List.of(SNR_DB, LENGTH, TAU, BETA);

  /** For a model's sweep. */
  public String title() {
    return switch (key) {
      case "snr-db" -> "SNR (dB)";
      case "length" -> "Length T (samples)";
      case "tau" -> "Longest step τ (samples)";
      case "beta" -> "Prior inverse scale β (samples)";
      default -> key;
    };
  }

  /** NaN unless the point has a number here. */
  public double valueAt(Point point) {
    return point.swept().get(key) instanceof Double value ? value : Double.NaN;
  }

  /** Empty if the key does not apply to the point. */
  public String textAt(Point point) {
    Object value = point.swept().getOrDefault(key, "");
    return value instanceof Double number ? Text.exact(number) : value.toString();
  }
}
