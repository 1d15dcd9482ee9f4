package io.relata.planning;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
import io.relata.gnn.Compute;
import io.relata.gnn.NetworkConfig;
import io.relata.model.Action;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.CopyableEnvironment;
import io.relata.model.Environment;
import io.relata.model.Facts;
import io.relata.model.Grounding;
import io.relata.model.Observation;
import io.relata.model.Policy;
import io.relata.model.State;
import io.relata.model.Step;
import io.relata.policy.Agent;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BestPlansTest {
  private static final BaseModel MODEL =
      BaseModel.builder().type("job").real("time", "job").action("run", "job").build();

  /** Jobs run one after another, and the end costs the sum of their finishing times. */
  private static class Queue implements Environment {
    final Map<String, Integer> waiting = new TreeMap<>();
    final BaseGroundedModel instance;
    int clock;
    int cost;

    Queue(int jobs) {
      instance =
          BaseGroundedModel.builder(MODEL)
              .objects("job", IntStream.range(0, jobs).mapToObj(job -> "j" + job).toList())
              .build();
    }

    @Override
    public Observation reset(long seed) {
      RandomGenerator random = new SplittableRandom(seed);
      instance.objects().forEach(job -> waiting.put(job, random.nextInt(1, 1000)));
      clock = 0;
      cost = 0;
      return observe();
    }

    @Override
    public Step step(Action action) {
      clock += waiting.remove(Iterables.getOnlyElement(action.keySet()).arguments().get(0));
      cost += clock;
      return waiting.isEmpty() ? Step.terminated(observe(), -cost) : Step.of(observe(), 0);
    }

    Observation observe() {
      Facts.Builder<State> facts = State.builder();
      waiting.forEach((job, time) -> facts.set("time", time / 1000.0, job));
      return Observation.of(instance, facts.build())
          .withOneOf(waiting.keySet().stream().map(job -> Grounding.of("run", job)).toList());
    }
  }

  private static final class CopyableQueue extends Queue implements CopyableEnvironment {
    CopyableQueue(int jobs) {
      super(jobs);
    }

    @Override
    public CopyableQueue copy(long seed) {
      CopyableQueue copy = new CopyableQueue(instance.objects().size());
      copy.waiting.putAll(waiting);
      copy.clock = clock;
      copy.cost = cost;
      return copy;
    }
  }

  private final Agent agent = Agent.create(MODEL, NetworkConfig.defaults().withLayers(1));

  private Planner planner(int simulations) {
    return Planner.of(SearchBudget.simulations(simulations)).withAgent(agent);
  }

  private static int cost(Policy policy, int jobs) {
    Queue queue = new Queue(jobs);
    Policy player = policy.forEpisode();
    Observation observation = queue.reset(7);
    while (!queue.waiting.isEmpty()) {
      observation = queue.step(player.act(observation, new Random(0))).observation();
    }
    return queue.cost;
  }

  @Test
  void aSmallProblemIsListedWholeAndTheSearchThenEnds() {
    AtomicInteger rounds = new AtomicInteger();
    agent.computeOn(Compute.defaults().withThreads(1));
    List<ScoredPlan> plans =
        planner(1_000_000).best(1000, () -> new Queue(5), 7, news -> rounds.incrementAndGet());

    assertThat(plans).hasSize(120).doesNotHaveDuplicates();
    assertThat(plans)
        .isSortedAccordingTo(Comparator.comparingDouble(plan -> -plan.discountedReturn()));
    assertThat(plans).allMatch(plan -> cost(plan.plan(), 5) == -plan.discountedReturn());
    // With replacement, seeing all would take about 80 rounds of eight.
    assertThat(rounds).hasValueLessThan(25);
  }

  @Test
  void theLeastBudgetGivesTheGreedyEpisode() {
    assertThat(planner(1).best(3, () -> new Queue(9), 7))
        .singleElement()
        .matches(plan -> plan.discountedReturn() == -cost(agent, 9));
  }

  @Test
  void aPlanWithAnAgentEndsWithItsEpisodeAndIsNoWorse() {
    for (Queue queue : List.of(new Queue(260), new CopyableQueue(260))) {
      Plan plan = planner(6).plan(queue, 7);
      assertThat(plan.actions()).hasSize(260);
      assertThat(cost(plan, 260)).isLessThanOrEqualTo(cost(agent, 260));
    }
  }

  @Test
  void withNoAgentAPlanStillPaysTheCostAtItsEnd() {
    assertThat(Planner.of(SearchBudget.simulations(4)).plan(new CopyableQueue(260), 7).actions())
        .hasSize(260);
  }

  @Test
  void keepingGoodFirstStepsFindsWhatIndependentDrawsWouldNot() {
    Queue queue = new Queue(12);
    queue.reset(7);
    List<Action> shortestFirst =
        queue.waiting.entrySet().stream()
            .sorted(Map.Entry.comparingByValue())
            .map(job -> Action.of("run", job.getKey()))
            .toList();
    Planner blind = Planner.of(SearchBudget.simulations(1500));
    List<ScoredPlan> found = blind.best(2, () -> new Queue(12), 7);

    assertThat(-found.get(0).discountedReturn())
        .isLessThan(1.06 * cost(new Plan(shortestFirst), 12));
    assertThat(blind.best(2, () -> new Queue(12), 7)).isEqualTo(found);
  }
}
