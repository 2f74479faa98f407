package org.changebound.study.trial.measure;

/**
 * 2 matched / (K + M), for the largest one-to-one matching within the margin; 1 if there is no
 * change and none is reported.
 */
final class F1Score implements SeriesMeasure {
  @Override
  public String name() {
    return "f1";
  }

  @Override
  public String title() {
    return "F1 score";
  }

  @Override
  public Unit unit() {
    return Unit.SCORE;
  }

  @Override
  public double value(Comparison trial) {
    double[] truth = trial.truePlaces();
    double[] reported = trial.reportedPlaces();
    // On a line, taking the earliest pair that fits gives a largest matching.
    int matched = 0;
    for (int k = 0, m = 0; k < truth.length && m < reported.length; ) {
      if (Math.abs(reported[m] - truth[k]) <= trial.margin()) {
        matched++;
        k++;
        m++;
      } else if (reported[m] < truth[k]) {
        m++;
      } else {
        k++;
      }
    }
    int all = truth.length + reported.length;
    return all == 0 ? 1 : 2.0 * matched / all;
  }
}
