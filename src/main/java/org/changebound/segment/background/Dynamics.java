package org.changebound.segment.background;

/**
 * The law of a log rate that is a level with a slope, plus an AR(1) process: a structural time
 * series model (Harvey, 1989). The unit of time is the mean row.
 *
 * @param firstSlope the variance of the slope at the start
 * @param bend what the slope's variance gains in a unit of time
 * @param drift what the level's variance gains in a unit of time, besides
 * @param wander the variance of the AR(1) process
 * @param memory the time in which its correlation falls to 1/e
 */
public record Dynamics(double firstSlope, double bend, double drift, double wander, double memory) {
  static final Dynamics NONE = new Dynamics(0, 0, 0, 0, 1);

  /** Whether it is a straight line, of unknown slope. */
  public boolean isLine() {
    return firstSlope > 0 && bend + drift + wander == 0;
  }

  /** Whether it moves anew at every row, and so can imitate a step. */
  public boolean isRough() {
    return drift + wander > 0;
  }

  /** The sum of two independent processes, of which at most one wanders. */
  Dynamics plus(Dynamics other) {
    return new Dynamics(
        firstSlope + other.firstSlope,
        bend + other.bend,
        drift + other.drift,
        wander + other.wander,
        wander > 0 ? memory : other.memory);
  }
}
