package org.changebound.study.report;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.changebound.base.Caller;
import org.changebound.base.InputException;
import org.changebound.base.Setting;
import org.changebound.study.bound.Bound;
import org.changebound.study.bound.BoundRegistry;
import org.changebound.study.report.RunValues.Method;
import org.changebound.study.report.RunValues.Reported;
import org.changebound.study.result.Snapshot;
import org.changebound.study.spec.Study;
import org.changebound.study.trial.measure.ChangeMeasure;
import org.changebound.study.trial.measure.MeasureRegistry;
import org.changebound.text.Text;
import org.jspecify.annotations.Nullable;

/** What a figure or a paper's table is to show of a run. */
public final class Selection {
  public static final String CURVES = "curves";
  public static final String HEAT_MAP = "heat-map";

  /**
   * What a user asked for. Whatever is empty or null is left to us.
   *
   * @param curves the names of methods
   * @param measures each a measure's name, a parameter's, or both with a space between them
   * @param style {@link #CURVES} or {@link #HEAT_MAP}
   */
  public record Request(
      List<String> curves, List<String> measures, @Nullable String title, @Nullable String style) {
    public static final Request NONE = new Request(List.of(), List.of(), null, null);
  }

  private final RunValues values;
  private final Request request;
  private final Caller caller;
  private final List<Method> methods;
  private final List<Reported> chosen;

  /** Throws if the run lacks something that is asked for. */
  public Selection(Snapshot run, Request request, Caller caller) {
    this.request = request;
    this.caller = caller;
    values = new RunValues(run);
    Set<Method> named = new HashSet<>();
    request.curves.forEach(
        names -> named.addAll(resolve(names, this::methodsCalled, this::noSuchCurve)));
    // The bounds behind the floor are shown only on request.
    methods =
        values.methods().stream()
            .filter(
                method ->
                    named.isEmpty()
                        ? BoundRegistry.find(method.key()).filter(Bound::isFloor).isEmpty()
                        : named.contains(method))
            .toList();
    chosen =
        request.measures.stream()
            .flatMap(names -> resolve(names, this::reportedAs, this::noSuchMeasure).stream())
            .distinct()
            .toList();
    checkStyle();
  }

  public static Selection ofAll(Snapshot run) {
    return new Selection(run, Request.NONE, Caller.FLAGS);
  }

  RunValues values() {
    return values;
  }

  Snapshot run() {
    return values.run();
  }

  String title() {
    return Text.printable(requireNonNullElse(request.title, run().study().name()))
        .replace('\n', ' ');
  }

  List<Method> methods() {
    return methods;
  }

  boolean namesCurves() {
    return !request.curves.isEmpty();
  }

  /** Empty if no measure was asked for. */
  List<Reported> chosen() {
    return chosen;
  }

  boolean allows(String style) {
    return request.style == null || request.style.equals(style);
  }

  /** A name may hold commas itself, so those part a list only if the whole is no name. */
  private static <T> List<T> resolve(
      String names, Function<String, List<T>> finder, Function<String, InputException> fault) {
    List<T> whole = finder.apply(names.strip());
    if (!whole.isEmpty()) {
      return whole;
    }
    List<T> found = new ArrayList<>();
    for (String name : names.split(",(?![^(]*\\))", -1)) {
      List<T> each = finder.apply(name.strip());
      if (each.isEmpty()) {
        throw fault.apply(Text.clipped(name.strip()));
      }
      found.addAll(each);
    }
    return found;
  }

  private List<Method> methodsCalled(String name) {
    List<Integer> estimators = Study.called(name, run().study().estimators());
    String key = name.equals("B*") ? BoundRegistry.COVERING.name() : name;
    return values.methods().stream()
        .filter(
            method ->
                estimators.isEmpty()
                    ? method.key().equals(key)
                    : method.column() != null && estimators.contains(method.column()))
        .toList();
  }

  /** A measure's name alone stands for its first changes, and a parameter's for its RMSE. */
  private List<Reported> reportedAs(String name) {
    List<Reported> all = values.reported();
    String words = name.replaceAll("\\s+", " ");
    List<Reported> exact =
        all.stream()
            .filter(
                each ->
                    each.label().equals(words)
                        || each.label().equals(MeasureRegistry.RMSE.name() + " " + words))
            .toList();
    return !exact.isEmpty()
        ? exact
        : all.stream()
            .filter(each -> each.measure().name().equals(words) && !each.isOfARate())
            .limit(
                MeasureRegistry.ALL.stream()
                        .anyMatch(
                            measure ->
                                measure.name().equals(words) && measure instanceof ChangeMeasure)
                    ? MeasureTable.MOST_CHANGES
                    : Long.MAX_VALUE)
            .toList();
  }

  private InputException noSuchCurve(String name) {
    return caller.fault(
        "%s: the run has no method '%s'. %s",
        Setting.CURVES,
        name,
        Text.suggest(name, values.methods().stream().map(Method::key).toList()));
  }

  private InputException noSuchMeasure(String name) {
    List<Reported> all = values.reported();
    boolean unmeasured =
        MeasureRegistry.ALL.stream()
            .anyMatch(
                measure ->
                    measure.name().equals(name)
                        && !run().study().measures().measures().contains(measure));
    return unmeasured
        ? caller.fault(
            "%s: the run has not measured %s. Add it to the study's measures and run that again, which reuses your estimators' answers.",
            Setting.MEASURE, name)
        : caller.fault(
            "%s: the run has no measure '%s'. It has %s.",
            Setting.MEASURE, name, Text.few(all, Reported::label));
  }

  private void checkStyle() {
    String style = request.style;
    if (style != null && !List.of(CURVES, HEAT_MAP).contains(style)) {
      throw caller.fault(
          "%s: there is no style '%s'. %s",
          Setting.STYLE, Text.clipped(style), Text.suggest(style, List.of(CURVES, HEAT_MAP)));
    }
    if (HEAT_MAP.equals(style) && !HeatMaps.suit(run().study())) {
      throw caller.fault(
          "%s needs a study that sweeps two keys, each over two values or more. Drop it.",
          Setting.STYLE.of(HEAT_MAP));
    }
  }
}
