package org.changebound.segment.summary;

/** The fitted rate of every row. */
public interface FittedRate {
  /**
   * One row's rate, for a unit of the file's own exposure, with its 95% band. It is the product of
   * a level, which only the steps move, and two factors whose mean is about 1.
   *
   * @param background the factor of the trend or drift, and of any measured background
   * @param cycle the factor of all cycles together
   */
  record Point(double rate, double low, double high, double background, double cycle) {}

  /** Of a row, counted from 0. */
  Point at(int row);

  /** The rate alone, which can be far quicker than with its band. */
  default double rate(int row) {
    return at(row).rate();
  }
}
