package org.changebound.input.format;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.changebound.input.table.Grid;
import org.changebound.input.table.LineAccount;

/**
 * The lines of a text or the rows of a worksheet, before it is known which of them are data.
 *
 * @param afterBlank the grid's rows that follow a blank line
 * @param lastMerged by column, the last of the grid's rows whose cell is merged with those below
 */
record Sheet(
    Grid grid,
    BitSet afterBlank,
    Map<Integer, Integer> lastMerged,
    LineAccount account,
    List<String> warnings) {
  Sheet(String noun) {
    this(new Grid(), new BitSet(), new HashMap<>(), new LineAccount(noun), new ArrayList<>());
  }

  void skipBlank(int first, int lines) {
    if (lines > 0) {
      afterBlank.set(grid.rows());
      account.leaveOut(LineAccount.Reason.BLANK, lines, first);
    }
  }
}
