package io.relata.pddl.internal;

import com.google.common.base.Splitter;
import com.google.common.primitives.Doubles;
import io.relata.pddl.shared.Expression;
import io.relata.pddl.shared.LocatedException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.apache.commons.numbers.fraction.BigFraction;
import org.jspecify.annotations.Nullable;

/** A word or a bracketed list, with its place. */
public final class Node {
  private static final String DECIMAL = "[-+]?+(\\d++\\.?+\\d*+|\\.\\d++)(e[-+]?+\\d{1,2}+)?+";
  private static final Pattern NUMBER = Pattern.compile(DECIMAL + "(/" + DECIMAL + ")?+");
  private static final int LONGEST_NUMBER = 100;

  private final Source source;
  private final int offset;
  private final @Nullable String word;
  private final List<Node> items;

  private Node(Source source, int offset, @Nullable String word, List<Node> items) {
    this.source = source;
    this.offset = offset;
    this.word = word;
    this.items = items;
  }

  static Node word(Source source, int offset, String word) {
    return new Node(source, offset, word, List.of());
  }

  static Node list(Source source, int offset) {
    return new Node(source, offset, null, new ArrayList<>(4));
  }

  /** Another word in the same place. */
  Node as(String other) {
    return word(source, offset, other);
  }

  /** Another list in the same place. */
  Node as(List<Node> others) {
    return new Node(source, offset, null, others);
  }

  public LocatedException error(String cause) {
    return source.error(offset, cause);
  }

  public boolean isWord() {
    return word != null;
  }

  public String word() {
    if (word == null) {
      throw error("expected a name, but found a list");
    }
    return word;
  }

  public List<Node> items() {
    if (word != null) {
      throw error("expected a list in brackets, but found '" + word + "'");
    }
    return items;
  }

  int size() {
    return items().size();
  }

  Node get(int index) {
    if (index >= size()) {
      throw error("this list ends too soon");
    }
    return items.get(index);
  }

  List<Node> from(int index) {
    return items().subList(Math.min(index, size()), size());
  }

  /** A list's first word. An empty list is an empty conjunction. */
  String head() {
    return size() == 0 ? "and" : get(0).word();
  }

  /** Whether it is a list that starts with a word. */
  boolean is(String head) {
    return !items.isEmpty() && head.equals(items.get(0).word);
  }

  /** Refuses a list that has another number of items after its head. */
  Node taking(int count) {
    if (size() != count + 1) {
      throw error("'" + head() + "' takes " + count + " argument(s), not " + (size() - 1));
    }
    return this;
  }

  /** Whether it is meant for a number. */
  boolean isNumber() {
    return word != null && NUMBER.matcher(word).matches();
  }

  /** A {@link #number}, exactly. */
  BigFraction fraction() {
    // That refuses what is too large.
    double rough = number();
    if (!isNumber() || word().length() > LONGEST_NUMBER) {
      throw error(
          "expected a number of at most " + LONGEST_NUMBER + " digits, but found '" + word + "'");
    }
    return rough == 0
        ? BigFraction.ZERO
        : Splitter.on('/')
            .splitToStream(word())
            .map(part -> Expression.fraction(new BigDecimal(part)))
            .reduce(BigFraction::divide)
            .orElseThrow();
  }

  /** Such as 3, 0.5 or 3/4. */
  double number() {
    List<Double> parts =
        Splitter.on('/')
            .splitToStream(word())
            .map(part -> Objects.requireNonNullElse(Doubles.tryParse(part), Double.NaN))
            .toList();
    double value = parts.get(0) / (parts.size() == 2 ? parts.get(1) : 1);
    if (parts.size() > 2 || !(Math.abs(value) <= 1e15)) {
      throw error("expected a number of at most 10^15, but found '" + word + "'");
    }
    return value;
  }
}
