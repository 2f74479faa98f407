package org.changebound.segment.fit;

import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.changebound.input.time.Times;
import org.changebound.segment.background.Backgrounds;
import org.changebound.segment.background.Dynamics;
import org.changebound.segment.fit.ChosenFit.FlatSegments;
import org.changebound.segment.fit.ChosenFit.OnBackground;
import org.changebound.segment.laplace.LaplaceFit;
import org.changebound.segment.laplace.LaplaceModel;
import org.changebound.segment.laplace.PooledRows;
import org.changebound.segment.laplace.Season;
import org.changebound.segment.model.Residuals;
import org.changebound.segment.search.StepSearch;
import org.changebound.segment.series.Observations;
import org.changebound.segment.series.Timeline;
import org.jspecify.annotations.Nullable;

/**
 * The background that describes a series best, and the competing fits.
 *
 * @param rivals every explanation that the request allows, the chosen one among them
 * @param ruledOut the best of all explanations, if the request forbids it and it is clearly better
 */
public record BackgroundChoice(
    ChosenFit chosen, List<CandidateFit> rivals, @Nullable CandidateFit ruledOut) {

  // In fewer rows, nothing tells a background from steps.
  private static final int FEWEST_ROWS = 3;
  // A longer series is pooled into about this many cells to choose its background.
  private static final int MOST_UNPOOLED = 5000;
  private static final int POOLED_CELLS = 1500;
  // Pooled cells for each flat step. Cells end at those steps, so with fewer, a background could
  // imitate the steps at no cost.
  private static final int CELLS_PER_STEP = 8;
  // Up to this known factor, no row's standard deviation is misjudged by more than a fifth.
  private static final double MILD_FACTOR = 1.45;
  // Faint steps look like a gradual move, and to hide them is worse than to show them as doubtful.
  // So flat segments stay the answer until a background has these odds against each of their steps:
  // the more, the better it can imitate steps. They were set on the accuracy suites, and move no
  // probability.
  private static final double LINE_ODDS = 10;
  private static final double CURVE_ODDS = 15;
  private static final double ROUGH_ODDS = 1000;
  private static final double CLEARLY_BETTER = 0.9;

  static BackgroundChoice of(
      AdjustedRows rows, NoiseFit flat, LaplaceModel.Assumptions assumed, SegmentRequest request) {
    Observations data = rows.data();
    boolean forced = !request.allows(Backgrounds.FLAT, false);
    if (data.totalCount() == 0 || (!forced && data.rows() - data.missingRows() < FEWEST_ROWS)) {
      return flat(flat);
    }
    int[] flatSteps = flat.search().lastRows();
    int wanted = Math.max(POOLED_CELLS, CELLS_PER_STEP * flatSteps.length);
    int[] pooled =
        data.rows() > Math.max(MOST_UNPOOLED, 2 * wanted)
            ? PooledRows.grid(data.rows(), wanted, flatSteps)
            : null;
    Predicate<LaplaceFit> allowed =
        fit -> request.allows(fit.setting().background(), fit.hasSeason());
    PooledRows cells = rows.cells(pooled);
    var plain = new LaplaceModel(cells, Season.NONE, assumed);
    var search =
        new BackgroundSearch(
            plain.start(Backgrounds.FLAT, flat.noise().size(), flatSteps), allowed);
    Season year =
        countsOutlastAYear(data, rows.series().timeline())
            ? Season.yearly(rows.series().timeline(), rows.series().rowsAreEvents())
            : Season.NONE;
    search.all(plain, year.size() == 0 ? plain : new LaplaceModel(cells, year, assumed));
    BackgroundChoice choice = among(search.fits(), allowed, rows, flat);
    return pooled == null ? choice : choice.rowByRow(rows, cells, flat, assumed, allowed);
  }

  /** The rivals other than the chosen one. */
  public List<CandidateFit> others() {
    return rivals.stream().filter(each -> !chosen.standsFor(each)).toList();
  }

  static BackgroundChoice flat(NoiseFit flat) {
    return new BackgroundChoice(new FlatSegments(flat), List.of(), null);
  }

  /** One outbreak among years of zeros would fit a yearly cycle, though nothing repeats. */
  private static boolean countsOutlastAYear(Observations data, Timeline timeline) {
    var counted =
        IntStream.range(0, data.rows()).filter(row -> data.counts()[row] > 0).summaryStatistics();
    return timeline.moment(counted.getMax()) - timeline.moment(counted.getMin())
        > 0.99 * Times.YEAR;
  }

  private static BackgroundChoice among(
      List<LaplaceFit> fits, Predicate<LaplaceFit> allowed, AdjustedRows rows, NoiseFit flat) {
    List<CandidateFit> rivals = CandidateFit.weighed(fits.stream().filter(allowed).toList());
    List<CandidateFit> forbidden =
        CandidateFit.weighed(fits).stream().filter(each -> !allowed.test(each.fit())).toList();
    CandidateFit ruledOut =
        forbidden.stream().mapToDouble(CandidateFit::weight).sum() > CLEARLY_BETTER
            ? forbidden.get(0)
            : null;
    if (rivals.isEmpty()) {
      return new BackgroundChoice(new FlatSegments(flat), rivals, ruledOut);
    }
    double toReplacePlain =
        rivals.stream()
            .filter(each -> !each.isPlain())
            .mapToDouble(each -> each.weight() / oddsToReplaceFlat(each.fit().dynamics()))
            .max()
            .orElse(0);
    CandidateFit best =
        rivals.stream()
            .filter(
                each ->
                    each.isPlain() && each.weight() * Math.max(1, each.steps()) > toReplacePlain)
            .findFirst()
            .orElseGet(() -> withMedianSteps(rivals));
    boolean plain = best.isPlain() && suitsFlatSegments(rows);
    ChosenFit chosen = plain ? new FlatSegments(flat) : new OnBackground(best.fit());
    return new BackgroundChoice(chosen, rivals, ruledOut);
  }

  private static double oddsToReplaceFlat(Dynamics background) {
    return background.isRough() ? ROUGH_ODDS : background.bend() > 0 ? CURVE_ODDS : LINE_ODDS;
  }

  /** The likeliest fit with the median number of steps, so that most fits support each step. */
  private static CandidateFit withMedianSteps(List<CandidateFit> rivals) {
    double below = 0;
    int median = 0;
    for (CandidateFit each :
        rivals.stream().sorted(Comparator.comparingInt(CandidateFit::steps)).toList()) {
      median = below < 0.5 ? each.steps() : median;
      below += each.weight();
    }
    int steps = median;
    return rivals.stream().filter(each -> each.steps() == steps).findFirst().orElseThrow();
  }

  /** Flat segments assume one variance-to-mean ratio in a segment, which strong cycles break. */
  private static boolean suitsFlatSegments(AdjustedRows rows) {
    return !rows.noiseSwells()
        || IntStream.range(0, rows.data().rows())
            .allMatch(row -> rows.cycleAt(row) * rows.measuredAt(row) < MILD_FACTOR);
  }

  /** Refits without pooling, as pooled cells blur the steps and hide variation inside them. */
  private BackgroundChoice rowByRow(
      AdjustedRows rows,
      PooledRows pooled,
      NoiseFit flat,
      LaplaceModel.Assumptions assumed,
      Predicate<LaplaceFit> allowed) {
    boolean wanders =
        !rows.series().rowsAreEvents()
            && new Residuals(rows.data(), pooled::ownRate, flat.noise())
                .areCorrelated(pooled.size());
    LaplaceModel model;
    LaplaceFit start;
    if (chosen instanceof OnBackground steps) {
      model = new LaplaceModel(rows.cells(null), steps.fit().curve().seasonAsFitted(), assumed);
      start = model.fit(steps.fit().setting(), steps.lastRows());
    } else if (wanders) {
      model = new LaplaceModel(rows.cells(null), Season.NONE, assumed);
      start = model.start(Backgrounds.FLAT, flat.noise().size(), chosen.lastRows());
    } else {
      return this;
    }
    if (!wanders) {
      return refined(start, ruledOut);
    }
    var search = new BackgroundSearch(start, allowed);
    search.each(model, List.of(Backgrounds.wandering(start.setting().background())));
    BackgroundChoice finer = among(search.fits(), allowed, rows, flat);
    boolean wins =
        finer.chosen instanceof OnBackground steps
            && Backgrounds.wandering(steps.background()).equals(steps.background());
    return wins ? finer : refined(start, finer.ruledOut == null ? ruledOut : finer.ruledOut);
  }

  /** The same choice, with its steps searched again from a fit that has a cell for each row. */
  private BackgroundChoice refined(LaplaceFit start, @Nullable CandidateFit better) {
    if (chosen instanceof FlatSegments) {
      return new BackgroundChoice(chosen, rivals, better);
    }
    LaplaceFit fine = StepSearch.from(start.retuned());
    return new BackgroundChoice(
        new OnBackground(fine),
        rivals.stream()
            .map(each -> chosen.standsFor(each) ? new CandidateFit(fine, each.weight()) : each)
            .toList(),
        better);
  }
}
