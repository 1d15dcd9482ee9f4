package org.example;

import io.relata.model.Action;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.Environment;
import io.relata.model.Facts;
import io.relata.model.Observation;
import io.relata.model.State;
import io.relata.model.Step;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** Lamps go out at random. Each lit one earns 1 a step, and one can be lit at a time. */
public final class Lamps implements Environment {
  private static final BaseModel MODEL =
      BaseModel.builder().type("lamp").bool("lit", "lamp").action("light", "lamp").build();

  private final BaseGroundedModel instance;
  private final Set<String> lit = new TreeSet<>();
  private RandomGenerator random;
  private int stepsLeft;

  public Lamps(int count) {
    instance =
        BaseGroundedModel.builder(MODEL)
            .objects("lamp", IntStream.range(0, count).mapToObj(i -> "lamp" + i).toList())
            .build();
  }

  @Override
  public Observation reset(long seed) {
    random = new SplittableRandom(seed);
    lit.clear();
    stepsLeft = 20;
    return observe();
  }

  @Override
  public Step step(Action action) {
    lit.removeIf(lamp -> random.nextDouble() < 0.1);
    action.keySet().forEach(light -> lit.add(light.arguments().get(0)));
    stepsLeft--;
    return Step.of(observe(), lit.size());
  }

  private Observation observe() {
    Facts.Builder<State> facts = State.builder();
    lit.forEach(lamp -> facts.add("lit", lamp));
    return Observation.of(instance, facts.build()).withStepsLeft(stepsLeft);
  }
}
