package io.relata.wrappers.shared;

import com.google.common.primitives.Ints;
import io.relata.model.BadInputException;
import io.relata.model.shared.Suggestions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads {@link Element elements} in DLPlan's syntax. */
public class ElementReader {
  private static final int DEEPEST = 100;
  private static final Pattern TOKEN = Pattern.compile("\\s*+([(),\"]|[^(),\"\\s]++)");

  private final String text;
  private final Map<String, Integer> arities;
  private final Collection<String> constants;
  private final Matcher matcher;
  private int next;
  private int last;

  /** The text may name these predicates and constants. */
  public ElementReader(String text, Map<String, Integer> arities, Collection<String> constants) {
    this.text = text;
    this.arities = arities;
    this.constants = constants;
    matcher = TOKEN.matcher(text);
  }

  /** Whether a text starts with a constructor and its bracket. */
  public static boolean starts(String text) {
    return Arrays.stream(Constructor.values())
        .anyMatch(constructor -> text.stripLeading().startsWith(constructor.keyword() + "("));
  }

  /** The one that is all of the text. */
  public final Element element() {
    return whole(element("crbn", 0));
  }

  protected final <T> T whole(T read) {
    if (!peek().isEmpty()) {
      throw error("'" + take() + "' follows the end");
    }
    return read;
  }

  protected final Element element(String kinds, int depth) {
    String keyword = take();
    List<String> keywords = Arrays.stream(Constructor.values()).map(Constructor::keyword).toList();
    if (!keywords.contains(keyword)) {
      throw unknown("constructor", keyword, keywords);
    }
    Constructor constructor = List.of(Constructor.values()).get(keywords.indexOf(keyword));
    if (kinds.indexOf(constructor.kind()) < 0) {
      throw error(
          "expected a "
              + kindInWords(kinds.charAt(0))
              + ", but "
              + keyword
              + " is a "
              + kindInWords(constructor.kind()));
    }
    if (depth > DEEPEST) {
      throw error("this is nested more than " + DEEPEST + " deep");
    }
    List<Element> parts = new ArrayList<>();
    List<Integer> positions = new ArrayList<>();
    String name = "";
    int arity = 2;
    for (int i = 0; i < constructor.signature.length(); i++) {
      expect(i == 0 ? "(" : ",");
      switch (constructor.signature.charAt(i)) {
        case 'C' -> parts.add(element("c", depth + 1));
        case 'R' -> parts.add(element("r", depth + 1));
        case 'X' -> parts.add(element(i == 0 ? "cr" : "" + parts.get(0).kind(), depth + 1));
        case 'o' -> name = oneOf("constant", constants);
        case 'p' -> {
          name = oneOf("predicate", arities.keySet());
          arity = Objects.requireNonNull(arities.get(name));
        }
        default -> positions.add(position(arity));
      }
    }
    if (constructor == Constructor.B_NULLARY && arity > 0) {
      throw error("'" + name + "' has arguments");
    }
    if (!constructor.signature.isEmpty()) {
      expect(")");
    }
    return new Element(constructor, List.copyOf(parts), name, List.copyOf(positions));
  }

  /** PDDL's names have no case. */
  private String oneOf(String kind, Collection<String> known) {
    String given = take();
    String name = known.contains(given) ? given : given.toLowerCase(Locale.ROOT);
    if (!known.contains(name)) {
      throw unknown(kind, name, known);
    }
    return name;
  }

  private int position(int arity) {
    String word = take();
    Integer position = Ints.tryParse(word);
    if (position == null || position < 0 || position >= arity) {
      throw error("expected a position from 0 and below " + arity + ", but found '" + word + "'");
    }
    return position;
  }

  protected static String kindInWords(char kind) {
    return kind == 'b' ? "Boolean" : kind == 'n' ? "number" : kind == 'c' ? "concept" : "role";
  }

  protected final void expect(String wanted) {
    String found = take();
    if (!found.equals(wanted)) {
      throw error("expected '" + wanted + "', but found '" + found + "'");
    }
  }

  protected final String peek() {
    return matcher.region(next, text.length()).lookingAt() ? matcher.group(1) : "";
  }

  protected final String take() {
    String token = peek();
    if (token.isEmpty()) {
      last = text.length();
      throw error("the text ends too soon");
    }
    last = matcher.start(1);
    next = matcher.end();
    return token;
  }

  protected final BadInputException unknown(String kind, String name, Collection<String> known) {
    return error("unknown " + kind + " '" + name + "'" + Suggestions.orList(name, known));
  }

  protected final BadInputException error(String cause) {
    return errorAt(last, cause);
  }

  /** At an offset in the text. */
  protected BadInputException errorAt(int offset, String cause) {
    return new BadInputException(cause);
  }
}
