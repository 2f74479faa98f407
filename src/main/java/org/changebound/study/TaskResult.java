package org.changebound.study;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.util.List;
import org.changebound.bound.Candidate;
import org.changebound.bound.ChangeTable;
import org.changebound.bound.NeighbourTable;
import org.changebound.bound.Peaks;
import org.changebound.bound.Violations;

/** What a {@link Task} gives back. */
@JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME)
public sealed interface TaskResult {
  record Batches(long firstBatch, List<Tally> tallies) implements TaskResult {}

  record ChangeTabulated(int change, ChangeTable table) implements TaskResult {}

  record NeighboursTabulated(int change, NeighbourTable table) implements TaskResult {}

  record ZivZakaiFound(int change, double mse) implements TaskResult {}

  record KnownChangesFound(double[] mse) implements TaskResult {}

  record JointFound(double[][] matrix) implements TaskResult {}

  record PeaksFound(Peaks peaks) implements TaskResult {}

  record ViolationsFound(Violations violations) implements TaskResult {}

  record Solved(Candidate candidate) implements TaskResult {}
}
