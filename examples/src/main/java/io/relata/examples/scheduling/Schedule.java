package io.relata.examples.scheduling;

import io.relata.examples.Sketch;
import io.relata.examples.scheduling.Shop.Operation;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A schedule that grows by one operation at a time, each as early as it can start. */
final class Schedule {
  final Shop shop;
  // By job: how many operations are placed, when the last ends, and the time of the others.
  final int[] placed;
  final int[] ready;
  final int[] work;
  // By machine: when its last operation ends, and the time of those that are to come.
  final int[] free;
  final int[] load;
  private final List<Bar> bars = new ArrayList<>();

  private record Bar(int job, Operation operation, int start) {}

  Schedule(Shop shop) {
    this.shop = shop;
    placed = new int[shop.jobs().size()];
    ready = new int[placed.length];
    work = new int[placed.length];
    free = new int[shop.machines()];
    load = new int[free.length];
    for (int job = 0; job < placed.length; job++) {
      for (Operation operation : shop.jobs().get(job)) {
        work[job] += operation.time();
        load[operation.machine()] += operation.time();
      }
    }
  }

  /** Those that have operations left. */
  int[] openJobs() {
    return IntStream.range(0, placed.length).filter(job -> left(job) > 0).toArray();
  }

  int left(int job) {
    return shop.jobs().get(job).size() - placed[job];
  }

  /** The job's next operation, or one so many after it. */
  Operation next(int job, int later) {
    return shop.jobs().get(job).get(placed[job] + later);
  }

  int start(int job) {
    return Math.max(ready[job], free[next(job, 0).machine()]);
  }

  int end(int job) {
    return start(job) + next(job, 0).time();
  }

  void place(int job) {
    Operation operation = next(job, 0);
    bars.add(new Bar(job, operation, start(job)));
    ready[job] = end(job);
    free[operation.machine()] = ready[job];
    work[job] -= operation.time();
    load[operation.machine()] -= operation.time();
    placed[job]++;
  }

  int makespan() {
    return Arrays.stream(ready).max().orElseThrow();
  }

  /** A row for each machine, and a colour for each job. */
  Sketch ganttChart() {
    Sketch sketch = new Sketch();
    double row = 1.0 / shop.machines();
    double span = Math.max(1, makespan());
    for (Bar bar : bars) {
      sketch.box(
          new Rectangle2D.Double(
              bar.start() / span,
              row * bar.operation().machine(),
              bar.operation().time() / span,
              0.8 * row),
          Sketch.colour(bar.job()));
    }
    for (int machine = 0; machine < shop.machines(); machine++) {
      sketch.label(new Point2D.Double(-0.01, row * (machine + 0.4)), machine);
    }
    sketch.label(new Point2D.Double(1, 1.02), makespan());
    return sketch;
  }
}
