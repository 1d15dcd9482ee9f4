package io.relata.analysis;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.HashMultimap;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.SetMultimap;
import io.relata.analysis.internal.exact.ChanceGraph;
import io.relata.analysis.internal.exact.StateSpace;
import io.relata.data.shared.JsonText;
import io.relata.gnn.NetworkConfig;
import io.relata.model.Action;
import io.relata.model.BaseModel;
import io.relata.model.Observation;
import io.relata.policy.GraphConfig;
import io.relata.support.shared.Seeds;
import io.relata.wrappers.Derivation;
import io.relata.wrappers.GraphPipeline;
import io.relata.wrappers.StateFilter;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Finds what a network cannot tell apart, by colour refinement on its own graphs and to its own
 * depth.
 */
public final class BlindSpots {
  /** Of each instance, this many states are looked at: those that can be reached soonest. */
  public static final int MOST_STATES = 20_000;

  private static final int DEEPEST = 16;
  private static final int MOST_COMPLEX = 6;

  private final BaseModel model;
  private final GraphConfig graph;
  private final int layers;
  private final Map<BlindSpot.Kind, Pair> largest = new EnumMap<>(BlindSpot.Kind.class);
  private final SetMultimap<BlindSpot.Kind, Place> affected = HashMultimap.create();

  private record Place(Solution solution, int state) {}

  private record Side(Place place, int step, int move, double value) {
    Observation observation() {
      return place.solution().space.observation(place.state(), step);
    }

    Action action() {
      return place.solution().space.action(move);
    }

    BlindSpot.Example example() {
      return new BlindSpot.Example(
          place.solution().space.instance.name(), observation().facts(), action(), value);
    }
  }

  private record Pair(Side better, Side worse) {
    double difference() {
      return better.value() - worse.value();
    }
  }

  private BlindSpots(BaseModel model, GraphConfig graph, int layers) {
    this.model = model;
    this.graph = graph;
    this.layers = layers;
  }

  /**
   * The largest blind spot of each kind in some solved instances of one domain. States of different
   * instances are compared too. It holds for any layer that passes messages one step; memory is not
   * considered.
   */
  public static List<BlindSpot> find(
      List<Solution> solutions, GraphConfig graph, NetworkConfig network) {
    checkArgument(!solutions.isEmpty(), "there must be at least one solution");
    BlindSpots search =
        new BlindSpots(solutions.get(0).space.instance.domain().model(), graph, network.layers());
    // By colour and steps left: the best and the worst state so far.
    Map<Long, Pair> extremes = new HashMap<>();
    solutions.forEach(solution -> search.scan(solution, extremes));
    return search.largest.entrySet().stream()
        .map(
            found ->
                new BlindSpot(
                    found.getKey(),
                    found.getValue().better().step(),
                    found.getValue().better().example(),
                    found.getValue().worse().example(),
                    search.affected.get(found.getKey()).size(),
                    search.remedy(found.getKey(), found.getValue())))
        .toList();
  }

  private void scan(Solution solution, Map<Long, Pair> extremes) {
    StateSpace space = solution.space;
    GraphPipeline pipeline = graph.pipeline(model);
    long[] ofStates = new long[Math.min(MOST_STATES, space.size())];
    long[] ofMoves = new long[space.firstMove(ofStates.length)];
    IntStream.range(0, ofStates.length)
        .parallel()
        .forEach(
            state -> {
              Colouring colours = new Colouring(pipeline, space.observation(state, 0), layers);
              ofStates[state] = colours.ofState();
              space
                  .moves(state)
                  .forEach(move -> ofMoves[move] = colours.ofAction(space.action(move)));
            });
    double[] reached = new double[space.size()];
    double[] onNodes = new double[space.dynamics.graph.nodeCount()];
    reached[0] = 1;
    for (int step = 0; step < space.horizon; step++) {
      IntToDoubleFunction worth = solution.worth(step);
      double[] next = new double[space.size()];
      for (int state = 0; state < space.size(); state++) {
        if (reached[state] > 0 && !space.dynamics.isEnd(state)) {
          space.moves(state).forEach(move -> ChanceGraph.put(space.target(move), 1, next, onNodes));
          if (state < ofStates.length) {
            Side best =
                new Side(
                    new Place(solution, state),
                    step,
                    solution.bestMove(step, state),
                    solution.value(step, state));
            compareActions(best, worth, ofMoves);
            note(
                BlindSpot.Kind.STATES,
                best.place(),
                extremes.merge(
                    Seeds.split(ofStates[state], space.horizon - step),
                    new Pair(best, best),
                    (old, same) ->
                        new Pair(
                            best.value() > old.better().value() ? best : old.better(),
                            best.value() < old.worse().value() ? best : old.worse())));
          }
        }
      }
      space.dynamics.graph.spread(next, onNodes);
      reached = next;
    }
  }

