package io.relata.classical.internal.rules;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Iterables;
import com.google.common.collect.Sets;
import com.google.common.primitives.Ints;
import io.relata.model.BadInputException;
import io.relata.model.shared.Suggestions;
import io.relata.pddl.shared.LocatedException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads DLPlan's text, in today's form and in those of 2023, and checks it against a domain. */
public final class RuleReader {
  private static final int DEEPEST = 100;
  private static final Pattern TOKEN = Pattern.compile("\\s*+([(),\"]|[^(),\"\\s]++)");
  private static final Map<String, Character> SECTIONS =
      ImmutableMap.of(
          ":booleans", 'b',
          ":numericals", 'n',
          ":concepts", 'c',
          ":roles", 'r',
          ":boolean_features", 'b',
          ":numerical_features", 'n');

  private final String source;
  private final String text;
  private final Lexicon lexicon;
  private final Matcher matcher;
  // By kind and name, since each kind has its own names.
  private final Map<String, Element> defined = new LinkedHashMap<>();
  private final Map<Element, String> names = new LinkedHashMap<>();
  private int next;
  private int last;

  private RuleReader(String source, String text, Lexicon lexicon) {
    this.source = source;
    this.text = text;
    this.lexicon = lexicon;
    matcher = TOKEN.matcher(text);
  }

  public static RuleSet rules(String source, String text, Lexicon lexicon) {
    RuleReader reader = new RuleReader(source, text, lexicon);
    return reader.whole(reader.policy());
  }

  public static Element element(String source, String text, Lexicon lexicon) {
    RuleReader reader = new RuleReader(source, text, lexicon);
    return reader.whole(reader.element("crbn", 0));
  }

  private <T> T whole(T read) {
    if (!peek().isEmpty()) {
      throw error("'" + take() + "' follows the end");
    }
    return read;
  }

  private RuleSet policy() {
    expect("(");
    expect(":policy");
    List<List<RuleLiteral>> rules = new ArrayList<>();
    while (opens()) {
      String section = take();
      Character kind = SECTIONS.get(section);
      if (section.equals(":rule")) {
        rules.add(ImmutableList.copyOf(Iterables.concat(literals(true), literals(false))));
        expect(")");
      } else if (kind == null) {
        throw unknown("section", section, Sets.union(SECTIONS.keySet(), Set.of(":rule")));
      } else {
        while (opens()) {
          define(kind, take());
        }
      }
    }
    return RuleSet.of(names, rules);
  }

  private void define(char kind, String name) {
    if (defined.containsKey(kind + name)) {
      throw error("'" + name + "' is defined already");
    }
    Element feature = quoted(kind);
    defined.put(kind + name, feature);
    if (kind != 'r' && name.matches("[A-Za-z][\\w-]*") && !names.containsValue(name)) {
      names.putIfAbsent(feature, name);
    }
    expect(")");
  }

  private Element quoted(char kind) {
    expect("\"");
    Element feature = element(String.valueOf(kind), 0);
    expect("\"");
    return feature;
  }

  private List<RuleLiteral> literals(boolean conditions) {
    expect("(");
    expect(conditions ? ":conditions" : ":effects");
    List<RuleLiteral> literals = new ArrayList<>();
    Map<String, Check> checks = new LinkedHashMap<>();
    for (Check check : Check.values()) {
      for (char kind : new char[] {'b', 'n', 'c'}) {
        if (check.isCondition() == conditions && !check.keyword(kind).isEmpty()) {
          checks.put(":" + check.keyword(kind), check);
        }
      }
    }
    while (opens()) {
      String keyword = take();
      Check check = checks.get(keyword);
      if (check == null) {
        throw unknown(conditions ? "condition" : "effect", keyword, checks.keySet());
      }
      char kind = keyword.charAt(":c_".length());
      literals.add(
          new RuleLiteral(check, peek().equals("\"") ? quoted(kind) : named(kind, take())));
      expect(")");
    }
    return literals;
  }

  private Element named(char kind, String name) {
    Element feature = defined.get(kind + name);
    if (feature == null) {
      throw unknown(
          kindInWords(kind),
          name,
          defined.keySet().stream()
              .filter(key -> key.charAt(0) == kind)
              .map(key -> key.substring(1))
              .toList());
    }
    return feature;
  }

  private Element element(String kinds, int depth) {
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
        case 'o' -> name = oneOf("constant", lexicon.constants());
        case 'p' -> {
          name = oneOf("predicate", lexicon.words().keySet());
          arity = Objects.requireNonNull(lexicon.words().get(name)).arity();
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
    String name = take().toLowerCase(Locale.ROOT);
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

  private static String kindInWords(char kind) {
    return kind == 'b' ? "Boolean" : kind == 'n' ? "number" : kind == 'c' ? "concept" : "role";
  }

  /** Takes the next bracket, and says whether it opens a list. */
  private boolean opens() {
    boolean opens = peek().equals("(");
    expect(opens ? "(" : ")");
    return opens;
  }

  private void expect(String wanted) {
    String found = take();
    if (!found.equals(wanted)) {
      throw error("expected '" + wanted + "', but found '" + found + "'");
    }
  }

  private String peek() {
    return matcher.region(next, text.length()).lookingAt() ? matcher.group(1) : "";
  }

  private String take() {
    String token = peek();
    if (token.isEmpty()) {
      last = text.length();
      throw error("the text ends too soon");
    }
    last = matcher.start(1);
    next = matcher.end();
    return token;
  }

  private BadInputException unknown(String kind, String name, Collection<String> known) {
    return error("unknown " + kind + " '" + name + "'" + Suggestions.orList(name, known));
  }

  private BadInputException error(String cause) {
    return LocatedException.at(source, text, last, cause);
  }
}
