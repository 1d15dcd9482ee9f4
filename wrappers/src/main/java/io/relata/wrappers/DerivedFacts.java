package io.relata.wrappers;

import com.google.common.collect.MapMaker;
import com.google.common.collect.Sets;
import com.google.common.primitives.Ints;
import io.relata.data.FactorGraph;
import io.relata.data.shared.JsonText;
import io.relata.model.BadInputException;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.FactTable;
import io.relata.model.Observation;
import io.relata.model.Predicate;
import io.relata.model.Range;
import io.relata.model.State;
import io.relata.wrappers.internal.Extensions;
import io.relata.wrappers.internal.Quantities;
import io.relata.wrappers.internal.Quantity;
import io.relata.wrappers.internal.Term;
import io.relata.wrappers.internal.formulas.FormulaReader;
import io.relata.wrappers.internal.formulas.Formulas;
import io.relata.wrappers.shared.Expression;
import io.relata.wrappers.shared.Lambda;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Facts that follow from others by description logic or arithmetic, each defined as {@code name =
 * expression}. A later definition may use an earlier one. Immutable.
 */
public final class DerivedFacts {
  private static final Pattern DEFINITION =
      Pattern.compile("\\s*([^(),=\\s]+)\\s*(\\([^()=]*\\))?\\s*=(.*)", Pattern.DOTALL);
  private static final int MOST_FACTS = 5_000_000;

  private final BaseModel source;
  private final BaseModel model;
  private final Map<String, Term> terms = new LinkedHashMap<>();
  private final Map<String, Quantity> quantities = new LinkedHashMap<>();
  private final Map<String, Lambda> constantFormulas = new LinkedHashMap<>();
  private final Map<String, Lambda> formulas = new LinkedHashMap<>();
  // By the instance of the graphs that they are in, where gradients may be asked for.
  private final Map<BaseGroundedModel, Formulas> compiled = new MapMaker().weakKeys().makeMap();
  private final Set<String> earlier = new LinkedHashSet<>();
  private final int[] predicates;

  /** Makes one instance's graphs. */
  interface GraphBuilder {
    /** From the facts that change, and from those of the graph before, if there is one. */
    FactorGraph build(List<FactTable> changing, @Nullable FactTable last);
  }

  private DerivedFacts(BaseModel source, List<String> definitions) {
    this.source = source;
    BaseModel.Builder extended = source.toBuilder();
    forEach(
        definitions,
        parts -> {
          String name = Formulas.BEFORE + parts.group(1);
          if (parts.group(2) != null
              && definitions.stream().anyMatch(other -> other.contains(name))) {
            earlier.add(name);
            extended.real(name, FormulaReader.types(parts.group(2), source).toArray(String[]::new));
          }
        });
    forEach(
        definitions,
        parts ->
            extended.predicate(
                parts.group(2) == null
                    ? define(parts.group(1), parts.group(3))
                    : define(parts.group(1), parts.group(2), parts.group(3), extended.build())));
    model = definitions.isEmpty() ? source : extended.build();
    predicates =
        source.predicates().stream()
            .mapToInt(predicate -> model.predicateIndex(predicate.name()))
            .toArray();
  }

  private static void forEach(List<String> definitions, Consumer<Matcher> reader) {
    for (String definition : definitions) {
      JsonText.at(
          "derived fact '" + definition + "'",
          () -> {
            Matcher parts = DEFINITION.matcher(definition);
            if (!parts.matches()) {
              throw new BadInputException("expected name = expression");
            }
            reader.accept(parts);
            return parts;
          });
    }
  }

  private Predicate define(String name, String expression) {
    Quantity quantity = Quantity.parse(expression, source, terms, quantities).orElse(null);
    if (quantity != null) {
      quantities.put(name, quantity);
      return quantity.named(name);
    }
    Term term = Term.parse(expression, source, terms);
    terms.put(name, term);
    return new Predicate(
        name, role(term.constant()), term.types(), term.isNumber() ? Range.INT : Range.BOOL, null);
  }

  private Predicate define(String name, String parameters, String body, BaseModel known) {
    Lambda formula = FormulaReader.read(name, parameters, body, known);
    boolean isConstant =
        !earlier.contains(Formulas.BEFORE + name)
            && !formula
                .body()
                .has(
                    node ->
                        node instanceof Expression.Read read
                            && !read.predicate().equals(name)
                            && known.predicates().get(known.predicateIndex(read.predicate())).role()
                                != Predicate.Role.CONSTANT);
    if (!isConstant && formula.reads(name)) {
      throw new BadInputException("only a definition over constants may read itself");
    }
    (isConstant ? constantFormulas : formulas).put(name, formula);
    return new Predicate(name, role(isConstant), formula.types(), Range.REAL, null);
  }

  private static Predicate.Role role(boolean constant) {
    return constant ? Predicate.Role.CONSTANT : Predicate.Role.STATE;
  }

  /**
   * Reads definitions.
   *
   * @throws BadInputException naming the first one that does not fit the model
   */
  public static DerivedFacts of(BaseModel model, List<String> definitions) {
    return new DerivedFacts(model, definitions);
  }

  /** The model with the derived predicates. */
  public BaseModel model() {
    return model;
  }

