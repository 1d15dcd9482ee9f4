package io.relata.pddl.shared;

import io.relata.model.BadInputException;

/** An error in PDDL, a plan or rules. It starts with file, line and column. */
public final class LocatedException extends BadInputException {
  private static final long serialVersionUID = 1L;

  private LocatedException(String message) {
    super(message);
  }

  public static LocatedException at(String source, String text, int offset, String cause) {
    long line = 1 + text.chars().limit(offset).filter(c -> c == '\n').count();
    int column = offset - text.lastIndexOf('\n', offset - 1);
    // The cause may quote a damaged file.
    String shown =
        cause.replaceAll("(\\S{100})\\S++", "$1...").replaceAll("[\\p{Cc}&&[^\\n]]", "?");
    return new LocatedException(source + ":" + line + ":" + column + ": " + shown);
  }
}
