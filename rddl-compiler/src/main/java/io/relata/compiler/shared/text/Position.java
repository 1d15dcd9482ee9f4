package io.relata.compiler.shared.text;

import io.relata.model.BadInputException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A place in a file. */
public record Position(Source source, int offset) {
  private static final Pattern DECIMAL_COMMA =
      Pattern.compile("(?<![\\w.@?])(\\d++),(\\d++)(?![\\w.])");

  public BadInputException error(String message) {
    return source.error(describe(message));
  }

  /** The place, the message, and the line itself. */
  public String describe(String message) {
    return this + ": " + message + "\n" + source.excerpt(offset);
  }

  /** Suggests {@code 0.05} if {@code 0,05} stands between here and {@code end}. */
  public String decimalCommaHint(int end) {
    Matcher comma = DECIMAL_COMMA.matcher(source.text()).useTransparentBounds(true);
    comma.region(Math.max(0, offset), Math.min(end, source.text().length()));
    return comma.find()
        ? "; did you mean " + comma.group(1) + "." + comma.group(2) + "? Decimals take a point"
        : "";
  }

  @Override
  public String toString() {
    return source.place(offset);
  }
}
