package io.relata.examples.scheduling;

import io.relata.examples.scheduling.Shop.Operation;
import io.relata.experiment.Problem;
import io.relata.model.Action;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.Environment;
import io.relata.model.Facts;
import io.relata.model.Grounding;
import io.relata.model.Observation;
import io.relata.model.Range;
import io.relata.model.State;
import io.relata.model.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongFunction;
import java.util.stream.IntStream;

/**
 * A shop as one would first write it down: raw times, and any job's next operation may be placed.
 * It shows what the thought in {@link JobShop} is worth.
 */
public final class PlainJobShop implements Environment {
  public static final BaseModel MODEL =
      BaseModel.builder()
          .type("operation")
          .type("machine")
          .constant("duration", Range.REAL, "operation")
          .constant("before", Range.BOOL, "operation", "operation")
          .constant("on", Range.BOOL, "operation", "machine")
          .bool("done", "operation")
          .real("readyAt", "operation")
          .real("freeAt", "machine")
          .action("start", "operation")
          .build();

  private final LongFunction<Shop> shops;
  private Schedule schedule;
  private BaseGroundedModel instance;

  /** Its instances are named as those of {@link JobShops}. */
  public record Shops() implements Problem {
    @Override
    public Environment newEnvironment(String instance) {
      return new PlainJobShop(Shop.named(instance));
    }
  }

  public PlainJobShop(LongFunction<Shop> shops) {
    this.shops = shops;
    schedule = new Schedule(shops.apply(0));
    instance = instance(schedule.shop);
  }

  private static BaseGroundedModel instance(Shop shop) {
    BaseGroundedModel.Builder objects = BaseGroundedModel.builder(MODEL);
    IntStream.range(0, shop.machines())
        .forEach(machine -> objects.objects("machine", "m" + machine));
    Facts.Builder<State> constants = State.builder();
    for (int job = 0; job < shop.jobs().size(); job++) {
      for (int step = 0; step < shop.jobs().get(job).size(); step++) {
        Operation operation = shop.jobs().get(job).get(step);
        objects.objects("operation", name(job, step));
        constants
            .set("duration", (double) operation.time(), name(job, step))
            .add("on", name(job, step), "m" + operation.machine());
        if (step > 0) {
          constants.add("before", name(job, step - 1), name(job, step));
        }
      }
    }
    return objects.constants(constants.build()).build();
  }

  private static String name(int job, int step) {
    return "j" + job + "." + step;
  }

  @Override
  public Observation reset(long seed) {
    schedule = new Schedule(shops.apply(seed));
    instance = instance(schedule.shop);
    return observe();
  }

  @Override
  public Step step(Action action) {
    String operation = action.keySet().iterator().next().arguments().get(0);
    schedule.place(Integer.parseInt(operation.substring(1, operation.indexOf('.'))));
    return schedule.openJobs().length > 0
        ? Step.of(observe(), 0)
        : Step.terminated(observe(), -schedule.makespan());
  }

  private Observation observe() {
    Facts.Builder<State> facts = State.builder();
    List<Grounding> legal = new ArrayList<>();
    for (int job = 0; job < schedule.placed.length; job++) {
      for (int step = 0; step < schedule.placed[job]; step++) {
        facts.add("done", name(job, step));
      }
      if (schedule.left(job) > 0) {
        facts.set("readyAt", (double) schedule.ready[job], name(job, schedule.placed[job]));
        legal.add(Grounding.of("start", name(job, schedule.placed[job])));
      }
    }
    for (int machine = 0; machine < schedule.free.length; machine++) {
      facts.set("freeAt", (double) schedule.free[machine], "m" + machine);
    }
    return Observation.of(instance, facts.build()).withOneOf(legal);
  }
}
