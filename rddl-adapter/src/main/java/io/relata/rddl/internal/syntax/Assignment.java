package io.relata.rddl.internal.syntax;

import io.relata.compiler.shared.text.Position;
import io.relata.compiler.shared.text.Source;
import java.util.List;

/** One line of a {@code non-fluents} or {@code init-state} section, without its parse tree. */
public record Assignment(String fluent, List<String> arguments, Literal value, int offset) {
  /** Where an argument stands. It is found again in the text, to keep large files small. */
  public Position argumentPosition(Source source, int index) {
    int at = source.text().indexOf('(', offset);
    for (int i = 0; i <= index; i++) {
      at =
          source.text().indexOf(arguments.get(i), at) + (i < index ? arguments.get(i).length() : 0);
    }
    return new Position(source, at);
  }
}
