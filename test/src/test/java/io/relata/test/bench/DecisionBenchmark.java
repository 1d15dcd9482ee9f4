package io.relata.test.bench;

import com.google.common.collect.Iterators;
import io.relata.gnn.Compute;
import io.relata.model.Action;
import io.relata.model.BaseGroundedModel;
import io.relata.model.Grounding;
import io.relata.model.Observation;
import io.relata.model.State;
import io.relata.model.Value;
import io.relata.policy.Agent;
import io.relata.rddl.RddlInstance;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.Warmup;

/** One decision, from a map of facts by name to an action by name. */
@org.openjdk.jmh.annotations.State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(1)
@Warmup(iterations = 8, time = 1)
@Measurement(iterations = 8, time = 1)
public class DecisionBenchmark {
  private static final int MANY = 256;

  @Param({"SysAdmin_MDP_ippc2011 10", "computers 500", "computers 5000"})
  public String instance;

  private Agent agent;
  private BaseGroundedModel grounded;
  private Iterator<Map<Grounding, Value>> states;

  @Setup
  public void load() {
    RddlInstance loaded = Workloads.instance(instance);
    agent = Workloads.agent(loaded);
    grounded = loaded.groundedModel();
    states =
        Iterators.cycle(
            Workloads.states(loaded, 40).stream()
                .<Map<Grounding, Value>>map(state -> new HashMap<>(state.facts()))
                .toList());
  }

  @Benchmark
  public Set<Grounding> decide() {
    return agent.act(Observation.of(grounded, State.of(states.next()))).keySet();
  }

  /** For each of many states at once, on all cores. */
  @Benchmark
  @OperationsPerInvocation(MANY)
  public List<Action> decideMany() {
    agent.computeOn(Compute.defaults());
    return agent.actAll(
        Stream.generate(() -> Observation.of(grounded, State.of(states.next())))
            .limit(MANY)
            .toList());
  }
}
