package io.relata.wrappers;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Maps;
import com.google.common.primitives.Booleans;
import io.relata.data.FactorGraph;
import io.relata.data.shared.JsonText;
import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.FactTable;
import io.relata.model.Observation;
import io.relata.model.Predicate;
import io.relata.model.State;
import io.relata.model.Value;
import io.relata.wrappers.StateFilter.Kind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Turns observations into factor graphs through a list of filters. Safe for many threads. */
public final class GraphPipeline {
  private static final int CACHED_INSTANCES = 256;

  private final BaseModel model;
  private final List<StateFilter> filters;
  private final Selection state;
  private final Selection constants;
  private final Selection lastAction;
  private final Derivation derivation;
  private final List<String> definitions;
  private final DerivedFacts derived;
  private final boolean[] isConstant;
  private final TupleModel tuples;
  private final BaseModel graphModel;
  // By instance: from its changing facts to their graph.
  private final Cache<Map.Entry<BaseGroundedModel, Boolean>, DerivedFacts.GraphBuilder> builders =
      CacheBuilder.newBuilder().maximumSize(CACHED_INSTANCES).build();

  private final Cache<BaseGroundedModel, BaseGroundedModel> narrowed =
      CacheBuilder.newBuilder().maximumSize(CACHED_INSTANCES).build();

  private GraphPipeline(
      BaseModel model, List<StateFilter> filters, Derivation derivation, List<String> definitions) {
    this.definitions = List.copyOf(definitions);
    derived = DerivedFacts.of(model, definitions);
    isConstant = new boolean[model.predicates().size()];
    for (int p = 0; p < isConstant.length; p++) {
      isConstant[p] = model.predicates().get(p).role() == Predicate.Role.CONSTANT;
    }
    this.derivation = derivation;
    tuples = new TupleModel(derived.model(), derived.formulaNames(), derivation);
    graphModel =
        switch (derivation) {
          case PLAIN -> derived.model();
          case TUPLES, LOCAL -> tuples.model;
          case DISTANCES -> Distances.extend(tuples.model);
          case TWINS, SPARSE -> Twins.extend(Distances.extend(tuples.model));
          case ROUTES -> Twins.extend(Distances.extend(Routes.extend(tuples.model)));
        };
    this.model = model;
    this.filters = List.copyOf(filters);
    state = new Selection(model, true);
    constants = new Selection(model, false);
    lastAction = new Selection(model, false);
    for (StateFilter filter : filters) {
      if (filter.kind() == Kind.ADD_CONSTANTS) {
        constants.admitAll();
      } else if (filter.kind() == Kind.ADD_LAST_ACTION) {
        lastAction.admitAll();
      } else {
        JsonText.at(
            "filter " + filter,
            () -> filter.predicates().stream().map(model::predicateIndex).toList());
        List.of(state, constants, lastAction).forEach(selection -> selection.narrow(model, filter));
      }
    }
  }

  public static GraphPipeline of(BaseModel model, List<StateFilter> filters) {
    return of(model, filters, Derivation.PLAIN);
  }

  /** A pipeline that derives more from what the filters leave. */
  public static GraphPipeline of(
      BaseModel model, List<StateFilter> filters, Derivation derivation) {
    return of(model, filters, derivation, List.of());
  }

  /** The same, with definitions of {@link DerivedFacts}. */
  public static GraphPipeline of(
      BaseModel model, List<StateFilter> filters, Derivation derivation, List<String> derived) {
    return new GraphPipeline(model, filters, derivation, derived);
  }

  /** One that makes another model's graphs in this way, with some more filters at the end. */
  public GraphPipeline like(BaseModel other, StateFilter... more) {
    return of(
        other,
        ImmutableList.<StateFilter>builder().addAll(filters).add(more).build(),
        derivation,
        definitions);
  }

  public Derivation derivation() {
    return derivation;
  }

  /**
   * The model of the graphs: with any derived types and predicates. Objects keep their indices in
   * it.
   */
  public BaseModel graphModel() {
    return graphModel;
  }

  /** The filters of the plain graph: every true or numeric fact, constants included. */
  public static List<StateFilter> plainFilters() {
    return List.of(StateFilter.addConstants(), StateFilter.dropFalse());
  }

  public BaseModel model() {
    return model;
  }

  public List<StateFilter> filters() {
    return filters;
  }

  /** An observation without the implied constants that this pipeline's model lacks. */
  public Observation known(Observation observation) {
    BaseGroundedModel instance = observation.instance();
    return instance.model().predicates().size() <= model.predicates().size()
        ? observation
        : observation.withFacts(
            narrowed.asMap().computeIfAbsent(instance, this::narrow), observation.facts());
  }

  private BaseGroundedModel narrow(BaseGroundedModel instance) {
    BaseModel fewer = instance.model().asKnownTo(model);
    Set<Predicate> kept = Set.copyOf(fewer.predicates());
    FactTable all = instance.constants();
    return instance.withModel(
        fewer,
        State.indexed(
            all.filter(
                row -> kept.contains(instance.model().predicates().get(all.predicate(row))))));
  }

  /** At an episode's start, or where no derived fact reads the step before. */
  public FactorGraph graph(Observation observation) {
    return graph(observation, null);
  }

  /** Whether a derived fact reads the step before. */
  public boolean remembers() {
    return derived.remembers();
  }

  /** What the next step's derived facts read of a graph, if anything. */
  public @Nullable FactTable remembered(FactorGraph graph) {
    return remembers() ? graph.tables().get(1) : null;
  }

