package io.relata.classical.internal.induction;

import io.relata.classical.internal.rules.Lexicon;
import io.relata.support.shared.Deadline;
import io.relata.wrappers.shared.Element;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;

/**
 * Builds a policy layer by layer. Each time it adds the one that closes the most gaps for its cost,
 * of those that enter no dead end and leave every state of every small problem a way to the goal.
 */
public final class RuleLearner {
  private static final int MOST_LAYERS = 14;
  private static final int SAMPLES_IN_VAIN = 3;
  private static final int GUARDED_TRIES = 3;
  private static final int GUARD_ROUNDS = 3;

  private final Lexicon lexicon;
  private final SplittableRandom random;
  private final double thrift;
  private final int firstDearest;
  private final double whim;
  private final List<RuleLayer> layers = new ArrayList<>();
  private List<Coverage> problems;

  private record Trial(RuleLayer layer, List<Coverage> problems, double worth) {
    boolean isSafe() {
      return problems.stream().allMatch(problem -> problem.deadly().isEmpty());
    }
  }

  /**
   * The seed also varies what a gap and a complex feature are taken to cost, and how much chance
   * has a say.
   */
  public RuleLearner(List<StateGraph> graphs, long seed) {
    lexicon = new Lexicon(graphs.get(0).task.domain());
    random = new SplittableRandom(seed);
    thrift = random.nextDouble(0.7, 0.95);
    firstDearest = random.nextInt(5, 9);
    whim = random.nextDouble(0.4);
    double gapPrice = random.nextDouble(1, 4);
    problems =
        graphs.stream()
            .sorted(Comparator.comparingInt(StateGraph::edges))
            .map(graph -> new Coverage(graph, BitParallelEvaluator.of(lexicon, graph), gapPrice))
            .toList();
  }

  /** The policy after each new layer. Those with gaps are sketches. */
  public List<LayeredPolicy> learn(LayeredPolicy start, Deadline deadline) {
    for (RuleLayer layer : start.layers) {
      trial(layer, deadline).filter(Trial::isSafe).ifPresent(this::take);
    }
    List<LayeredPolicy> stages =
        new ArrayList<>(layers.isEmpty() ? List.of() : List.of(new LayeredPolicy(layers)));
    for (int inVain = 0;
        inVain < SAMPLES_IN_VAIN
            && layers.size() < MOST_LAYERS
            && hasGaps()
            && !deadline.isOver(); ) {
      Optional<Trial> next = nextLayer(Math.min(Pool.DEAREST, firstDearest + 2 * inVain), deadline);
      inVain = next.isPresent() ? 0 : inVain + 1;
      next.ifPresent(
          trial -> {
            take(trial);
            stages.add(new LayeredPolicy(layers));
          });
    }
    return stages;
  }

  private void take(Trial trial) {
    layers.add(trial.layer());
    problems = trial.problems();
  }

  private boolean hasGaps() {
    return problems.stream().anyMatch(problem -> problem.gaps().length > 0);
  }

  private Optional<Trial> nextLayer(int dearest, Deadline deadline) {
    List<Element> inUse = layers.stream().map(layer -> layer.aim().feature()).toList();
    Shortlist<Trial> safe = new Shortlist<>(1);
    Shortlist<Trial> unsafe = new Shortlist<>(GUARDED_TRIES);
    for (RuleLayer layer :
        CandidateFeatures.propose(lexicon, problems, inUse, dearest, random, deadline)) {
      trial(layer, deadline)
          .ifPresent(trial -> (trial.isSafe() ? safe : unsafe).offer(trial.worth(), () -> trial));
    }
    for (Trial bare : unsafe.items().toList()) {
      // A guard costs at least 1, and can only refuse more.
      if (safe.items().allMatch(best -> best.worth() < thrift * bare.worth())) {
        guarded(bare, inUse, deadline).ifPresent(trial -> safe.offer(trial.worth(), () -> trial));
      }
    }
    return safe.items().findFirst();
  }

  private Optional<Trial> guarded(Trial bare, List<Element> inUse, Deadline deadline) {
    GuardLearner guards = new GuardLearner(lexicon, inUse, problems, bare.problems(), random);
    Optional<Trial> last = Optional.of(bare);
    for (int round = 0; round < GUARD_ROUNDS && last.isPresent() && !last.get().isSafe(); round++) {
      last =
          guards
              .guard(bare.layer(), last.get().problems(), deadline)
              .flatMap(layer -> trial(layer, deadline));
    }
    return last.filter(Trial::isSafe);
  }

  /** Absent if the layer loses a state, or gains nothing. */
  private Optional<Trial> trial(RuleLayer layer, Deadline deadline) {
    List<Coverage> after = new ArrayList<>();
    double gain = 0;
    for (Coverage before : problems) {
      Coverage next = before.with(layer);
      if (Double.isInfinite(next.loss()) || deadline.isOver()) {
        return Optional.empty();
      }
      after.add(next);
      gain += (before.loss() - next.loss()) * Math.log(before.graph.size());
    }
    return gain > 1e-9
        ? Optional.of(
            new Trial(
                layer,
                after,
                gain * Math.pow(thrift, layer.cost()) * Math.exp(whim * random.nextGaussian())))
        : Optional.empty();
  }
}
