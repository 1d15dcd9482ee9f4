package io.relata.pddl.internal;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import io.relata.model.shared.Suggestions;
import io.relata.pddl.shared.LiftedDomain;
import io.relata.pddl.shared.LocatedException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** The types, objects and symbols that are declared so far. Each kind has its own names. */
final class Names {
  static final int MOST_ARGUMENTS = 60;
  static final List<String> ACCOUNTS = List.of("total-cost", "reward");
  private static final int MOST_TYPES = 2000;
  private static final int MOST_WARNINGS = 20;

  final boolean isDomain;
  final List<String> types = new ArrayList<>();
  final List<BitSet> ancestors = new ArrayList<>();
  final List<BitSet> sorts = new ArrayList<>();
  final List<LiftedDomain.Thing> objects = new ArrayList<>();
  final List<LiftedDomain.Symbol> symbols = new ArrayList<>();
  final List<String> warnings = new ArrayList<>();
  // Those that a domain names without declaring them, with the error if the problem does not
  // either.
  final Map<String, LocatedException> undeclared = new LinkedHashMap<>();
  private final Set<String> ignored = new HashSet<>();
  private final Set<Integer> illTyped = new HashSet<>();
  private final Map<String, Integer> objectNumbers = new HashMap<>();
  private final Map<String, Integer> predicates = new LinkedHashMap<>();
  private final Map<String, Integer> functions = new LinkedHashMap<>();

  /** A name, and the types after its dash. */
  record Typed(Node name, List<Node> types) {}

  Names() {
    isDomain = true;
    declareType("object");
  }

  Names(LiftedDomain domain) {
    isDomain = false;
    types.addAll(domain.types());
    ancestors.addAll(domain.ancestors());
    sorts.addAll(domain.sorts());
    domain.constants().forEach(this::add);
    domain.symbols().forEach(this::add);
    undeclared.putAll(domain.undeclared());
  }

  /** Reads {@code a b - t c - (either t u) d}. */
  static List<Typed> typed(List<Node> items) {
    List<Typed> typed = new ArrayList<>();
    List<Node> waiting = new ArrayList<>();
    for (int i = 0; i < items.size(); i++) {
      Node item = items.get(i);
      if (!item.isWord() || !item.word().startsWith("-")) {
        waiting.add(item);
        continue;
      }
      if (item.word().equals("-") && i + 1 == items.size()) {
        throw item.error("a type must follow this dash");
      }
      // Some files leave out the blank after the dash.
      Node type = item.word().equals("-") ? items.get(++i) : item.as(item.word().substring(1));
      List<Node> types = type.is("either") ? type.from(1) : List.of(type);
      waiting.forEach(name -> typed.add(new Typed(name, types)));
      waiting.clear();
    }
    waiting.forEach(name -> typed.add(new Typed(name, List.of())));
    return typed;
  }

  /** All at once, before any sort is needed. A parent need not be declared itself. */
  void declareTypes(List<Typed> declarations) {
    for (Typed declared : declarations) {
      int type = declareType(declared.name().word());
      declared.types().forEach(parent -> ancestors.get(type).set(declareType(parent.word())));
      if (types.size() > MOST_TYPES) {
        throw declared.name().error("a domain may have at most " + MOST_TYPES + " types");
      }
    }
    for (int via = 0; via < types.size(); via++) {
      for (BitSet own : ancestors) {
        if (own.get(via)) {
          own.or(ancestors.get(via));
        }
      }
    }
  }

  private int declareType(String name) {
    if (!types.contains(name)) {
      BitSet alone = new BitSet();
      alone.set(types.size());
      BitSet withRoot = (BitSet) alone.clone();
      withRoot.set(0);
      types.add(name);
      sorts.add(alone);
      ancestors.add(withRoot);
    }
    return types.indexOf(name);
  }

  int sort(Typed declared) {
    BitSet sort = new BitSet();
    sort.set(0, declared.types().isEmpty());
    for (Node type : declared.types()) {
      if (!types.contains(type.word())) {
        throw unknown("type", type, types);
      }
      sort.set(types.indexOf(type.word()));
    }
    if (!sorts.contains(sort)) {
      sorts.add(sort);
    }
    return sorts.indexOf(sort);
  }

  /** An object that is declared again has the types of both. */
  void declareObjects(List<Node> items) {
    for (Typed declared : typed(items)) {
      String name = declared.name().word();
      if (name.startsWith("?")) {
        throw declared.name().error("'" + name + "' is a variable, but an object is needed");
      }
      BitSet own = new BitSet();
      own.set(0);
      sorts.get(sort(declared)).stream().forEach(type -> own.or(ancestors.get(type)));
      Integer earlier = objectNumbers.get(name);
      if (earlier == null) {
        add(new LiftedDomain.Thing(name, own));
      } else if (undeclared.remove(name) != null) {
        objects.set(earlier, new LiftedDomain.Thing(name, own));
      } else {
        BitSet before = objects.get(earlier).types();
        int most = Math.max(own.cardinality(), before.cardinality());
        own.or(before);
        if (own.cardinality() > most) {
          warn(
              declared.name(),
              "'"
                  + name
                  + "' is declared already, with another type, and gets both; names have no case");
        }
        objects.set(earlier, new LiftedDomain.Thing(name, own));
      }
    }
  }

