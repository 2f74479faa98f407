package org.changebound.series.reading;

import java.util.List;
import org.changebound.table.Doubt;
import org.jspecify.annotations.Nullable;

/**
 * One way to read a table, with how well it explains it. The score starts at 1, and each thing that
 * the reading leaves unexplained multiplies it by a weight.
 *
 * @param meaning null for a reading that is only ever taken on the user's word
 * @param cause what a stop says after the file's name, if this reading is the reason for it; may be
 *     empty
 */
record Candidate(@Nullable Meaning meaning, List<Doubt.Offer> offers, String cause, double score) {
  /** Puts a reading behind an equal one, but leaves the call close. */
  static final double SLIGHT = 0.6;

  /** Loses the call, but is still offered in a stop. */
  static final double CLEAR = 0.15;

  /** Is not even offered, unless nothing is better. */
  static final double DECISIVE = 0.01;

  static Candidate of(Meaning meaning, Doubt.Offer offer) {
    return new Candidate(meaning, List.of(offer), "", 1);
  }

  static Candidate offered(Doubt.Offer... offers) {
    return new Candidate(null, List.of(offers), "", 1);
  }

  Candidate against(boolean holds, double weight) {
    return holds ? new Candidate(meaning, offers, cause, score * weight) : this;
  }

  Candidate because(String words) {
    return new Candidate(meaning, offers, words, score);
  }
}
