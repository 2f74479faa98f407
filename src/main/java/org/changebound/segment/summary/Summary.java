package org.changebound.segment.summary;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.changebound.segment.fit.AdjustedRows;
import org.changebound.segment.fit.ChosenFit.OnBackground;
import org.changebound.segment.fit.ModelFit;
import org.changebound.segment.laplace.LaplaceFit;
import org.changebound.segment.model.ChangePrior;
import org.changebound.segment.model.Noise;
import org.changebound.segment.model.RatePrior;
import org.changebound.segment.model.RunningTotals;
import org.changebound.segment.search.ChangeSearch;
import org.changebound.segment.search.PlacePosterior;
import org.changebound.segment.search.StepSearch;
import org.changebound.segment.series.CountSeries;
import org.changebound.segment.series.Observations;
import org.jspecify.annotations.Nullable;

/** Turns a fitted model into the changes, segments and episodes that are reported. */
public final class Summary {
  private final Steps steps;
  private final CountSeries series;
  private final double[] exposure;
  private final Map<Integer, Integer> settledRows;
  private final ModelAveraging averaging;
  private final List<ChangeSite> sites = new ArrayList<>();
  private final List<FittedChanges.Segment> segments;

  private Summary(Steps steps, AdjustedRows rows, ModelAveraging averaging) {
    this.steps = steps;
    this.averaging = averaging;
    series = rows.series();
    exposure = rows.data().exposure();
    settledRows = rows.settledRows();
    int[] edges = steps.edges();
    double[] placeVariance = new double[steps.changes() + 1];
    // One at a time, as the posteriors of all places may not fit in memory together.
    for (int k = 0; k < steps.changes(); k++) {
      PlacePosterior law = steps.places(k);
      sites.add(new ChangeSite(edges[k], ChangeLocation.at(edges[k + 1], law), edges[k + 2]));
      placeVariance[k] += steps.placeVariance(edges[k], edges[k + 1], law);
      placeVariance[k + 1] += steps.placeVariance(edges[k + 2], edges[k + 1], law);
    }
    segments =
        IntStream.range(0, placeVariance.length)
            .mapToObj(k -> steps.rates().segment(edges[k], edges[k + 1], placeVariance[k]))
            .toList();
  }

  /** With as many changes as the counts show. */
  public static FittedChanges inferred(ModelFit model) {
    ChangeSearch flat = model.flat().search();
    var averaging = ModelAveraging.of(model.choice());
    var summary =
        model.chosen() instanceof OnBackground chosen
            ? withoutUnlikely(chosen.fit(), model.rows(), averaging)
            : new Summary(
                new FlatSteps(model.rows(), flat, model.noise(), flat.centredEdges()),
                model.rows(),
                averaging);
    Steps steps = summary.steps;
    double[] own = steps.probabilitiesReal();
    RowPosterior rows = steps.exactRows().orElseGet(() -> RowPosterior.local(steps, own));
    summary.lower(rows.changeProbability(), own, summary.weighed(own));
    Optional<PlacePosterior> further =
        steps.changes() > 0 ? Optional.empty() : steps.furtherPlaces(0);
    ChangeLocation runnerUp =
        further.map(law -> ChangeLocation.at(law.peak.place(), law)).orElse(null);
    return summary.fit(
        IntStream.range(0, own.length).mapToObj(summary::averagedPlace).toList(),
        own,
        new RowPosterior(
            rows.changeProbability(),
            averaging.numbers(rows.numberOfChanges(), summary.sites),
            rows.exact()),
        new AveragedBand(summary.course(), model.rows(), model.choice()),
        runnerUp);
  }

  /** With just so many changes. */
  public static FittedChanges given(ModelFit model, int changes, boolean exact) {
    Steps steps;
    if (model.chosen() instanceof OnBackground chosen) {
      steps = new BackgroundSteps(model.rows(), StepSearch.force(chosen.fit(), changes));
    } else {
      ChangeSearch search = model.flat().search().forced(changes, exact);
      steps = new FlatSteps(model.rows(), search, model.noise(), search.edges());
    }
    var summary = new Summary(steps, model.rows(), ModelAveraging.of(model.choice()));
    return summary.fit(
        summary.sites.stream().map(ChangeSite::place).toList(),
        steps.probabilitiesReal(),
        RowPosterior.given(steps),
        summary.course(),
        null);
  }

