package org.changebound.segment.summary;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.changebound.segment.model.Jumps;
import org.changebound.segment.series.CountSeries;
import org.changebound.segment.series.Timeline;

/** Groups changes into episodes: short dips or bursts, after which the rate returns. */
final class Episodes {
  // An episode takes at most this share of the time between the changes around it, so a rate that
  // is switched to and fro has none.
  private static final double OF_STRETCH = 0.2;
  // The rate keeps its course on each side for this share of the episode's time, or to the series'
  // end.
  private static final double SETTLED = 0.5;
  // Past a few rows, it also takes at most this share of the series, and at most this many times
  // the square root of its rows: a year is no episode among hourly counts, however many years they
  // span.
  private static final double OF_SERIES = 0.1;
  private static final double OF_ROOT = 4;
  private static final int FEW_ROWS = 12;
  // A bright pulse is cut into about so many steps at most.
  private static final int MOST_CHANGES = 24;
  // The rate has returned if its level after differs from that before by at most so many standard
  // errors, or by at most this share of the episode's depth and about 15%. In both cases the
  // difference must also be under half of that depth.
  private static final double ERRORS = 3;
  private static final double NEAR_SHARE = 0.2;
  private static final double NEAR = 0.14;

  /** The changes first to last, counted from 0. */
  record Group(int first, int last) {}

  private final Steps steps;
  private final int[] edges;
  private final Timeline timeline;
  private final double longest;

  private Episodes(Steps steps, CountSeries series) {
    this.steps = steps;
    timeline = series.timeline();
    longest =
        timeline.span()
            * Math.min(
                OF_SERIES, series.rowsAreEvents() ? 1 : OF_ROOT / Math.sqrt(timeline.rows()));
    edges = steps.edges();
  }

  /**
   * The shortest are taken first. Each leaves a longer stretch for the others, and may lie inside
   * one.
   */
  static List<Group> among(Steps steps, CountSeries series) {
    var episodes = new Episodes(steps, series);
    var groups = new TreeMap<Integer, Group>();
    var grouped = new BitSet();
    for (boolean more = true; more; ) {
      more = false;
      int[] free = IntStream.range(0, steps.changes()).filter(k -> !grouped.get(k)).toArray();
      for (Group group : episodes.shortGroups(free)) {
        if (!grouped.get(group.first) && !grouped.get(group.last) && episodes.returns(group)) {
          groups.subMap(group.first, group.last).clear();
          groups.put(group.first, group);
          grouped.set(group.first, group.last + 1);
          more = true;
        }
      }
    }
    return List.copyOf(groups.values());
  }

  private List<Group> shortGroups(int[] free) {
    List<Group> groups = new ArrayList<>();
    for (int from = 0; from < free.length; from++) {
      for (int to = from + 1; to < Math.min(free.length, from + MOST_CHANGES); to++) {
        var group = new Group(free[from], free[to]);
        double before = time(group.first) - time(from > 0 ? free[from - 1] : -1);
        double after =
            time(to + 1 < free.length ? free[to + 1] : steps.changes()) - time(group.last);
        double length = length(group);
        boolean few = edges[group.last + 1] - edges[group.first + 1] <= FEW_ROWS;
        boolean settled =
            Math.min(from > 0 ? before : length, to + 1 < free.length ? after : length)
                >= SETTLED * length;
        if (settled
            && length <= OF_STRETCH * (before + length + after)
            && (few || length <= longest)) {
          groups.add(group);
        }
      }
    }
    groups.sort(Comparator.comparingDouble(this::length));
    return groups;
  }

  private boolean returns(Group group) {
    Jumps.Estimate net = steps.logRatio(group.first, group.last + 1);
    double furthest =
        IntStream.rangeClosed(group.first + 1, group.last)
            .mapToDouble(inside -> Math.abs(steps.logRatio(group.first, inside).mean()))
            .max()
            .orElseThrow();
    double left = Math.abs(net.mean());
    return left < furthest / 2
        && left
            < Math.max(ERRORS * Math.sqrt(net.variance()), Math.min(NEAR, NEAR_SHARE * furthest));
  }

  private double length(Group group) {
    return time(group.last) - time(group.first);
  }

  /** Of a change; the series' own ends are changes -1 and k. */
  private double time(int change) {
    return timeline.edge(edges[change + 1]);
  }
}
