package org.changebound.study.bound.shift;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.changebound.base.Heartbeat;
import org.changebound.model.Model;

/**
 * The entries of P22 between a change and the next.
 *
 * <p>With m and M the smaller and larger of the shifts g and h, the four zeta terms reduce to a
 * multiple of E[rho12^g rho23^h], less the steps at which the two moved changes cross. Those are
 * sum_(j=1..n) E[rho12^(g-m+j) rho23^(h-m+j) rho13^(m-j)], with n = min(m-1, tau-M). The sum inside
 * the expectation is built up by n, so each entry costs one pass over a part of the grid.
 *
 * @param coupling the entry for each pair of tabulated shifts, by their positions
 */
public record NeighbourTable(double[][] coupling) {

  public static NeighbourTable compute(Model model, int change, int[] shifts, Heartbeat heartbeat) {
    int tau = model.tau();
    var moments = new GridMoments(new RootDifferenceGrid(model, change, heartbeat), tau);
    NavigableMap<Integer, List<int[]>> pairsByCrossings = new TreeMap<>();
    for (int i = 0; i < shifts.length; i++) {
      for (int j = 0; j < shifts.length; j++) {
        int n = Math.min(Math.min(shifts[i], shifts[j]) - 1, tau - Math.max(shifts[i], shifts[j]));
        pairsByCrossings.computeIfAbsent(n, none -> new ArrayList<>()).add(new int[] {i, j});
      }
    }

    double[][] coupling = new double[shifts.length][shifts.length];
    for (int n = 0; n <= pairsByCrossings.lastKey(); n++) {
      for (int[] pair : pairsByCrossings.getOrDefault(n, List.of())) {
        heartbeat.beat();
        int g = shifts[pair[0]];
        int h = shifts[pair[1]];
        int m = Math.min(g, h);
        int steps =
            2 * Math.max(tau - g - h, 0) - (tau - Math.max(g, h)) - Math.max(tau - g - h + 1, 0);
        double crossing = n == 0 ? 0 : moments.crossing(g - m, h - m, m - n);
        double nextRoom = change + 2 < model.changes() ? (tau - h) / (double) tau : 1;
        double room = (tau - g) / (double) tau * nextRoom / tau;
        coupling[pair[0]][pair[1]] = room * (steps * moments.plain(g, h) - crossing);
      }
      heartbeat.beat();
      moments.addCrossing();
    }
    return new NeighbourTable(coupling);
  }
}
