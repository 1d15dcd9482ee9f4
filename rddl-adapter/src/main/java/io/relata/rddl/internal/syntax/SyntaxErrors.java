package io.relata.rddl.internal.syntax;

import io.relata.compiler.shared.text.Position;
import io.relata.model.shared.Suggestions;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.antlr.v4.runtime.BaseErrorListener;
import org.antlr.v4.runtime.NoViableAltException;
import org.antlr.v4.runtime.Parser;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.RecognitionException;
import org.antlr.v4.runtime.Recognizer;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.misc.IntervalSet;
import org.jspecify.annotations.Nullable;

/** Ends a parse at its first error, with a message for people. */
final class SyntaxErrors extends BaseErrorListener {
  private static final int MOST_LISTED = 10;
  private static final Pattern PYTHON_CALL = Pattern.compile("(\\$[\\w-]+)\\s*$");
  private static final List<String> KEYWORDS =
      IntStream.rangeClosed(1, RddlParser.VOCABULARY.getMaxTokenType())
          .mapToObj(SyntaxErrors::describe)
          .filter(text -> text.matches("'[a-z-]+'"))
          .map(text -> text.replace("'", ""))
          .toList();

  @Override
  public void syntaxError(
      Recognizer<?, ?> recognizer,
      Object offending,
      int line,
      int column,
      String message,
      @Nullable RecognitionException cause) {
    Token token = (Token) offending;
    Position at = Places.of(token);
    // After a look ahead, the parser's expectations are those of an earlier token.
    boolean lookedAhead =
        cause instanceof NoViableAltException ahead && !ahead.getStartToken().equals(token);
    IntervalSet expected =
        lookedAhead
            ? new IntervalSet()
            : cause != null ? cause.getExpectedTokens() : ((Parser) recognizer).getExpectedTokens();
    if (token.getType() == Token.EOF) {
      throw new Position(at.source(), at.source().text().stripTrailing().length())
          .error(
              "the file ends too early; is it cut short?"
                  + expectation(expected).replace("; e", " E"));
    }
    String text = token.getText();
    if (text.equals("policy") && expected.contains(Token.EOF)) {
      throw at.error("'policy' blocks are not supported");
    }
    refuseByName(token, at, ((Parser) recognizer).getContext());
    String hint = hint(token, at, expected);
    throw at.error(
        "unexpected '"
            + (text.length() > 60 ? text.substring(0, 60) + "..." : text)
            + "'"
            + (hint.isEmpty() ? expectation(expected) : hint));
  }

  /** What other tools read and Relata does not. */
  private static void refuseByName(Token token, Position at, ParserRuleContext within) {
    Matcher python =
        PYTHON_CALL.matcher(at.source().text()).region(Math.max(0, at.offset() - 200), at.offset());
    if (token.getText().equals("[") && python.find()) {
      throw new Position(at.source(), python.start())
          .error("calls to Python functions, such as '" + python.group(1) + "', are not supported");
    }
    if (token.getText().equals("<") && within instanceof RddlParser.TypeDeclarationContext) {
      throw at.error(
          "vector types are not supported; declare a fluent for each member, or give the fluent an"
              + " enum parameter");
    }
    if (token.getText().equals("[") && within instanceof RddlParser.TypeDeclarationContext) {
      throw at.error(
          "vector types over a type's values are not supported; give the fluent that type as a"
              + " parameter");
    }
    if (token.getText().equals("<")
        && (within instanceof RddlParser.ExprContext || within instanceof RddlParser.LiteralContext)
        && at.source()
            .text()
            .substring(token.getStopIndex() + 1)
            .stripLeading()
            .matches("(?s)[@$?][\\w-]*\\s*:.*")) {
      throw at.error("vector values are not supported");
    }
  }

  private static String hint(Token token, Position at, IntervalSet expected) {
    String text = at.source().text();
    if (token.getType() == RddlLexer.NAME) {
      return Suggestions.didYouMean(
          token.getText(),
          KEYWORDS.stream()
              .filter(
                  word ->
                      expected.isNil()
                          || expected.toList().stream()
                              .anyMatch(type -> describe(type).equals("'" + word + "'")))
              .toList());
    }
    if (text.startsWith("/*", at.offset()) || text.startsWith("/*", at.offset() - 1)) {
      return "; comments start with //";
    }
    int start = at.offset();
    while (start > 0
        && (Character.isDigit(text.charAt(start - 1)) || text.charAt(start - 1) == ',')) {
      start--;
    }
    String comma = new Position(at.source(), start).decimalCommaHint(at.offset() + 25);
    if (start < at.offset() && !comma.isEmpty()) {
      return comma;
    }
    return token.getText().equals("=")
            && expected.toList().stream().anyMatch(type -> describe(type).equals("'=='"))
        ? "; did you mean '=='?"
        : "";
  }

  private static String expectation(IntervalSet expected) {
    List<String> names =
        new ArrayList<>(expected.toList().stream().map(SyntaxErrors::describe).toList());
    if (names.contains("'if'")) {
      return "; expected an expression";
    }
    if (names.contains("'<=>'")) {
      names.removeIf(name -> name.matches("'[-+*/^&|<>=~]+'"));
      names.add("an operator");
    }
    if (names.isEmpty() || names.size() > MOST_LISTED) {
      return "";
    }
    String last = names.remove(names.size() - 1);
    return "; expected " + (names.isEmpty() ? "" : String.join(", ", names) + " or ") + last;
  }

  private static String describe(int type) {
    return switch (type) {
      case Token.EOF -> "the end of the file";
      case RddlLexer.NAME -> "a name";
      case RddlLexer.PRIMED -> "a primed name";
      case RddlLexer.VARIABLE -> "a ?variable";
      case RddlLexer.ENUM -> "an @value";
      case RddlLexer.DOLLAR -> "an $object";
      case RddlLexer.INTEGER -> "an integer";
      case RddlLexer.REAL -> "a real number";
      default -> RddlParser.VOCABULARY.getDisplayName(type);
    };
  }
}
