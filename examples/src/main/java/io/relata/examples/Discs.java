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
import io.relata.model.Policy;
import io.relata.model.Range;
import io.relata.model.State;
import io.relata.model.Step;
import io.relata.model.Value;
import java.awt.geom.Point2D;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Discs of diameter 1 steer to their targets by bounded forces. Where they touch, a spring and a
 * damper push them apart. A step costs each disc its distance from its target, and each contact
 * more; the reward is the mean, and each disc is told what it cost.
 */
public final class Discs implements Environment {
  public static final BaseModel MODEL =
      BaseModel.builder()
          .type("disc")
          .real("targetX", "disc")
          .real("targetY", "disc")
          .real("speedX", "disc")
          .real("speedY", "disc")
          .bool("near", "disc", "disc")
          .real("offsetX", "disc", "disc")
          .real("offsetY", "disc", "disc")
          .action("pushX", Range.REAL, Value.of(0.0), "disc")
          .action("pushY", Range.REAL, Value.of(0.0), "disc")
          .build();

  /**
   * With materials. What a contact costs is a constant over pairs of them, and a disc senses it as
   * the {@code risk} of each neighbour.
   */
  public static final BaseModel MIXED_MODEL =
      MODEL.toBuilder()
          .enumType("material", "rubber", "steel", "glass")
          .constant("madeOf", new Range("material"), "disc")
          .constant("contactCost", Range.REAL, "material", "material")
          .real("risk", "disc", "disc")
          .build();

  private static final List<String> MATERIALS = MIXED_MODEL.enumValues("material");
  private static final double[][] CONTACT_COSTS = {{0, 1, 2}, {1, 4, 12}, {2, 12, 8}};
  private static final List<String> AXES = List.of("X", "Y");
  private static final int STEPS = 25;
  private static final int SUBSTEPS = 5;
  private static final double TICK = 0.08;
  private static final double DRAG = 0.3;
  private static final double SPRING = 30;
  private static final double DAMPER = 2;
  private static final double NEAR = 2.2;
  private static final double CONTACT_COST = 4;
  private static final double AREA_PER_DISC = 6;
  private static final double LONGEST_TRIP = 5;

  private final List<String> names;
  private final boolean isMixed;
  private final BaseGroundedModel instance;
  private final Legality bounded;
  private final double[][] positions;
  private final double[][] speeds;
  private final double[][] targets;
  private int stepsLeft;

  public Discs(int count) {
    this(count, false);
  }

  /** Discs of the {@link #MIXED_MODEL}, a third of each material. */
  public static Discs mixed(int count) {
    return new Discs(count, true);
  }

  private Discs(int count, boolean isMixed) {
    this.isMixed = isMixed;
    names = IntStream.range(0, count).mapToObj(disc -> "d" + disc).toList();
    instance =
        BaseGroundedModel.builder(isMixed ? MIXED_MODEL : MODEL)
            .objects("disc", names)
            .constants(isMixed ? materials() : State.empty())
            .build();
    bounded =
        Legality.unlimited()
            .require(
                names.stream()
                    .flatMap(
                        disc ->
                            AXES.stream()
                                .map(
                                    axis ->
                                        Constraint.between(
                                            Grounding.of("push" + axis, disc), -1, 1)))
                    .toList());
    positions = new double[count][2];
    speeds = new double[count][2];
    targets = new double[count][2];
  }

  private State materials() {
    Facts.Builder<State> constants = State.builder();
    for (int disc = 0; disc < names.size(); disc++) {
      constants.set(
          Grounding.of("madeOf", names.get(disc)),
          Value.of(MATERIALS.get(disc % MATERIALS.size())));
    }
    for (int one = 0; one < MATERIALS.size(); one++) {
      for (int other = 0; other < MATERIALS.size(); other++) {
        constants.set(
            "contactCost", CONTACT_COSTS[one][other], MATERIALS.get(one), MATERIALS.get(other));
      }
    }
    return constants.build();
  }

  private double contactCost(int[] pair) {
    return isMixed
        ? CONTACT_COSTS[pair[0] % MATERIALS.size()][pair[1] % MATERIALS.size()]
        : CONTACT_COST;
  }

  @Override
  public Observation reset(long seed) {
    RandomGenerator random = new SplittableRandom(seed);
    for (int disc = 0; disc < names.size(); disc++) {
      positions[disc] = freeSpot(positions, disc, new double[2], side(), random);
      targets[disc] = freeSpot(targets, disc, positions[disc], LONGEST_TRIP, random);
      speeds[disc] = new double[2];
    }
    stepsLeft = STEPS;
    return observe();
  }

  /**
   * A point of the square within reach of a centre along each axis, and clear of the points before
   * it.
   */
  private double[] freeSpot(
      double[][] points, int count, double[] centre, double reach, RandomGenerator random) {
    return Stream.generate(
            () ->
                Arrays.stream(centre)
                    .map(
                        at ->
                            random.nextDouble(
                                Math.max(0, at - reach), Math.min(side(), at + reach)))
                    .toArray())
        .filter(
            spot -> Arrays.stream(points, 0, count).allMatch(other -> distance(spot, other) > 1.2))
        .findFirst()
        .orElseThrow();
  }

