package org.changebound.study.trial;

import static java.util.Objects.requireNonNullElse;

import org.apache.commons.math3.util.FastMath;
import org.changebound.model.Model;
import org.changebound.model.Parameter;
import org.changebound.study.trial.measure.Averaging;
import org.changebound.study.trial.measure.Measurement;
import org.changebound.study.trial.measure.WeightedMean;
import org.jspecify.annotations.Nullable;

/**
 * An estimator's measured error on one parameter.
 *
 * @param standardError of the mean square error; null if the trials show no spread to measure
 * @param low the lower end of the RMSE's 95% interval
 * @param fewErrors whether too few trials carry the error for the usual interval to be trusted
 */
public record Accuracy(
    double mse, @Nullable Double standardError, double low, double high, boolean fewErrors) {

  /** The least effective number of errors, (sum e^2)^2 / sum e^4, for an interval to be trusted. */
  public static final double TRUSTED_ERRORS = 40;

  private static final double ORDINARY_SHARE = 0.1;
  private static final double MANY_TRIALS = 10_000;

  private static final double CLEAR_STANDARD_ERRORS = 3;
  // Where the trials show no spread, a smaller shortfall may be rounding or quadrature.
  private static final double CLEAR_SHARE = 0.002;

  static Accuracy of(
      TrialPlan plan, Parameter parameter, long trials, double sum, double sumOfSquares) {
    double n = (double) trials;
    double mse = sum / n;
    Model model = plan.model();

    // With tau = 1 the changes are fixed, and an error of 0 is the truth.
    if (sum == 0 && parameter.isChange() && model.tau() == 1) {
      return new Accuracy(0, 0.0, 0, 0, false);
    }
    double variance = trials < 2 ? 0 : Math.max(sumOfSquares / n - mse * mse, 0) / (n - 1);
    double carriers = sumOfSquares == 0 ? 0 : sum / sumOfSquares * sum;
    boolean few = carriers < TRUSTED_ERRORS || expectsFewErrors(plan, parameter, sum, carriers / n);
    // Symmetric in the logarithm, which follows the skew of a mean of squares.
    double relative = variance == 0 ? 0 : Math.sqrt(variance) / mse;
    double factor = FastMath.exp(WeightedMean.Z_95 * relative / 2);
    double rmse = Math.sqrt(mse);
    double high = rmse * factor;
    if (few) {
      // Errors never seen have a chance under 3/n, and can be as large as the parameter's range.
      double range =
          parameter.isChange()
              ? (parameter.ordinal() + 1) * (model.tau() - 1.0)
              : 3 * Math.sqrt(model.alpha().get(parameter.ordinal())) / model.beta();
      double largestWeight = plan.sampling().largestWeight();
      high = Math.sqrt(high * high + Math.min(3 * largestWeight / n, 1) * range * range);
    }
    Double standardError = few && variance == 0 ? null : Math.sqrt(variance);
    return new Accuracy(mse, standardError, few && variance == 0 ? 0 : rmse / factor, high, few);
  }

  /**
   * With posterior averaging, every ordinary series adds a small posterior variance, so the spread
   * looks small. But the sum is the squared error to be expected in all trials together. If that is
   * only a few samples, one rare series with an unclear change may add as much again.
   *
   * @param share of the trials that carry the error. A small one shows that importance sampling has
   *     found such series, whose weights make the sum small. Targeted sampling finds them if there
   *     is one change; with several, the rarest need more than one change to be hard at once.
   */
  private static boolean expectsFewErrors(
      TrialPlan plan, Parameter parameter, double sum, double share) {
    return plan.averaging() == Averaging.POSTERIOR
        && parameter.isChange()
        && sum < TRUSTED_ERRORS
        && switch (plan.sampling()) {
          case PLAIN -> true;
          case IMPORTANCE -> share > ORDINARY_SHARE;
          case TARGETED -> plan.model().changes() > 1;
        };
  }

  /**
   * Whether the interval cannot be trusted because the errors that count are rare, so that it would
   * take over 10,000 trials. Otherwise the trials were just too few.
   */
  public boolean hasRareErrors(Parameter parameter, long trials) {
    double n = (double) trials;
    double spread = mse == 0 ? 0 : requireNonNullElse(standardError, 0.0) / mse;
    double carriers = mse == 0 ? 0 : n / (1 + (n - 1) * spread * spread);
    double seen = parameter.isChange() ? Math.min(carriers, n * mse) : carriers;
    return fewErrors && TRUSTED_ERRORS * n / Math.max(seen, 1) > MANY_TRIALS;
  }

  /** NaN if the interval cannot be trusted. */
  double relativeHalfWidth() {
    return fewErrors ? Double.NaN : mse > 0 ? (high - low) / 2 / rmse() : 0;
  }

  /** The RMSE as a measure, with its standard error by the delta method. */
  public Measurement ofTheRoot(long trials) {
    double spread = requireNonNullElse(standardError, Double.NaN);
    return new Measurement(rmse(), mse == 0 ? spread : spread / (2 * rmse()), low, high, trials);
  }

  public double rmse() {
    return Math.sqrt(mse);
  }

  /**
   * Whether the interval lies clearly under a floor on the mean square error, and so is wrong. An
   * interval that is right, on a floor that is tight, ends just under it one time in forty.
   */
  public boolean liesUnder(double floor) {
    return high * high < floor
        && isClearlyUnder(mse, requireNonNullElse(standardError, 0.0), floor);
  }

  /** The same for an estimate of a mean square error, with its standard error. */
  public static boolean isClearlyUnder(double mse, double standardError, double floor) {
    double reach = mse == 0 ? 0 : mse * FastMath.exp(CLEAR_STANDARD_ERRORS * standardError / mse);
    return reach * (1 + CLEAR_SHARE) < floor;
  }
}