  /** With the places, and their probabilities, of the exact posterior. */
  public static FittedChanges ordered(
      AdjustedRows rows, RatePrior prior, Noise noise, Segmentation exact) {
    Observations data = rows.data();
    int[] edges =
        IntStream.concat(
                exact.changes().stream().mapToInt(ChangeLocation::lastRow),
                IntStream.of(0, data.rows()))
            .sorted()
            .toArray();
    var search =
        new ChangeSearch(
            noise.evidence(new RunningTotals(data), prior), new ChangePrior(data.rows(), 1), edges);
    var steps = new FlatSteps(rows, search, noise, edges);
    var summary = new Summary(steps, rows, ModelAveraging.NONE);
    return summary.fit(
        exact.changes(),
        steps.probabilitiesReal(),
        new RowPosterior(exact.changeProbability(), exact.numberOfChanges(), true),
        summary.course(),
        null);
  }

  /** On a background, a step that is more likely false than real is not reported. */
  private static Summary withoutUnlikely(
      LaplaceFit fit, AdjustedRows rows, ModelAveraging averaging) {
    var all = new Summary(new BackgroundSteps(rows, fit), rows, averaging);
    double[] real = all.weighed(all.steps.probabilitiesReal());
    LaplaceFit fewer = StepSearch.keeping(fit, k -> real[k] > 0.5);
    return fewer.equals(fit) ? all : new Summary(new BackgroundSteps(rows, fewer), rows, averaging);
  }

  private FittedRate course() {
    return steps.course(segments);
  }

  private ChangeLocation averagedPlace(int k) {
    ChangeSite site = sites.get(k);
    return averaging
        .places(site, () -> steps.places(k))
        .map(law -> ChangeLocation.at(site.place().lastRow(), law))
        .orElse(site.place());
  }

  private double[] weighed(double[] own) {
    return IntStream.range(0, own.length)
        .mapToDouble(k -> averaging.real(sites.get(k), own[k]))
        .toArray();
  }

  /** Scales each row's probability of a change by what averaging left of the nearest change's. */
  private void lower(double[] byRow, double[] own, double[] real) {
    int[] edges = steps.edges();
    for (int k = 0; k < own.length; k++) {
      int from = k == 0 ? 0 : (edges[k] + edges[k + 1]) / 2;
      int to = k + 1 == own.length ? byRow.length : (edges[k + 1] + edges[k + 2]) / 2;
      for (int row = from; row < to && real[k] < own[k]; row++) {
        byRow[row] *= real[k] / own[k];
      }
    }
  }

  /** Each change has its own probability under the chosen background. */
  private FittedChanges fit(
      List<ChangeLocation> shown,
      double[] own,
      RowPosterior rows,
      FittedRate course,
      @Nullable ChangeLocation runnerUp) {
    int[] edges = steps.edges();
    double[] real = weighed(own);
    var passing = new BitSet();
    List<FittedChanges.Episode> episodes = new ArrayList<>();
    for (Episodes.Group group : Episodes.among(steps, series)) {
      passing.set(group.first(), group.last() + 1);
      episodes.add(
          new FittedChanges.Episode(
              edges[group.first() + 1] + 1,
              edges[group.last() + 1],
              // An episode is real if any two of its changes are: the second highest probability.
              Arrays.stream(real, group.first(), group.last() + 1)
                  .sorted()
                  .toArray()[group.last() - group.first() - 1],
              averaging.episodeFactor(
                  sites.get(group.first()),
                  sites.get(group.last()),
                  steps.rates().totals(),
                  steps.within(group.first() + 1, group.last()))));
    }
    List<FittedChanges.Change> changes = new ArrayList<>();
    for (int k = 0; k < real.length; k++) {
      ChangeSite site = sites.get(k);
      RateRatio factor = steps.across(k, segments.get(k), segments.get(k + 1));
      changes.add(
          new FittedChanges.Change(
              shown.get(k),
              real[k],
              averaging.moved(site, own[k], steps.logRatio(k, k + 1)),
              averaging.factor(site, own[k], factor),
              !passing.get(k)));
    }
    return new FittedChanges(
        changes,
        segments,
        episodes,
        rows,
        settledRows.isEmpty() ? course : new RateNearSwitches(course, settledRows),
        steps.range(ordinaryRows(episodes), course).orElse(null),
        runnerUp);
  }

  /** Those that have a count, and lie in no episode. */
  private IntStream ordinaryRows(List<FittedChanges.Episode> episodes) {
    var passing = new BitSet();
    episodes.forEach(episode -> passing.set(episode.firstRow() - 1, episode.lastRow()));
    return IntStream.range(0, exposure.length)
        .filter(row -> exposure[row] > 0 && !passing.get(row));
  }
}
