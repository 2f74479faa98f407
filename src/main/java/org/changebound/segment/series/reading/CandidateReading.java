package org.changebound.segment.series.reading;

import java.util.List;
import org.changebound.input.table.Suggestion;
import org.jspecify.annotations.Nullable;

/**
 * One way to read a table, with how well it explains it. The score starts at 1, and each thing that
 * the reading leaves unexplained multiplies it by a weight.
 *
 * @param meaning null for a reading that is only ever taken on the user's word
 * @param cause what a stop says after the file's name, if this reading is the reason for it; may be
 *     empty
 */
record CandidateReading(
    @Nullable Interpretation meaning, List<Suggestion> suggestions, String cause, double score) {
  /** Ranks a reading below an equal one, but not so far that the other is taken unasked. */
  static final double SLIGHT = 0.6;

  /** Makes a reading lose, but it is still suggested in an error. */
  static final double CLEAR = 0.15;

  /** Keeps a reading from even being suggested, unless nothing is better. */
  static final double DECISIVE = 0.01;

  static CandidateReading of(Interpretation meaning, Suggestion suggestion) {
    return new CandidateReading(meaning, List.of(suggestion), "", 1);
  }

  static CandidateReading suggested(Suggestion... suggestions) {
    return new CandidateReading(null, List.of(suggestions), "", 1);
  }

  CandidateReading against(boolean holds, double weight) {
    return holds ? new CandidateReading(meaning, suggestions, cause, score * weight) : this;
  }

  CandidateReading because(String words) {
    return new CandidateReading(meaning, suggestions, words, score);
  }
}
