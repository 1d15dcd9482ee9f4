package io.relata.examples;

import static java.util.Objects.requireNonNull;

import io.relata.model.Action;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.Constraint;
import io.relata.model.Environment;
import io.relata.model.Facts;
import io.relata.model.Grounding;
import io.relata.model.Legality;
import io.relata.model.Observation;
import io.relata.model.Range;
import io.relata.model.State;
import io.relata.model.Step;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * Robots patrol a map against an {@link Intruder} who has watched them. At every step a break-in
 * starts where they are least expected, and it is foiled, for a reward of 1, if a robot gets there
 * in time. The robots are too few to be everywhere in time, and a fixed round gets exploited, so
 * the best policy is random.
 */
public final class Patrol implements Environment {
  public static final BaseModel MODEL =
      BaseModel.builder()
          .type("place")
          .constant("Road", Range.BOOL, "place", "place")
          .bool("robot", "place")
          .integer("idle", "place")
          .action("move", "place", "place")
          .build();

  static final int BREAK_IN_STEPS = 4;
  static final int LONGEST_IDLE = 12;
  private static final int STEPS = 100;
  private static final int PLACES_PER_ROBOT = 6;

  private final Streets streets;
  private final BaseGroundedModel instance;
  private final Constraint roadsOnly;
  private final BitSet robots = new BitSet();
  private final int[] idle;
  private final Deque<Integer> breakIns = new ArrayDeque<>();
  private Intruder intruder;
  private int stepsLeft;

  /** A random map of this many places, with a robot for every six. */
  public Patrol(int places, RandomGenerator random) {
    streets = Streets.random(places, random);
    idle = new int[places];
    intruder = new Intruder(places, random);
    Facts.Builder<State> roads = State.builder();
    List<Grounding> offRoad = new ArrayList<>();
    for (int from = 0; from < places; from++) {
      for (int to = 0; to < places; to++) {
        if (streets.from(from).contains(to)) {
          roads.add("Road", name(from), name(to));
        } else {
          offRoad.add(move(from, to));
        }
      }
    }
    roadsOnly = Constraint.atMost(0, offRoad);
    instance =
        BaseGroundedModel.builder(MODEL)
            .objects("place", IntStream.range(0, places).mapToObj(Patrol::name).toList())
            .constants(roads.build())
            .build();
  }

  @Override
  public Observation reset(long seed) {
    RandomGenerator random = new SplittableRandom(seed);
    robots.clear();
    random
        .ints(0, idle.length)
        .distinct()
        .limit(Math.max(1, idle.length / PLACES_PER_ROBOT))
        .forEach(robots::set);
    Arrays.fill(idle, 0);
    breakIns.clear();
    intruder = new Intruder(idle.length, random);
    stepsLeft = STEPS;
    return observe();
  }

  @Override
  public Step step(Action action) {
    breakIns.add(intruder.choose(idle));
    Map<Integer, Integer> moves = new HashMap<>();
    action
        .keySet()
        .forEach(move -> moves.put(index(move.arguments().get(0)), index(move.arguments().get(1))));

    moves.keySet().forEach(robots::clear);
    moves.values().forEach(robots::set);
    Arrays.setAll(idle, place -> robots.get(place) ? 0 : Math.min(LONGEST_IDLE, idle[place] + 1));
    stepsLeft--;
    boolean foiled = breakIns.size() == BREAK_IN_STEPS && idle[breakIns.remove()] < BREAK_IN_STEPS;
    return Step.of(observe(), foiled ? 1 : 0);
  }

  private Observation observe() {
    Facts.Builder<State> facts = State.builder();
    List<Constraint> rules = new ArrayList<>(List.of(roadsOnly));
    for (int place = 0; place < idle.length; place++) {
      int here = place;
      facts.set("robot", robots.get(here), name(here)).set("idle", idle[here], name(here));
      // A robot takes one road, to a free place that no other robot takes.
      rules.add(
          Constraint.atMost(
              robots.get(here) ? 1 : 0,
              streets.from(here).stream().map(to -> move(here, to)).toList()));
      rules.add(
          Constraint.atMost(
              robots.get(here) ? 0 : 1,
              streets.from(here).stream().map(from -> move(from, here)).toList()));
    }
    return Observation.of(instance, facts.build())
        .withLegality(Legality.unlimited().require(rules))
        .withStepsLeft(stepsLeft);
  }

  /**
   * The usual script: each robot goes to the neighbour that has waited longest, and breaks ties at
   * random.
   */
  public static Action longestIdleFirst(Observation observation, RandomGenerator random) {
    List<Grounding> roads =
        new ArrayList<>(State.indexed(observation.instance().constants()).keySet());
    Collections.shuffle(roads, new Random(random.nextLong()));
    roads.sort(
        Comparator.comparingDouble(
            road ->
                -requireNonNull(
                        observation.facts().get(Grounding.of("idle", road.arguments().get(1))))
                    .asDouble()));
    Set<String> used = new HashSet<>();
    Facts.Builder<Action> action = Action.builder();
    for (Grounding road : roads) {
      String from = road.arguments().get(0);
      String to = road.arguments().get(1);
      if (observation.facts().holds("robot", from)
          && !observation.facts().holds("robot", to)
          && Collections.disjoint(used, road.arguments())) {
        used.addAll(road.arguments());
        action.add("move", from, to);
      }
    }
    return action.build();
  }

  Streets streets() {
    return streets;
  }

  static String name(int place) {
    return "p" + place;
  }

  static int index(String name) {
    return Integer.parseInt(name.substring(1));
  }

  private static Grounding move(int from, int to) {
    return Grounding.of("move", name(from), name(to));
  }
}