  /** It is a blind spot only if every optimal action has a worse one of its colour. */
  private void compareActions(Side best, IntToDoubleFunction worth, long[] colours) {
    Map<Long, Pair> byColour = new HashMap<>();
    best.place()
        .solution()
        .space
        .moves(best.place().state())
        .forEach(
            move -> {
              Side side = new Side(best.place(), best.step(), move, worth.applyAsDouble(move));
              byColour.merge(
                  colours[move],
                  new Pair(side, side),
                  (old, same) ->
                      new Pair(
                          side.value() > old.better().value() ? side : old.better(),
                          side.value() < old.worse().value() ? side : old.worse()));
            });
    byColour.values().stream()
        .filter(pair -> !differs(new Pair(best, pair.better())))
        .min(Comparator.comparingDouble(Pair::difference))
        .ifPresent(pair -> note(BlindSpot.Kind.ACTIONS, best.place(), pair));
  }

  private static boolean differs(Pair pair) {
    return pair.difference() > 1e-7 * Math.max(1e-3, Math.abs(pair.better().value()));
  }

  private void note(BlindSpot.Kind kind, Place place, Pair pair) {
    if (differs(pair)) {
      affected.put(kind, place);
      largest.merge(
          kind, pair, (old, found) -> found.difference() > old.difference() ? found : old);
    }
  }

  /**
   * The mildest change that works: more layers, the default filters, a richer graph, or a derived
   * fact.
   */
  private Optional<String> remedy(BlindSpot.Kind kind, Pair pair) {
    List<Observation> both = List.of(pair.better().observation(), pair.worse().observation());
    BiPredicate<GraphConfig, Integer> separates =
        (config, depth) -> {
          GraphPipeline pipeline = config.pipeline(model);
          Colouring one = new Colouring(pipeline, both.get(0), depth);
          return kind == BlindSpot.Kind.STATES
              ? one.ofState() != new Colouring(pipeline, both.get(1), depth).ofState()
              : one.ofAction(pair.better().action()) != one.ofAction(pair.worse().action());
        };
    List<StateFilter> filters = GraphConfig.defaults(model).filters();
    return IntStream.rangeClosed(layers + 1, DEEPEST)
        .filter(depth -> separates.test(graph, depth))
        .mapToObj(depth -> "network.layers=" + depth)
        .findFirst()
        .or(
            () ->
                Optional.of("filters=" + JsonText.mapper().valueToTree(filters))
                    .filter(
                        setting ->
                            separates.test(
                                new GraphConfig(graph.kind(), filters, graph.derived()), layers)))
        .or(
            () ->
                Arrays.stream(Derivation.values())
                    .filter(
                        richer ->
                            richer.compareTo(graph.kind()) > 0
                                && richer != Derivation.LOCAL
                                && separates.test(graph.withKind(richer), layers))
                    .map(richer -> "graph=" + richer)
                    .findFirst())
        .or(
            () ->
                Features.distinct(model, both, MOST_COMPLEX).stream()
                    .map(
                        feature ->
                            ImmutableList.<String>builder()
                                .addAll(graph.derived())
                                .add(
                                    "derived"
                                        + (graph.derived().size() + 1)
                                        + " = "
                                        + feature.expression())
                                .build())
                    .filter(
                        derived ->
                            separates.test(
                                new GraphConfig(graph.kind(), graph.filters(), derived), layers))
                    .map(
                        derived ->
                            "derived="
                                + (derived.size() == 1
                                    ? derived.get(0)
                                    : JsonText.mapper().valueToTree(derived).toString()))
                    .findFirst());
  }
}
