package io.relata.pddl.shared;

import java.util.function.Function;

/** A lifted action. Its parameters are the first slots. */
public record Schema(
    int index,
    String name,
    Query precondition,
    Effect effect,
    Function<String, LocatedException> errorAtName) {
  public int arity() {
    return precondition.variables().length;
  }
}
