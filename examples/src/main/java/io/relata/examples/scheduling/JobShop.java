package io.relata.examples.scheduling;

import io.relata.examples.scheduling.Shop.Operation;
import io.relata.model.Action;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.Environment;
import io.relata.model.FactTable;
import io.relata.model.Grounding;
import io.relata.model.Observation;
import io.relata.model.State;
import io.relata.model.Step;
import java.util.Arrays;
import java.util.function.LongFunction;
import java.util.stream.IntStream;

/**
 * Schedules a shop by Giffler and Thompson's method, which leaves out no best schedule: the machine
 * that could finish something first gets one of the jobs that could start there before then. The
 * only reward is minus the makespan.
 */
public final class JobShop implements Environment {
  /** Times count from now, in mean operations. Slack is how much later a thing may be for free. */
  public static final BaseModel MODEL =
      BaseModel.builder()
          .type("job")
          .type("machine")
          .real("time", "job")
          .real("wait", "job")
          .real("work", "job")
          .real("left", "job")
          .real("slack", "job")
          .bool("next", "job", "machine")
          .real("then", "job", "machine")
          .real("free", "machine")
          .real("queue", "machine")
          .real("load", "machine")
          .real("spare", "machine")
          .bool("competes", "job")
          .real("delays", "job")
          .real("queuesNext", "job")
          .real("feeds", "job")
          .real("makespan")
          .action("start", "job")
          .build();

  // In mean operations. Longer waits look alike, so that larger shops bring no new values.
  private static final double FAR = 4;
  // What an operation counts for, against the one before it.
  private static final double FADING = 0.7;

  private final LongFunction<Shop> shops;
  private Schedule schedule;
  private final BaseGroundedModel instance;
  private double unit;

  /** The shops of all seeds must have one size. */
  public JobShop(LongFunction<Shop> shops) {
    this.shops = shops;
    schedule = new Schedule(shops.apply(0));
    instance =
        BaseGroundedModel.builder(MODEL)
            .objects(
                "job", IntStream.range(0, schedule.work.length).mapToObj(j -> "j" + j).toList())
            .objects(
                "machine", IntStream.range(0, schedule.load.length).mapToObj(m -> "m" + m).toList())
            .build();
  }

  @Override
  public Observation reset(long seed) {
    schedule = new Schedule(shops.apply(seed));
    unit = Math.max(1, Arrays.stream(schedule.work).average().orElseThrow() / schedule.load.length);
    return observe(competitors());
  }

  @Override
  public Step step(Action action) {
    schedule.place(instance.index(action).argument(0, 0));
    int[] jobs = competitors();
    // What is no choice needs no step.
    while (jobs.length == 1) {
      schedule.place(jobs[0]);
      jobs = competitors();
    }
    if (jobs.length > 0) {
      return Step.of(observe(jobs), 0);
    }
    State result = State.builder().set("makespan", (double) schedule.makespan()).build();
    return Step.terminated(Observation.of(instance, result), -schedule.makespan());
  }

  Schedule schedule() {
    return schedule;
  }

  private int[] competitors() {
    int[] open = schedule.openJobs();
    if (open.length == 0) {
      return open;
    }
    int first =
        Arrays.stream(open)
            .reduce((a, b) -> schedule.end(b) < schedule.end(a) ? b : a)
            .orElseThrow();
    int machine = schedule.next(first, 0).machine();
    return Arrays.stream(open)
        .filter(job -> schedule.next(job, 0).machine() == machine)
        .filter(job -> job == first || schedule.start(job) < schedule.end(first))
        .toArray();
  }

  private Observation observe(int[] competitors) {
    View view = new View(competitors);
    Arrays.stream(view.open).forEach(view::addJob);
    Arrays.stream(competitors).forEach(job -> view.addCompetitor(job, competitors));
    IntStream.range(0, view.queue.length)
        .filter(m -> schedule.load[m] > 0)
        .forEach(view::addMachine);
    return Observation.of(instance, State.indexed(view.facts.build()))
        .withOneOf(
            Arrays.stream(competitors)
                .mapToObj(job -> Grounding.of("start", instance.objects().get(job)))
                .toList());
  }

  /** The facts of one decision. They go by index, which is faster than by name. */
  private final class View {
    final FactTable.Builder facts = FactTable.builder(instance, 8 * instance.objects().size());
    final int[] open = schedule.openJobs();
    final int[] queue = new int[schedule.load.length];
    final int mostWork = Math.max(1, Arrays.stream(schedule.work).max().orElseThrow());
    final int now;
    // The latest that any job or machine would end if it never waited again.
    int bound;

    View(int[] competitors) {
      now = Arrays.stream(competitors).map(schedule::start).min().orElseThrow();
      for (int job : open) {
        queue[schedule.next(job, 0).machine()] += schedule.next(job, 0).time();
        bound = Math.max(bound, schedule.start(job) + schedule.work[job]);
      }
      for (int machine = 0; machine < queue.length; machine++) {
        bound = Math.max(bound, available(machine) + schedule.load[machine]);
      }
    }

    int available(int machine) {
      return Math.max(now, schedule.free[machine]);
    }

    int spare(int machine) {
      return bound - available(machine) - schedule.load[machine];
    }

    void addJob(int job) {
      add("time", schedule.next(job, 0).time() / unit, job);
      add("wait", near(schedule.start(job) - now), job);
      add("work", (double) schedule.work[job] / mostWork, job);
      add("left", (double) schedule.left(job) / queue.length, job);
      add("slack", Math.log1p((bound - schedule.start(job) - schedule.work[job]) / unit), job);
      add("next", 1, job, object(schedule.next(job, 0).machine()));
      if (schedule.left(job) > 1) {
        add(
            "then",
            schedule.next(job, 1).time() / unit,
            job,
            object(schedule.next(job, 1).machine()));
      }
    }

    /** What choosing it would lead to. */
    void addCompetitor(int job, int[] all) {
      add("competes", 1, job);
      int latest = schedule.start(job) + schedule.load[schedule.next(job, 0).machine()];
      for (int other : all) {
        latest = other == job ? latest : Math.max(latest, schedule.end(job) + schedule.work[other]);
      }
      add("delays", Math.max(-FAR, (latest - bound) / unit), job);
      if (schedule.left(job) > 1) {
        int machine = schedule.next(job, 1).machine();
        add("queuesNext", near(available(machine) + queue[machine] - schedule.end(job)), job);
      }
      // The work that it soon brings to machines with little slack.
      double feeds = 0;
      for (int later = schedule.left(job) - 1; later > 0; later--) {
        Operation operation = schedule.next(job, later);
        double tightness = Math.exp(-spare(operation.machine()) / (0.1 * (bound - now) + unit));
        feeds = FADING * feeds + tightness * operation.time() / unit;
      }
      add("feeds", feeds, job);
    }

    void addMachine(int machine) {
      add("free", near(schedule.free[machine] - now), object(machine));
      add("queue", Math.log1p(queue[machine] / unit), object(machine));
      add("load", (double) schedule.load[machine] / (bound - now), object(machine));
      add("spare", Math.log1p(spare(machine) / unit), object(machine));
    }

    double near(int time) {
      return Math.max(-FAR, Math.min(FAR, time / unit));
    }

    /** Objects are numbered by type, so the machines follow the jobs. */
    int object(int machine) {
      return schedule.work.length + machine;
    }

    void add(String predicate, double value, int... objects) {
      facts.add(MODEL.predicateIndex(predicate), value, objects);
    }
  }
}