  /** The derived facts of an observation, without the false ones. */
  public State in(Observation observation) {
    return State.indexed(table(observation));
  }

  /** The same as rows, in an instance of {@link #model} with the same objects. */
  public FactTable table(Observation observation) {
    BaseGroundedModel instance = observation.instance();
    Extensions extensions = extensions(instance, instance.constants());
    List<FactTable> changing = List.of(instance.index(observation.facts()));
    extensions.moveTo(changing);
    BaseGroundedModel extended = instance.withModel(model, State.empty());
    FactTable constants = withConstants(extended, instance.constants(), extensions);
    FactTable.Builder facts = extend(extended, changing, extensions, false);
    new Formulas(formulas, constants, false).addTo(facts, null);
    IntStream.range(0, constants.size())
        .forEach(row -> facts.addRow(constants, row, constants.number(row)));
    FactTable all = facts.build();
    return all.filter(row -> !Ints.contains(predicates, all.predicate(row)));
  }

  /**
   * Puts the derived facts in front of a maker of graphs, which is given an instance and its
   * constants.
   */
  GraphBuilder before(
      BaseGroundedModel instance,
      FactTable constants,
      Function<FactTable, Function<List<FactTable>, FactorGraph>> maker) {
    if (model.predicates().size() == predicates.length) {
      Function<List<FactTable>, FactorGraph> plain = maker.apply(constants);
      return (changing, last) -> plain.apply(changing);
    }
    BaseGroundedModel extended = instance.withModel(model, State.empty());
    Extensions first = extensions(instance, constants);
    FactTable fixed = withConstants(extended, constants, first);
    Function<List<FactTable>, FactorGraph> graphs = maker.apply(fixed);
    Formulas ownFormulas = new Formulas(formulas, fixed, true);
    // Each thread that is at work has its own.
    Queue<Extensions> idle = new ConcurrentLinkedQueue<>(List.of(first));
    return (changing, last) -> {
      Extensions own =
          Objects.requireNonNullElseGet(idle.poll(), () -> extensions(instance, constants));
      own.moveTo(changing);
      FactTable.Builder facts = extend(extended, changing, own, false);
      idle.add(own);
      ownFormulas.addTo(facts, last);
      FactorGraph graph = graphs.apply(List.of(facts.build()));
      if (!formulas.isEmpty() && source.hasNumericActions()) {
        compiled.putIfAbsent(graph.instance(), ownFormulas);
      }
      return graph;
    };
  }

  private Extensions extensions(BaseGroundedModel instance, FactTable constants) {
    return new Extensions(
        instance,
        constants,
        Stream.concat(terms.values().stream(), quantities.values().stream().map(Quantity::role))
            .anyMatch(term -> term != null && term.isUntyped()));
  }

  /** The index in {@link #model} of one of the source's predicates. */
  int predicate(int sourcePredicate) {
    return predicates[sourcePredicate];
  }

  private FactTable withConstants(
      BaseGroundedModel extended, FactTable given, Extensions extensions) {
    FactTable.Builder facts = extend(extended, List.of(given), extensions, true);
    constantFormulas.forEach((name, formula) -> Formulas.addFixedPoint(name, formula, facts));
    return facts.build();
  }

  private FactTable.Builder extend(
      BaseGroundedModel extended, List<FactTable> tables, Extensions extensions, boolean constant) {
    FactTable.Builder facts = FactTable.builder(extended);
    for (FactTable table : tables) {
      for (int row = 0; row < table.size(); row++) {
        int[] objects = new int[source.predicates().get(table.predicate(row)).arity()];
        for (int position = 0; position < objects.length; position++) {
          objects[position] = table.argument(row, position);
        }
        facts.add(predicates[table.predicate(row)], table.number(row), objects);
      }
    }
    write(extensions, constant, facts);
    return facts;
  }

  private void write(Extensions extensions, boolean constant, FactTable.Builder target) {
    terms.forEach(
        (name, term) -> {
          if (term.constant() == constant) {
            checkSize(name, target.size() + extensions.pairs(term));
            extensions.write(term, model.predicateIndex(name), target);
          }
        });
    if (quantities.isEmpty()) {
      return;
    }
    Quantities numbers = new Quantities(quantities, extensions);
    quantities.forEach(
        (name, quantity) -> {
          if (quantity.isConstant() == constant) {
            checkSize(name, target.size() + numbers.pairs(quantity));
            numbers.write(name, model.predicateIndex(name), target);
          }
        });
  }

  private static void checkSize(String name, long facts) {
    if (facts > MOST_FACTS) {
      throw new BadInputException(
          "the derived fact '" + name + "' takes a state past the limit of 5 million facts");
    }
  }

  Set<String> formulaNames() {
    return Sets.union(earlier, Sets.union(constantFormulas.keySet(), formulas.keySet()));
  }

  /** Whether a formula reads a value of the step before. */
  boolean remembers() {
    return !earlier.isEmpty();
  }

  void carryBack(FactorGraph graph, double[] gradients) {
    Formulas own = compiled.get(graph.instance());
    if (own != null) {
      own.carryBack(graph, gradients);
    }
    if (!quantities.isEmpty()) {
      Quantities.carryBack(quantities, graph, gradients);
    }
  }
}
