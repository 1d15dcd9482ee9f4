package io.relata.classical;

import io.relata.pddl.PddlDomain;
import io.relata.pddl.PddlProblem;
import java.nio.file.Path;
import java.util.List;

/** The bundled example. */
public final class Library {
  private static final Path FOLDER = Path.of("../examples/pddl/library");
  public static final PddlDomain DOMAIN = PddlDomain.load(FOLDER.resolve("domain.pddl"));

  private Library() {}

  public static List<PddlProblem> training() {
    return PddlDomain.problemsIn(FOLDER.resolve("training")).stream().map(DOMAIN::problem).toList();
  }

  public static PddlProblem large() {
    return DOMAIN.problem(FOLDER.resolve("large/p300.pddl"));
  }
}
