package io.relata.test.bench;

import com.google.common.collect.Lists;
import io.relata.data.GraphBatch;
import io.relata.gnn.Compute;
import io.relata.gnn.EngineKind;
import io.relata.gnn.Topology;
import io.relata.model.Observation;
import io.relata.policy.shared.Actor;
import io.relata.policy.shared.ActorCritic;
import io.relata.policy.shared.Gradients;
import io.relata.policy.shared.choice.DrawGradients;
import io.relata.policy.shared.choice.Sampler;
import io.relata.policy.shared.choice.Trace;
import io.relata.policy.shared.experience.Input;
import io.relata.policy.shared.experience.Request;
import io.relata.policy.shared.experience.StateDraws;
import io.relata.rddl.RddlInstance;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.random.RandomGenerator;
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

/** The parts of a training step, for a minibatch of 256 states of SysAdmin 10 on one thread. */
@org.openjdk.jmh.annotations.State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@OperationsPerInvocation(NetworkBenchmark.STATES)
@Fork(1)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 3, time = 1)
public class NetworkBenchmark {
  static final int STATES = 256;

  @Param({"JVM", "PYTORCH"})
  public EngineKind engine;

  private ActorCritic network;
  private List<Observation> observations;
  private List<Input> inputs;
  private List<List<StateDraws>> experiences;

  @Setup
  public void collect() {
    RddlInstance instance = Workloads.instance("SysAdmin_MDP_ippc2011 10");
    network = Workloads.agent(instance).actorCritic();
    network.computeOn(Compute.defaults().withEngine(engine).withThreads(1));
    observations = Workloads.states(instance, STATES);
    RandomGenerator random = new SplittableRandom(0);
    experiences =
        new Actor(network)
                .decide(
                    observations.stream()
                        .map(state -> new Request(state, null, Sampler.sampling(random), random))
                        .toList())
                .stream()
                .map(outcome -> List.of(outcome.experience()))
                .toList();
    inputs = buildGraphs();
  }

  @Benchmark
  public List<Input> buildGraphs() {
    return observations.stream().map(state -> network.input(state, null)).toList();
  }

  @Benchmark
  public Topology batch() {
    return Topology.of(GraphBatch.of(Lists.transform(inputs, Input::graph)), 2);
  }

  @Benchmark
  public double[] forward() {
    return network.values(inputs);
  }

  @Benchmark
  public float[] forwardAndBackward() {
    return new Gradients(network)
        .of(
            experiences,
            (sequence, step, outputs, value, gradients) -> {
              Trace trace = experiences.get(sequence).get(step).trace();
              trace.differentiate(
                  outputs,
                  new DrawGradients(
                      trace.score(outputs, value).logProbabilities(), 0.01, 0, own -> 0.01),
                  gradients);
              return 1;
            });
  }
}
