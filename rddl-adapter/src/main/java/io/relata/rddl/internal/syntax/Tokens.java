package io.relata.rddl.internal.syntax;

import io.relata.compiler.shared.text.Source;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.antlr.v4.runtime.ANTLRInputStream;
import org.antlr.v4.runtime.Token;

/** The lexer, with what the grammar cannot say: stray characters, and what is refused by name. */
final class Tokens extends RddlLexer {
  private static final Pattern ODD_NUMBER =
      Pattern.compile("(?:\\d*+\\.)?\\d++[eE][+-]?\\d{1,3}+|\\d++\\.(?![\\d.])");

  private final Source source;
  private final Warnings warnings;

  // Its replacement counts code points, and a Position counts chars.
  @SuppressWarnings("deprecation")
  Tokens(Source source, Warnings warnings) {
    super(new ANTLRInputStream(source.text()));
    this.source = source;
    this.warnings = warnings;
    removeErrorListeners();
  }

  Source source() {
    return source;
  }

  @Override
  public Token nextToken() {
    Token token = super.nextToken();
    while (token.getType() == STRAY) {
      skipStray(token);
      token = super.nextToken();
    }
    if (token.getType() == INTEGER || token.getType() == REAL) {
      checkNumber(token);
    }
    return token;
  }

  private void skipStray(Token token) {
    char stray = token.getText().charAt(0);
    String shown =
        (stray > ' ' && stray < 0x7F
            ? "'" + stray + "'"
            : String.format(Locale.ROOT, "U+%04X", (int) stray));
    if (stray == '.' && source.text().startsWith("@", token.getStopIndex() + 1)) {
      throw Places.of(token).error("the members of vectors, as in '.@x', are not supported");
    }
    // Skipping one of these would change a name or a formula, or hide a file that is not text.
    if (Character.isLetterOrDigit(stray)
        || stray == '\uFFFD'
        || stray == 0
        || Character.getType(stray) == Character.DASH_PUNCTUATION
        || Character.getType(stray) == Character.MATH_SYMBOL) {
      throw Places.of(token).error("the character " + shown + " may only appear in a comment");
    }
    warnings.add(Places.of(token), "skipped the stray character " + shown);
  }

  private void checkNumber(Token token) {
    int next = token.getStopIndex() + 1;
    if (next < source.text().length() && ".eE".indexOf(source.text().charAt(next)) >= 0) {
      Matcher odd =
          ODD_NUMBER
              .matcher(source.text())
              .region(token.getStartIndex(), Math.min(next + 6, source.text().length()));
      if (odd.lookingAt() && odd.group().length() < 100) {
        String plain = new BigDecimal(odd.group()).toPlainString();
        throw Places.of(token)
            .error(
                "'"
                    + odd.group()
                    + "' is not an RDDL number; did you mean "
                    + plain
                    + (plain.contains(".") ? "?" : ".0?"));
      }
    }
  }
}
