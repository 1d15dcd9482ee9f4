package io.relata.test.bench;

import io.relata.constraints.shared.ActionRows;
import io.relata.model.Action;
import io.relata.model.DifferentiableEnvironment;
import io.relata.model.Dynamics;
import io.relata.model.Grounding;
import io.relata.rddl.Constraints;
import io.relata.rddl.RddlInstance;
import io.relata.rddl.RddlSimulator;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.Warmup;

/** A step of the simulator, beside a step and its derivative. Both are no-ops on new noise. */
@org.openjdk.jmh.annotations.State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Fork(1)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
public class DerivativeBenchmark {
  @Param({"HVAC", "MountainCar", "PowerGen", "RaceCar", "Reservoir", "UAV"})
  public String domain;

  private RddlSimulator simulator;
  private Dynamics dynamics;
  private double[] state;
  private double[] action;
  private double[] next;
  private double[] byState;
  private double[] byAction;
  private long seed;

  @Setup
  public void load() {
    RddlInstance instance = Workloads.instance(domain + "_ippc2023 5");
    simulator = instance.newSimulator(Constraints.ENFORCE);
    DifferentiableEnvironment environment = (DifferentiableEnvironment) instance.newEnvironment();
    dynamics = environment.newDynamics();
    state = environment.state();
    ActionRows<Action, Grounding> rows = instance.groundedModel().actionRows();
    action =
        dynamics.actions().stream()
            .mapToLong(rows::row)
            .mapToDouble(rows.space()::defaultValue)
            .toArray();
    next = new double[state.length];
    byState = new double[state.length];
    byAction = new double[action.length];
  }

  @Benchmark
  public double plain() {
    if (simulator.isOver()) {
      simulator.reset(++seed);
    }
    return simulator.step(Action.noop());
  }

  @Benchmark
  public double forwardAndBackward() {
    double reward = dynamics.step(state, action, ++seed, next);
    dynamics.differentiate(state, action, seed, 0, 1, next, byState, byAction);
    return reward;
  }
}
