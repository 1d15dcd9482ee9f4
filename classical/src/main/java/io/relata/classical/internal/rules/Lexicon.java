package io.relata.classical.internal.rules;

import com.google.common.collect.Lists;
import io.relata.pddl.shared.Atoms;
import io.relata.pddl.shared.LiftedDomain;
import io.relata.pddl.shared.MutableState;
import io.relata.wrappers.shared.Element;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * The predicates that features can name: the domain's, {@code p_g} for goals, the types and the
 * numeric fluents.
 */
public final class Lexicon {
  private final LiftedDomain domain;
  private final Map<String, Word> words = new LinkedHashMap<>();

  /** Where a word's tuples come from. */
  public enum Origin {
    STATE,
    GOAL,
    TYPE
  }

  /** The index is that of a symbol, or of a type. */
  public record Word(String name, int arity, Origin origin, int index) {}

  public Lexicon(LiftedDomain domain) {
    this.domain = domain;
    for (Origin origin : List.of(Origin.STATE, Origin.GOAL)) {
      for (int index = 0; index < domain.symbols().size(); index++) {
        LiftedDomain.Symbol symbol = domain.symbols().get(index);
        if (!symbol.isFunction()) {
          add(symbol.name() + (origin == Origin.GOAL ? "_g" : ""), symbol.arity(), origin, index);
        }
      }
    }
    for (int type = 0; type < domain.types().size(); type++) {
      add(domain.types().get(type), 1, Origin.TYPE, type);
    }
    for (int index = 0; index < domain.symbols().size(); index++) {
      if (domain.symbols().get(index).kind() == LiftedDomain.Kind.NUMERIC) {
        add(
            domain.symbols().get(index).name(),
            domain.symbols().get(index).arity(),
            Origin.STATE,
            index);
      }
    }
  }

  private void add(String name, int arity, Origin origin, int index) {
    words.putIfAbsent(spelled(name), new Word(spelled(name), arity, origin, index));
  }

  /** PDDL's names may hold the marks that end a name in DLPlan's text. */
  private static String spelled(String name) {
    return name.replace(",", "%2c").replace("\"", "%22");
  }

  public Map<String, Word> words() {
    return words;
  }

  /** Of a primitive that was checked. */
  public Word word(Element primitive) {
    return Objects.requireNonNull(words.get(primitive.name()));
  }

  /** Whether it is a numeric fluent, which holds unless its value is 0. */
  public boolean isNumber(Word word) {
    return word.origin() == Origin.STATE && domain.symbols().get(word.index()).isFunction();
  }

  /**
   * What a true atom adds to a sum: 1, or its value's size rounded up. At 0, features take it for
   * false.
   */
  public static int amount(Atoms atoms, int atom) {
    return atoms.variable(atom) < 0 ? 1 : (int) Math.ceil(Math.abs(atoms.asDouble(atom)));
  }

  public List<String> constants() {
    return Lists.transform(domain.constants(), constant -> spelled(constant.name()));
  }

  /** The predicates whose change can change an element. */
  public IntStream reads(Element element) {
    if (element.constructor().isPrimitive()) {
      Word word = word(element);
      return word.origin() == Origin.STATE && domain.symbols().get(word.index()).changes()
          ? IntStream.of(word.index())
          : IntStream.empty();
    }
    return element.parts().stream().flatMapToInt(this::reads).distinct();
  }

  /** The atoms of a word that is no type. */
  public static int[] atoms(Word word, MutableState world) {
    if (word.origin() == Origin.STATE
        && world.task().domain().symbols().get(word.index()).isFunction()) {
      return IntStream.of(world.facts().atomsOf(word.index()).toArray())
          .filter(atom -> amount(world.atoms(), atom) > 0)
          .toArray();
    }
    return word.origin() == Origin.STATE
        ? world.facts().atomsOf(word.index()).toArray()
        : IntStream.range(0, world.goalAtoms())
            .filter(atom -> world.isWanted(atom) && world.atoms().predicate(atom) == word.index())
            .toArray();
  }
}
