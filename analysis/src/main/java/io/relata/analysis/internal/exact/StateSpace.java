package io.relata.analysis.internal.exact;

import com.google.common.primitives.Doubles;
import com.google.common.primitives.Ints;
import io.relata.compiler.shared.text.Limits;
import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.Environment;
import io.relata.model.Observation;
import io.relata.model.Policy;
import io.relata.model.State;
import io.relata.model.Step;
import io.relata.rddl.RddlInstance;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** The states that an MDP can reach before its horizon, with each one's legal <em>moves</em>. */
public final class StateSpace {
  private static final int MOST_MOVES = 4_000_000;
  private static final int PROBES = 300;

  public final RddlInstance instance;
  public final ExactTransitions dynamics;
  final LegalActions actions;
  public final int horizon;

  private int[] firstMoves = new int[2];
  private int[] moveActions = new int[0];
  private int[] moveTargets = new int[0];
  private double[] moveRewards = new double[0];

  public StateSpace(RddlInstance instance) {
    this.instance = instance;
    if (instance.domain().isPartiallyObserved() || instance.horizon().isEmpty()) {
      throw new BadInputException(
          "instance "
              + instance.name()
              + (instance.horizon().isEmpty() ? " has no horizon" : " is partially observed")
              + ", and only an MDP with a horizon can be solved exactly");
    }
    horizon = instance.horizon().getAsInt();
    GroundRules.checkDiscrete(instance.internals().instance());
    probe();
    dynamics = new ExactTransitions(instance.internals());
    actions = new LegalActions(instance.internals(), dynamics);
    // Breadth first, so a state's number says how soon it can be reached.
    int state = 0;
    for (int depth = 0; state < dynamics.stateCount(); depth++) {
      for (int end = dynamics.stateCount(); state < end; state++) {
        firstMoves = Ints.ensureCapacity(firstMoves, state + 2, state);
        firstMoves[state + 1] = firstMoves[state];
        if (depth < horizon && !dynamics.isEnd(state)) {
          expand(state, depth);
        }
      }
    }
  }

  /**
   * Looks along random episodes for a step that is too large, which breadth first might take long
   * to come to.
   */
  private void probe() {
    ExactTransitions scout = new ExactTransitions(instance.internals());
    RandomGenerator random = new SplittableRandom(0);
    Environment environment = instance.newEnvironment();
    Observation observation = environment.reset(0);
    for (int steps = 0; steps < PROBES && !observation.isFinal(); steps++) {
      Action action = Policy.random().act(observation, random);
      instance
          .internals()
          .bridge()
          .writeObserved(instance.groundedModel().index(observation.facts()), scout.rules.cells);
      scout.choose(action);
      scout.move();
      Step step = environment.step(action);
      observation = step.isLast() ? environment.reset(steps + 1) : step.observation();
    }
  }

  private void expand(int state, int step) {
    dynamics.load(state);
    for (int action : actions.candidates()) {
      if (dynamics.choose(actions.action(action))) {
        int move = firstMoves[state + 1]++;
        ExactTransitions.Move found = dynamics.move();
        moveActions = Ints.ensureCapacity(moveActions, move + 1, move);
        moveTargets = Ints.ensureCapacity(moveTargets, move + 1, move);
        moveRewards = Doubles.ensureCapacity(moveRewards, move + 1, move);
        moveActions[move] = action;
        moveTargets[move] = found.next();
        moveRewards[move] = found.reward();
      }
    }
    if (firstMoves[state + 1] == firstMoves[state]) {
      throw new BadInputException(
          "no action is legal in the reachable state "
              + facts(state)
              + "\n"
              + observation(state, step).legality().explanation());
    }
    // The states that wait will have about as many moves as those so far.
    if ((double) firstMoves[state + 1] / (state + 1) * dynamics.stateCount() > MOST_MOVES) {
      throw dynamics.tooLarge(
          "with "
              + firstMoves[state + 1] / (state + 1)
              + " actions each they pass the limit of "
              + Limits.count(MOST_MOVES)
              + " pairs");
    }
  }

  public int size() {
    return dynamics.stateCount();
  }

  /** A state's first move. Its last is just before the next state's first. */
  public int firstMove(int state) {
    return firstMoves[state];
  }

  public IntStream moves(int state) {
    return IntStream.range(firstMoves[state], firstMoves[state + 1]);
  }

  public Action action(int move) {
    return actions.action(moveActions[move]);
  }

  /** The move of a legal action. */
  public int move(int state, Action action) {
    int number = actions.number(action);
    return moves(state)
        .filter(move -> moveActions[move] == number)
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "the action " + action + " is illegal in the state " + facts(state)));
  }

  public int target(int move) {
    return moveTargets[move];
  }

  public double reward(int move) {
    return moveRewards[move];
  }

  public synchronized State facts(int state) {
    dynamics.load(state);
    return instance.internals().bridge().observation(dynamics.rules.cells);
  }

  public Observation observation(int state, int step) {
    return instance.observe(facts(state), step);
  }
}
