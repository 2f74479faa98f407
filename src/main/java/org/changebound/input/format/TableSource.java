package org.changebound.input.format;

import org.changebound.input.table.ReadOptions;
import org.changebound.input.table.Table;

/** A user's data, which can be asked for its table under one set of options after another. */
public sealed interface TableSource extends AutoCloseable permits TableFile, InMemoryColumns {
  Table table(ReadOptions options);

  @Override
  void close();
}
