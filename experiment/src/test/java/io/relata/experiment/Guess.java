package io.relata.experiment;

import io.relata.model.Action;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.Environment;
import io.relata.model.Observation;
import io.relata.model.State;
import io.relata.model.Step;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** One of some things is marked, and picking it earns 1. Every name is markup. */
final class Guess implements Environment {
  static final String MARKUP = "</script><script>document.title='broken'</script><img src=x>";
  static final Problem PROBLEM = size -> new Guess(Integer.parseInt(size));
  private static final BaseModel MODEL =
      BaseModel.builder().type("<b>").bool("<i>", "<b>").action("pick", "<b>").build();

  private final BaseGroundedModel instance;
  private RandomGenerator random;
  private String marked;
  private int stepsLeft;

  Guess(int size) {
    instance =
        BaseGroundedModel.builder(MODEL)
            .objects("<b>", IntStream.range(0, size).mapToObj(i -> MARKUP + i).toList())
            .build();
  }

  @Override
  public Observation reset(long seed) {
    random = new SplittableRandom(seed);
    stepsLeft = 4;
    return observe();
  }

  @Override
  public Step step(Action action) {
    double reward = action.holds("pick", marked) ? 1 : 0;
    stepsLeft--;
    return Step.of(observe(), reward);
  }

  private Observation observe() {
    marked = instance.objects().get(random.nextInt(instance.objects().size()));
    return Observation.of(instance, State.builder().add("<i>", marked).build())
        .withStepsLeft(stepsLeft);
  }
}
