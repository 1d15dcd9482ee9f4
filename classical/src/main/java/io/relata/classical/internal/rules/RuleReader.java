package io.relata.classical.internal.rules;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import io.relata.model.BadInputException;
import io.relata.pddl.shared.LocatedException;
import io.relata.wrappers.shared.Element;
import io.relata.wrappers.shared.ElementReader;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Reads DLPlan's text, in today's form and in the earlier ones, and checks it against a domain. */
public final class RuleReader extends ElementReader {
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

  // By kind and name, since each kind has its own names.
  private final Map<String, Element> defined = new LinkedHashMap<>();
  private final Map<Element, String> names = new LinkedHashMap<>();

  private RuleReader(String source, String text, Lexicon lexicon) {
    super(text, Maps.transformValues(lexicon.words(), Lexicon.Word::arity), lexicon.constants());
    this.source = source;
    this.text = text;
  }

  public static RuleSet rules(String source, String text, Lexicon lexicon) {
    RuleReader reader = new RuleReader(source, text, lexicon);
    return reader.whole(reader.policy());
  }

  public static Element element(String source, String text, Lexicon lexicon) {
    return new RuleReader(source, text, lexicon).element();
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
        // The first form lists bare features, which go by their positions.
        for (int position = 0; peek().equals("\""); position++) {
          defined.put("" + kind + position, quoted(kind));
        }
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

  /** Takes the next bracket, and says whether it opens a list. */
  private boolean opens() {
    boolean opens = peek().equals("(");
    expect(opens ? "(" : ")");
    return opens;
  }

  @Override
  protected BadInputException errorAt(int offset, String cause) {
    return LocatedException.at(source, text, offset, cause);
  }
}
