package io.relata.classical.internal.search;

import io.relata.pddl.shared.GroundAction;
import io.relata.pddl.shared.MutableState;
import io.relata.support.shared.Deadline;
import java.util.List;
import java.util.Optional;

/** A way to find a plan. Many threads may use one at once. */
public interface Solver {
  /** From the world's state, which it may change. Absent if none was found in time. */
  Optional<List<GroundAction>> solve(MutableState world, Deadline deadline);
}
