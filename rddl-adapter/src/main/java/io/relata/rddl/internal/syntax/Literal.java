package io.relata.rddl.internal.syntax;

/** A value as written in a default or an assignment, sign included. */
public record Literal(String text, int offset) {
  public static Literal of(RddlParser.LiteralContext literal) {
    return new Literal(literal.getText(), literal.getStart().getStartIndex());
  }
}
