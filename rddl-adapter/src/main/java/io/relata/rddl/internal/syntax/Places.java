package io.relata.rddl.internal.syntax;

import io.relata.compiler.shared.text.Position;
import org.antlr.v4.runtime.Token;

/** Where a token stands. */
public final class Places {
  private Places() {}

  public static Position of(Token token) {
    return new Position(((Tokens) token.getTokenSource()).source(), token.getStartIndex());
  }
}