  @Override
  public Step step(Action action) {
    double[][] pushes =
        names.stream()
            .map(
                disc ->
                    AXES.stream()
                        .mapToDouble(
                            axis ->
                                action
                                    .getOrDefault(Grounding.of("push" + axis, disc), Value.of(0.0))
                                    .asDouble())
                        .toArray())
            .toArray(double[][]::new);
    double[] contacts = new double[names.size()];
    for (int tick = 0; tick < SUBSTEPS; tick++) {
      for (int[] pair : CellList.pairs(positions, 1)) {
        collide(pair[0], pair[1]);
        contacts[pair[0]] += contactCost(pair) / SUBSTEPS;
        contacts[pair[1]] += contactCost(pair) / SUBSTEPS;
      }
      for (int disc = 0; disc < names.size(); disc++) {
        for (int axis = 0; axis < 2; axis++) {
          speeds[disc][axis] += TICK * (pushes[disc][axis] - DRAG * speeds[disc][axis]);
          positions[disc][axis] += TICK * speeds[disc][axis];
        }
      }
    }
    double cost = 0;
    Map<String, Double> rewards = new LinkedHashMap<>();
    for (int disc = 0; disc < names.size(); disc++) {
      double away = distance(positions[disc], targets[disc]);
      cost += away + contacts[disc];
      // A disc answers for the other's cost too, or it would care too little about contacts.
      rewards.put(names.get(disc), -(away + 2 * contacts[disc]) / names.size());
    }
    stepsLeft--;
    return Step.of(observe(), -cost / names.size()).withObjectRewards(rewards);
  }

  private void collide(int one, int other) {
    double distance = Math.max(1e-9, distance(positions[one], positions[other]));
    double[] normal = {
      (positions[other][0] - positions[one][0]) / distance,
      (positions[other][1] - positions[one][1]) / distance
    };
    double closing =
        (speeds[one][0] - speeds[other][0]) * normal[0]
            + (speeds[one][1] - speeds[other][1]) * normal[1];
    // A contact pushes, and never pulls.
    double force = Math.max(0, SPRING * (1 - distance) + DAMPER * closing);
    for (int axis = 0; axis < 2; axis++) {
      speeds[one][axis] -= TICK * force * normal[axis];
      speeds[other][axis] += TICK * force * normal[axis];
    }
  }

  /** Every fact is relative to a disc, so none depends on the size of the field. */
  private Observation observe() {
    Facts.Builder<State> facts = State.builder();
    List<int[]> near = CellList.pairs(positions, NEAR);
    for (int axis = 0; axis < 2; axis++) {
      for (int disc = 0; disc < names.size(); disc++) {
        facts
            .set(
                "target" + AXES.get(axis),
                targets[disc][axis] - positions[disc][axis],
                names.get(disc))
            .set("speed" + AXES.get(axis), speeds[disc][axis], names.get(disc));
      }
      for (int[] pair : near) {
        for (int side = 0; side < 2; side++) {
          String[] both = {names.get(pair[side]), names.get(pair[1 - side])};
          facts
              .add("near", both)
              .set(
                  "offset" + AXES.get(axis),
                  positions[pair[1 - side]][axis] - positions[pair[side]][axis],
                  both);
          if (isMixed) {
            facts.set("risk", contactCost(pair), both);
          }
        }
      }
    }
    return Observation.of(instance, facts.build()).withLegality(bounded).withStepsLeft(stepsLeft);
  }

  /**
   * The usual script: a spring and a damper towards the target, and a push away from whatever is
   * near.
   */
  public static Policy potentialField(double spring, double damper, double repulsion) {
    return (observation, random) -> {
      State facts = observation.facts();
      Map<Grounding, Double> pushes = new LinkedHashMap<>();
      facts.forEach(
          (fact, value) -> {
            String axis = fact.predicate().substring(fact.predicate().length() - 1);
            double factor =
                switch (fact.predicate().substring(0, fact.predicate().length() - 1)) {
                  case "target" -> spring;
                  case "speed" -> -damper;
                  case "offset" -> {
                    double distance =
                        Math.hypot(
                            requireNonNull(facts.get(new Grounding("offsetX", fact.arguments())))
                                .asDouble(),
                            requireNonNull(facts.get(new Grounding("offsetY", fact.arguments())))
                                .asDouble());
                    yield -repulsion * Math.max(0, 1.6 - distance) / Math.max(1e-9, distance);
                  }
                  default -> 0;
                };
            if (factor != 0) {
              pushes.merge(
                  Grounding.of("push" + axis, fact.arguments().get(0)),
                  factor * value.asDouble(),
                  Double::sum);
            }
          });
      Facts.Builder<Action> action = Action.builder();
      pushes.forEach((push, force) -> action.set(push, Value.of(Math.max(-1, Math.min(1, force)))));
      return action.build();
    };
  }

  /** Where a disc's target is, in the unit square. */
  Point2D target(int disc) {
    return new Point2D.Double(targets[disc][0] / side(), targets[disc][1] / side());
  }

  double side() {
    return Math.sqrt(AREA_PER_DISC * names.size());
  }

  private static double distance(double[] one, double[] other) {
    return Point2D.distance(one[0], one[1], other[0], other[1]);
  }
}
