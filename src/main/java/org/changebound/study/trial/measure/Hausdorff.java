package org.changebound.study.trial.measure;

/**
 * The Hausdorff distance between the true and the reported changes, with the series' ends added to
 * both.
 */
final class Hausdorff implements SeriesMeasure {
  @Override
  public String name() {
    return "hausdorff";
  }

  @Override
  public String title() {
    return "Hausdorff distance (samples)";
  }

  @Override
  public Unit unit() {
    return Unit.SAMPLES;
  }

  @Override
  public double value(Comparison trial) {
    int length = trial.trial().counts().length;
    return Math.max(
        farthest(trial.truePlaces(), trial.reportedPlaces(), length),
        farthest(trial.reportedPlaces(), trial.truePlaces(), length));
  }

  private static double farthest(double[] places, double[] others, int length) {
    double farthest = 0;
    for (double place : places) {
      double toAnEnd = Math.min(Math.abs(place), Math.abs(length - place));
      farthest = Math.max(farthest, Math.min(toAnEnd, Comparison.distance(place, others)));
    }
    return farthest;
  }
}
