package io.relata.test.bench;

import io.relata.model.Action;
import io.relata.rddl.Constraints;
import io.relata.rddl.RddlSimulator;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.Warmup;

/** Steps per second of no-op episodes, with constraints enforced, on one thread. */
@org.openjdk.jmh.annotations.State(Scope.Thread)
@Fork(1)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
public class SimulatorBenchmark {
  @Param({
    "SysAdmin_MDP_ippc2011 1",
    "SysAdmin_MDP_ippc2011 10",
    "Wildfire_MDP_ippc2014 10",
    "Tamarisk_MDP_ippc2014 10",
    "Elevators_MDP_ippc2014 10",
    "Traffic_MDP_ippc2014 10",
    "AcademicAdvising_MDP_ippc2014 10",
    "grid 32",
    "grid 100"
  })
  public String instance;

  private RddlSimulator simulator;
  private long episode;

  @Setup
  public void load() {
    simulator = Workloads.instance(instance).newSimulator(Constraints.ENFORCE);
  }

  @Benchmark
  public double step() {
    if (simulator.isOver()) {
      simulator.reset(++episode);
    }
    return simulator.step(Action.noop());
  }
}
