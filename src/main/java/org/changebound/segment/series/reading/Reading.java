package org.changebound.segment.series.reading;

import java.util.stream.Stream;

/** One kind of thing that a table can be. */
interface Reading {
  /** Each way in which the table could be that, and that the user's options allow. */
  Stream<CandidateReading> propose(TableFeatures features);
}
