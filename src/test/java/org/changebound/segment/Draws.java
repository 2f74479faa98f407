package org.changebound.segment;

import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.function.LongFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.changebound.base.PlainCaller;
import org.changebound.segment.fit.SegmentRequest;
import org.changebound.segment.series.CountSeries;
import org.changebound.segment.series.Reads;
import org.changebound.segment.series.Timeline;
import org.changebound.segment.summary.FittedChanges;

/** Seeded series, and their answers. */
public final class Draws {
  public static final double HOUR = 3600;
  public static final double DAY = 24 * HOUR;

  /** Midnight before Monday, 1 January 2024. */
  public static final double MONDAY = 1_704_067_200;

  private Draws() {}

  public static long[] poisson(long seed, int rows, IntToDoubleFunction rate) {
    return negativeBinomial(seed, rows, Double.POSITIVE_INFINITY, rate);
  }

  public static long[] negativeBinomial(
      long seed, int rows, double size, IntToDoubleFunction rate) {
    var bits = new SplitMix64(seed);
    return IntStream.range(0, rows)
        .mapToDouble(rate)
        .map(
            mean ->
                Double.isFinite(size)
                    ? mean
                        * AhrensDieterMarsagliaTsangGammaSampler.of(bits, size, 1 / size).sample()
                    : mean)
        .mapToLong(mean -> mean == 0 ? 0 : PoissonSampler.of(bits, mean).sample())
        .toArray();
  }

  /** An AR(1) process from 0, which is a random walk for a correlation of 1. */
  public static double[] wander(long seed, int rows, double correlation, double move) {
    var random = new SplittableRandom(~seed);
    return DoubleStream.iterate(0, last -> correlation * last + move * random.nextGaussian())
        .limit(rows)
        .toArray();
  }

  /** Rows of one width from {@link #MONDAY} on. */
  public static CountSeries dated(long[] counts, double width) {
    CountSeries bare = CountSeries.of(counts);
    return new CountSeries(
        "",
        "Time",
        bare.labels(),
        bare.data(),
        Timeline.ofBins(Timeline.Clock.CALENDAR, counts.length, edge -> MONDAY + edge * width),
        null,
        "row",
        false,
        1,
        List.of(),
        null);
  }

  public static CountSeries read(String text) {
    return Reads.text(text);
  }

  /** Events at a rate that is at most the given one, by thinning. */
  public static DoubleStream events(
      long seed, double duration, double most, DoubleUnaryOperator rate) {
    var random = new SplittableRandom(seed);
    return DoubleStream.iterate(
            random.nextExponential() / most,
            time -> time < duration,
            time -> time + random.nextExponential() / most)
        .filter(time -> random.nextDouble(most) < rate.applyAsDouble(time));
  }

  public static CountSeries readTimes(DoubleStream times) {
    return read(
        times
            .mapToObj(time -> String.format(Locale.ROOT, "%.4f\n", time))
            .collect(Collectors.joining("", "time\n", "")));
  }

  public static SegmentAnswer segment(long[] counts) {
    return segment(CountSeries.of(counts));
  }

  public static SegmentAnswer segment(CountSeries series) {
    return segment(series, SegmentRequest.DEFAULTS);
  }

  public static SegmentAnswer segment(CountSeries series, SegmentRequest request) {
    return Segmenter.segment(series, request, new PlainCaller(), done -> {});
  }

  public static SegmentRequest with(SegmentRequest.Between between) {
    return new SegmentRequest(null, null, null, null, null, null, between, 1);
  }

  public static int[] lastRows(SegmentAnswer answer) {
    return answer.fit().changes().stream().mapToInt(FittedChanges.Change::lastRow).toArray();
  }

  /** One result for each seed from 0, on every core. */
  public static <T> List<T> seeds(int many, LongFunction<T> result) {
    return LongStream.range(0, many).parallel().mapToObj(result).toList();
  }
}
