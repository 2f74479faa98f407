package org.changebound.table.format;

import org.changebound.table.ReadOptions;
import org.changebound.table.Table;

/** A user's data, which can be asked for its table under one set of options after another. */
public sealed interface TableSource extends AutoCloseable permits TableFile, InMemoryColumns {
  Table table(ReadOptions options);

  @Override
  void close();
}
