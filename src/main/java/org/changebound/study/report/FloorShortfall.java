package org.changebound.study.report;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.changebound.model.Parameter;
import org.changebound.study.bound.Bounds;
import org.changebound.study.bound.certified.Certificate;
import org.changebound.study.result.Snapshot;
import org.changebound.study.spec.Study;
import org.changebound.text.Text;
import org.jspecify.annotations.Nullable;

/**
 * How far the best floor lies under the certified floor's estimate of the least error, where that
 * floor is loose. Its note alone reads the same for a gap of 2% and for one of 200%.
 *
 * @param ratio of the RMSEs; null if too few errors were seen to tell
 */
record FloorShortfall(int point, String parameter, @Nullable Double ratio) {

  static List<FloorShortfall> at(Snapshot run, int point) {
    Bounds bounds = run.points().get(point).bounds().found();
    List<FloorShortfall> loose = new ArrayList<>();
    for (Parameter parameter : run.study().parameters()) {
      Certificate found = bounds.certificate(parameter).orElse(null);
      if (found != null && !found.tight()) {
        loose.add(new FloorShortfall(point, parameter.name(), ratio(bounds, parameter, found)));
      }
    }
    return loose;
  }

  private static @Nullable Double ratio(
      Bounds bounds, Parameter parameter, Certificate certificate) {
    double floor = bounds.floor(parameter).orElseThrow().mse();
    return certificate.fewErrors() || floor == 0 ? null : Math.sqrt(certificate.estimate() / floor);
  }

  /** A line on the widest gap, and one on the gaps that are not known, as far as there are any. */
  static String describe(Snapshot run) {
    List<FloorShortfall> all =
        IntStream.range(0, run.points().size())
            .boxed()
            .flatMap(point -> at(run, point).stream())
            .toList();
    List<FloorShortfall> unknown = all.stream().filter(each -> each.ratio == null).toList();
    String widest =
        all.stream()
            .filter(each -> each.ratio != null)
            .max(Comparator.comparingDouble(each -> requireNonNull(each.ratio)))
            .map(
                each ->
                    "Where it is loose, the least RMSE is estimated at up to %s times the floor, for %s.\n"
                        .formatted(
                            Text.rounded(requireNonNull(each.ratio), 4), each.place(run.study())))
            .orElse("");
    if (unknown.isEmpty()) {
      return widest;
    }
    String more = unknown.size() == 1 ? "" : ", and for " + Text.count(unknown.size() - 1, "other");
    return "%sToo few errors were seen to tell how tight the floor is for %s%s.\n"
        .formatted(widest, unknown.get(0).place(run.study()), more);
  }

  private String place(Study study) {
    return study.axes().isEmpty() ? parameter : parameter + " at " + study.place(point);
  }
}
