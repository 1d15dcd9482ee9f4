package io.relata.pddl.shared;

/** A lifted action. Its parameters are the first slots. */
public record Schema(int index, String name, Query precondition, Effect effect) {
  public int arity() {
    return precondition.variables().length;
  }
}
