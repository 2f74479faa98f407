package org.changebound.study.estimator;

import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.stream.Stream;
import org.changebound.study.estimator.exact.Posterior;

/** Every built-in estimator. Study files, tables, figures and remote workers follow this list. */
public final class EstimatorRegistry {
  public static final String MAP = "map";
  public static final String LIKELIHOOD = LikelihoodEstimator.NAME;
  public static final String POSTERIOR_MEAN = "posterior-mean";

  /** The default beside a model. No user's estimator can take their names. */
  public static final List<String> EXACT = List.of(MAP, POSTERIOR_MEAN);

  /** The default of a study with scenarios. */
  public static final List<String> BASELINES = List.of(LIKELIHOOD, PeltEstimator.NAME);

  /**
   * The study engine cannot import the segmenter, so that estimator is listed in META-INF/services.
   */
  public static final List<StudyEstimator> ALL =
      Stream.concat(
              Stream.of(
                  new PosteriorEstimator(MAP, "MAP", Posterior::map),
                  new PosteriorEstimator(
                      POSTERIOR_MEAN, "Posterior mean", Posterior::posteriorMean),
                  new LikelihoodEstimator(),
                  new PeltEstimator()),
              ServiceLoader.load(StudyEstimator.class, StudyEstimator.class.getClassLoader())
                  .stream()
                  .map(ServiceLoader.Provider::get))
          .toList();

  private EstimatorRegistry() {}

  public static Optional<StudyEstimator> find(String name) {
    return ALL.stream().filter(each -> each.name().equals(name)).findFirst();
  }
}
