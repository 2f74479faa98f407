package org.changebound.segment.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * A change to a fit's steps.
 *
 * @param from the first of the places that no other edit may touch at the same time
 * @param gain in log weight, as foretold by the quadratic form
 */
record StepEdit(List<Integer> dropped, List<Integer> added, int from, int to, double gain) {
  static final Comparator<StepEdit> BEST_FIRST = Comparator.comparingDouble(edit -> -edit.gain);

  static StepEdit move(int from, int to, double gain) {
    return new StepEdit(List.of(from), List.of(to), Math.min(from, to), Math.max(from, to), gain);
  }

  /** The steps that it adds and drops, without its predicted gain, so that repeats are seen. */
  List<List<Integer>> deed() {
    return List.of(dropped, added);
  }

  int[] appliedTo(int[] steps) {
    return apply(List.of(this), steps);
  }

  static int[] apply(List<StepEdit> edits, int[] steps) {
    var edited = new TreeSet<Integer>();
    Arrays.stream(steps).forEach(edited::add);
    edits.forEach(edit -> edit.dropped.forEach(edited::remove));
    edits.forEach(edit -> edited.addAll(edit.added));
    return edited.stream().mapToInt(Integer::intValue).toArray();
  }

  /** Those that keep so many places clear of every earlier one that is kept. */
  static List<StepEdit> apart(List<StepEdit> edits, int margin) {
    var claimed = new TreeMap<Integer, Integer>();
    List<StepEdit> kept = new ArrayList<>();
    for (StepEdit edit : edits) {
      Map.Entry<Integer, Integer> nearest = claimed.floorEntry(edit.to + margin);
      if (nearest == null || nearest.getValue() < edit.from - margin) {
        claimed.put(edit.from, edit.to);
        kept.add(edit);
      }
    }
    return kept;
  }
}
