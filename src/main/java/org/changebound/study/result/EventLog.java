package org.changebound.study.result;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * A run's latest events, oldest first, with the number of all that there have been of each kind.
 */
public record EventLog(List<Event> latest, Map<Event.Kind, Long> counts) {
  public static final int MOST_KEPT = 200;
  public static final EventLog EMPTY = new EventLog(List.of(), Map.of());

  /** The commonest kind makes room, so that a storm of retries does not push out its cause. */
  public EventLog with(Event event) {
    List<Event> kept = new ArrayList<>(latest);
    kept.add(event);
    if (kept.size() > MOST_KEPT) {
      Map<Event.Kind, List<Event>> byKind =
          kept.stream().collect(Collectors.groupingBy(Event::kind));
      kept.remove(Collections.max(byKind.values(), Comparator.comparingInt(List::size)).get(0));
    }
    Map<Event.Kind, Long> more = new TreeMap<>(counts);
    more.merge(event.kind(), 1L, Long::sum);
    return new EventLog(List.copyOf(kept), more);
  }
}