  /** After a step of which this is {@link #remembered}. That is forgotten if the objects change. */
  public FactorGraph graph(Observation given, @Nullable FactTable last) {
    Observation observation = known(given);
    BaseGroundedModel instance = observation.instance();
    List<FactTable> tables = new ArrayList<>(3);
    // One action at a time tells twins apart by itself.
    boolean marksTwins = observation.legality().maxActions() > 1;
    DerivedFacts.GraphBuilder builder = builders.getIfPresent(Map.entry(instance, marksTwins));
    if (builder == null) {
      builder = builderFor(instance, marksTwins, FactTable.builder(instance).build());
      builders.put(Map.entry(instance, marksTwins), builder);
    }
    FactTable facts = state.apply(instance.index(observation.facts()));
    if (holdsConstants(facts)) {
      // What is derived from constants must not depend on where they were given.
      builder =
          builderFor(instance, marksTwins, facts.filter(row -> isConstant[facts.predicate(row)]));
      tables.add(facts.filter(row -> !isConstant[facts.predicate(row)]));
    } else {
      tables.add(facts);
    }
    if (!lastAction.isEmpty()) {
      tables.add(
          lastAction.apply(instance.index(withoutVanished(observation.lastAction(), instance))));
    }
    return builder.build(
        tables, last != null && hasSameObjects(last.instance(), instance) ? last : null);
  }

  /**
   * Adds the gradients by a graph's derived reals to those by the facts that they come from. There
   * is one for each fact of the graph, in order.
   */
  public void carryBack(FactorGraph graph, double[] gradients) {
    derived.carryBack(graph, gradients);
  }

  /** The facts of the observation's graph. */
  public State facts(Observation observation) {
    FactorGraph graph = graph(observation);
    FactTable.Builder all = FactTable.builder(graph.instance());
    for (FactTable table : graph.tables()) {
      for (int row = 0; row < table.size(); row++) {
        all.addRow(table, row, table.number(row));
      }
    }
    return State.indexed(all.build());
  }

  private boolean hasSameObjects(BaseGroundedModel one, BaseGroundedModel other) {
    return model.types().stream().allMatch(type -> one.objects(type).equals(other.objects(type)));
  }

  private boolean holdsConstants(FactTable facts) {
    for (int row = 0; row < facts.size(); row++) {
      if (isConstant[facts.predicate(row)]) {
        return true;
      }
    }
    return false;
  }

  private DerivedFacts.GraphBuilder builderFor(
      BaseGroundedModel instance, boolean marksTwins, FactTable moreConstants) {
    Optional<String> difference = model.differenceFrom(instance.model());
    if (difference.isPresent()) {
      throw new BadInputException(
          "this is not the domain that the agent was made for: " + difference.get());
    }
    if (moreConstants.size() == 0) {
      return derived.before(
          instance, constants.apply(instance.constants()), all -> graphsAround(all, marksTwins));
    }
    FactTable.Builder fixed = FactTable.builder(instance);
    for (FactTable table : List.of(constants.apply(instance.constants()), moreConstants)) {
      IntStream.range(0, table.size()).forEach(row -> fixed.addRow(table, row, table.number(row)));
    }
    return derived.before(instance, fixed.build(), all -> graphsAround(all, marksTwins));
  }

  private Function<List<FactTable>, FactorGraph> graphsAround(FactTable fixed, boolean marksTwins) {
    if (derivation == Derivation.PLAIN) {
      return changing ->
          FactorGraph.of(
              fixed.instance(),
              ImmutableList.<FactTable>builder().add(fixed).addAll(changing).build());
    }
    TupleInstance objects = new TupleInstance(tuples, graphModel, fixed.instance());
    DerivedGraphs graphs = new DerivedGraphs(objects, fixed, derivation, marksTwins);
    FactorGraph.Regrouping regrouping =
        (predicate, arguments) -> objects.arguments(derived.predicate(predicate), arguments);
    return changing -> graphs.graph(changing, regrouping);
  }

  private static Action withoutVanished(Action action, BaseGroundedModel instance) {
    return action.isIndexedFor(instance)
        ? action
        : Action.of(
            Maps.filterKeys(
                action,
                key -> key.arguments().stream().allMatch(name -> instance.objectIndex(name) >= 0)));
  }

  /** Which facts from one source pass all the filters, by predicate. */
  private static final class Selection {
    private final boolean[] kept;
    private final boolean[] keptIfZero;

    Selection(BaseModel model, boolean admitted) {
      kept = new boolean[model.predicates().size()];
      keptIfZero = new boolean[kept.length];
      if (admitted) {
        admitAll();
      }
    }

    void admitAll() {
      Arrays.fill(kept, true);
      Arrays.fill(keptIfZero, true);
    }

    void narrow(BaseModel model, StateFilter filter) {
      for (int p = 0; p < kept.length; p++) {
        Predicate predicate = model.predicates().get(p);
        if (filter.kind() == Kind.DROP_FALSE) {
          keptIfZero[p] &=
              !predicate.range().isBool() || Value.TRUE.equals(predicate.defaultValue());
        } else {
          kept[p] &= filter.predicates().contains(predicate.name()) == (filter.kind() == Kind.KEEP);
        }
      }
    }

    boolean isEmpty() {
      return !Booleans.contains(kept, true);
    }

    FactTable apply(FactTable table) {
      return table.filter(
          row ->
              kept[table.predicate(row)]
                  && (table.number(row) != 0 || keptIfZero[table.predicate(row)]));
    }
  }
}
