package org.changebound.input.format;

import java.io.IOException;
import org.changebound.input.table.Table;

/** One way to read a file. The formats compete, and the one that explains most of it is taken. */
interface Format {
  /** The fit of a file that starts with the format's own signature. */
  double CERTAIN = 100;

  /** Of the time that reading takes; the rest goes to the meaning of the columns. */
  double SHARE_OF_PARSING = 0.7;

  /** How well this format explains the file: 0 for not at all, 1 if every sampled line fits. */
  double fit(FileContent content);

  Table read(FileContent content) throws IOException;
}
