package org.changebound.study.schedule;

/**
 * Seconds for each unit of some work, learnt from timings. It rests mostly on the last third of the
 * units, so it soon forgets a cold JVM or a program's start, and yet steadies as a run goes on.
 */
final class Price {
  private double seconds;
  private double units;
  private double allSeconds;
  private double allUnits;
  private long timings;

  void add(double moreSeconds, double moreUnits) {
    double older = allUnits / (allUnits + moreUnits);
    seconds = older * older * seconds + moreSeconds;
    units = older * older * units + moreUnits;
    allSeconds += moreSeconds;
    allUnits += moreUnits;
    timings++;
  }

  /** NaN before the first timing. */
  double value() {
    return seconds / units;
  }

  /** As if so many more units had been timed, at a price of 1. */
  double valueNearOne(double weight) {
    return (seconds + weight) / (units + weight);
  }

  double allSeconds() {
    return allSeconds;
  }

  double allUnits() {
    return allUnits;
  }

  long timings() {
    return timings;
  }
}