  private void add(LiftedDomain.Thing object) {
    objectNumbers.put(object.name(), objects.size());
    objects.add(object);
  }

  int object(Node name) {
    Integer number = objectNumbers.get(name.word());
    if (number == null) {
      throw unknown("object", name, Lists.transform(objects, LiftedDomain.Thing::name));
    }
    return number;
  }

  /** One that a domain names. If it is no constant, each problem must declare it. */
  int constant(Node name, int sort) {
    if (!objectNumbers.containsKey(name.word())) {
      undeclared.put(
          name.word(), unknown("object", name, Lists.transform(objects, LiftedDomain.Thing::name)));
      warn(
          name,
          "'" + name.word() + "' is not among the :constants, so each problem must declare it");
      add(
          new LiftedDomain.Thing(
              name.word(), ancestors.get(Math.max(0, sorts.get(sort).nextSetBit(0)))));
    }
    return object(name);
  }

  /** Warns of the first ground atom of each symbol that has an object of a wrong type. */
  void checkType(Node name, int object, int symbol, int position) {
    BitSet wanted = sorts.get(symbols.get(symbol).sorts().get(position));
    if (!objects.get(object).types().intersects(wanted) && illTyped.add(symbol)) {
      warn(
          name,
          "argument "
              + (position + 1)
              + " of '"
              + symbols.get(symbol).name()
              + "' must be of the type "
              + wanted.stream().mapToObj(types::get).collect(Collectors.joining(" or "))
              + ", but '"
              + name.word()
              + "' is not");
    }
  }

  /** Public problems set functions that their domains have dropped. */
  void ignoreFunction(Node name) {
    if (ignored.add(name.word())) {
      warn(
          name,
          "the value of the unknown function '"
              + name.word()
              + "' is ignored"
              + Suggestions.didYouMean(name.word(), functions.keySet()));
    }
  }

  private void warn(Node place, String cause) {
    if (warnings.size() < MOST_WARNINGS) {
      warnings.add(place.error("warning: " + cause).getMessage());
    }
  }

  BitSet members(int sort) {
    BitSet members = new BitSet();
    for (int object = 0; object < objects.size(); object++) {
      members.set(object, objects.get(object).types().intersects(sorts.get(sort)));
    }
    return members;
  }

  void declareSymbol(Node declaration, LiftedDomain.Kind kind) {
    String name = declaration.get(0).word();
    List<Integer> parameters = typed(declaration.from(1)).stream().map(this::sort).toList();
    Integer earlier = (kind == LiftedDomain.Kind.FUNCTION ? functions : predicates).get(name);
    if (parameters.size() > MOST_ARGUMENTS) {
      throw declaration.error("'" + name + "' has more than " + MOST_ARGUMENTS + " parameters");
    }
    if (earlier == null) {
      add(new LiftedDomain.Symbol(name, parameters, kind));
    } else if (!symbols.get(earlier).sorts().equals(parameters)) {
      throw declaration.error("'" + name + "' is declared already, with other parameters");
    }
  }

  private void add(LiftedDomain.Symbol symbol) {
    (symbol.isFunction() ? functions : predicates).put(symbol.name(), symbols.size());
    symbols.add(symbol);
  }

  void mark(int predicate, LiftedDomain.Kind kind) {
    LiftedDomain.Symbol symbol = symbols.get(predicate);
    symbols.set(predicate, new LiftedDomain.Symbol(symbol.name(), symbol.sorts(), kind));
  }

  boolean isObject(String name) {
    return objectNumbers.containsKey(name);
  }

  int function(String name) {
    return requireNonNull(functions.get(name));
  }

  boolean isFunction(String name) {
    return functions.containsKey(name);
  }

  /** Whether it is the cost or the reward, and no numeric fluent of that name. */
  boolean isAccount(String name) {
    Integer function = functions.get(name);
    return ACCOUNTS.contains(name)
        && (function == null || symbols.get(function).kind() != LiftedDomain.Kind.NUMERIC);
  }

  boolean isPredicate(String name) {
    return predicates.containsKey(name);
  }

  /** The symbol of an atom, once its number of arguments is checked. */
  int symbol(Node atom, boolean isFunction) {
    Map<String, Integer> known = isFunction ? functions : predicates;
    Integer symbol = known.get(atom.get(0).word());
    if (symbol == null) {
      throw unknown(isFunction ? "function" : "predicate", atom.get(0), known.keySet());
    }
    atom.taking(symbols.get(symbol).arity());
    return symbol;
  }

  static LocatedException unknown(String kind, Node name, Collection<String> known) {
    return name.error(
        "unknown " + kind + " '" + name.word() + "'" + Suggestions.orList(name.word(), known));
  }
}
