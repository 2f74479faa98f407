package org.changebound.base;

import java.util.Locale;

/**
 * An option of a command or a Python call, by which a message can name its fix; see {@link Caller}.
 */
public enum Setting {
  // How a file is read, from SHEET to BIN. A suggested request repeats them in this order.
  SHEET,
  TIME_FORMAT,
  DATE_ORDER,
  DECIMAL,
  WHERE,
  BY,
  SUM,
  EVENTS,
  WAITS,
  CUMULATIVE,
  COLUMN,
  LABELS,
  EXPOSURE,
  BACKGROUND_COLUMN,
  SCALE,
  ROUND,
  NEGATIVE,
  SKIPPED,
  OBSERVED,
  UNOBSERVED,
  BIN,
  CHANGES,
  MAX_CHANGES,
  MIN_LENGTH,
  ALPHA,
  BETA,
  TAU,
  DISPERSION,
  BACKGROUND,
  PERIOD,
  JSON,
  FIT,
  PLOT,
  LENGTH,
  H,
  BOUNDS,
  CERTIFIED_BUDGET,
  RATES,
  DURATION,
  WITHIN,
  SEED,
  OUT,
  SET,
  PRECISION,
  WORKERS,
  JAR,
  ESTIMATOR,
  GENERATOR,
  REDO,
  PORT,
  NO_DASHBOARD,
  LISTEN,
  KEYS,
  JOIN,
  PATIENCE,
  TRIALS,
  TRIAL,
  POINT,
  CURVES,
  MEASURE,
  TITLE,
  STYLE,
  TABLE;

  /** A setting with its value, which is empty for a switch. */
  public record Choice(Setting setting, String value) {}

  /** Such as "date-order". */
  public String key() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public Choice on() {
    return new Choice(this, "");
  }

  public Choice of(Object value) {
    return new Choice(this, value.toString());
  }
}
