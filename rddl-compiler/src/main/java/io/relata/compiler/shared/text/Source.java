package io.relata.compiler.shared.text;

import io.relata.model.BadInputException;
import java.util.function.Function;

/** The decoded text of one file, and the name that messages give it. */
public final class Source {
  private static final int CONTEXT = 70;

  private final String name;
  private final String text;
  private final Function<String, ? extends BadInputException> errors;

  /** Each language has its own kind of error, which {@code errors} makes from a message. */
  public Source(String name, String text, Function<String, ? extends BadInputException> errors) {
    this.name = name;
    this.text = text;
    this.errors = errors;
  }

  BadInputException error(String message) {
    return errors.apply(message);
  }

  public String name() {
    return name;
  }

  public String text() {
    return text;
  }

  /** Line and column count from 1. */
  String place(int offset) {
    long line = text.chars().limit(offset).filter(c -> c == '\n').count() + 1;
    return name + ":" + line + ":" + (offset - lineStart(offset) + 1);
  }

  /** The line, cut to the neighbourhood of the offset, with a caret below. */
  String excerpt(int offset) {
    int newline = text.indexOf('\n', offset);
    int from = Math.max(lineStart(offset), offset - 2 * CONTEXT);
    int to = Math.min(newline < 0 ? text.length() : newline, offset + 2 * CONTEXT);
    String before = printable(text.substring(from, offset)).stripLeading();
    return "  "
        + before
        + printable(text.substring(offset, to)).stripTrailing()
        + "\n  "
        + " ".repeat(before.length())
        + "^";
  }

  private int lineStart(int offset) {
    return text.lastIndexOf('\n', offset - 1) + 1;
  }

  private static String printable(String line) {
    return line.replaceAll("\\p{Cc}", " ");
  }
}
