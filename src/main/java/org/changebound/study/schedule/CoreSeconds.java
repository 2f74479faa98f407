package org.changebound.study.schedule;

/** A guess at an amount of work, with the ends of its range. */
record CoreSeconds(double least, double likely, double most) {
  static final CoreSeconds ZERO = new CoreSeconds(0, 0, 0);

  static CoreSeconds withinAFactor(double likely, double factor) {
    return new CoreSeconds(likely / factor, likely, likely * factor);
  }

  /** The ends add up, since guesses of one kind are wrong together. */
  CoreSeconds plus(CoreSeconds other) {
    return new CoreSeconds(least + other.least, likely + other.likely, most + other.most);
  }
}
