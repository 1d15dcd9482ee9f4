package io.relata.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.BaseModel;
import io.relata.model.DifferentiableEnvironment;
import io.relata.model.Dynamics;
import io.relata.model.Grounding;
import io.relata.model.Observation;
import io.relata.model.Policy;
import io.relata.model.Range;
import io.relata.model.Step;
import io.relata.rddl.RddlDomain;
import io.relata.rddl.RddlInstance;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The dynamics of the corpus's MDPs, along an episode of random actions. */
class DerivativeTest {
  private static final int STEPS = 8;
  private static final double NUDGE = 1e-6;

  static Stream<Path> domains() throws IOException {
    return Corpus.files("domain.rddl").stream()
        .filter(file -> !RddlDomain.load(file).isPartiallyObserved());
  }

  @ParameterizedTest
  @MethodSource("domains")
  void theyRepeatTheSimulatorAndHaveTheGradientsOfTheirDifferences(Path file) {
    RddlInstance instance =
        RddlDomain.load(file)
            .instance(
                file.resolveSibling(
                    "instance" + Corpus.lowestInstance(file.getParent()) + ".rddl"));
    DifferentiableEnvironment environment = (DifferentiableEnvironment) instance.newEnvironment();
    Dynamics dynamics = environment.newDynamics();
    RandomGenerator random = new SplittableRandom(0);
    Observation observation = environment.reset(0);
    int kinks = 0;
    for (int t = 0; t < STEPS; t++) {
      double[] state = environment.state();
      Action chosen = Policy.random().act(observation, random);
      Map<Long, Double> changes = instance.groundedModel().actionRows().changes(chosen);
      double[] action =
          dynamics.actions().stream()
              .mapToLong(instance.groundedModel().actionRows()::row)
              .mapToDouble(
                  row ->
                      changes.getOrDefault(
                          row, instance.groundedModel().actionRows().space().defaultValue(row)))
              .toArray();
      double[] legal = action.clone();
      assertThat(dynamics.makeLegal(state, legal)).isTrue();
      assertThat(legal).isEqualTo(action);
      Step step;
      try {
        step = environment.step(chosen);
      } catch (BadInputException unsound) {
        assertThat(unsound).hasMessageContaining("Discrete");
        return;
      }
      double[] next = new double[state.length];
      assertThat(dynamics.step(state, action, environment.lastSeed(), next))
          .isEqualTo(step.reward());
      assertThat(next).containsExactly(environment.state(), within(0.0));
      observation = step.observation();
      assertThat(dynamics.isTerminal(next))
          .isEqualTo(
              step.isLast() && (!observation.isFinal() || step.status() == Step.Status.TRUNCATED));
      kinks += checkGradients(dynamics, instance.domain().model(), state, action, random) ? 0 : 1;
      if (step.isLast()) {
        break;
      }
    }
    assertThat(kinks).isLessThan(STEPS / 2);
  }

  /** Along a random direction of the reals. Returns false at a kink, where there is no gradient. */
  private static boolean checkGradients(
      Dynamics dynamics, BaseModel model, double[] state, double[] action, RandomGenerator random) {
    double[] ofState = direction(dynamics.states(), model, random);
    double[] ofAction = direction(dynamics.actions(), model, random);
    double[] byNext = direction(dynamics.states(), model, random);
    // Off the round numbers, which is where the kinks are.
    double[] from = moved(state, direction(dynamics.states(), model, random), 1e-3);
    double[] taken = moved(action, direction(dynamics.actions(), model, random), 1e-3);
    DoubleUnaryOperator total =
        length -> {
          double[] next = new double[state.length];
          return dynamics.step(
                  moved(from, ofState, length), moved(taken, ofAction, length), 1, next)
              + dot(next, byNext);
        };
    double middle = total.applyAsDouble(0);
    double above = (total.applyAsDouble(NUDGE) - middle) / NUDGE;
    double below = (middle - total.applyAsDouble(-NUDGE)) / NUDGE;
    double tolerance = 1e-3 * Math.abs(above) + 1e-8 * (1 + Math.abs(middle));
    if (!(Math.abs(above - below) <= tolerance)) {
      return false;
    }
    double[] byState = new double[state.length];
    double[] byAction = new double[action.length];
    dynamics.differentiate(from, taken, 1, 0, 1, byNext, byState, byAction);
    assertThat(dot(byState, ofState) + dot(byAction, ofAction))
        .isCloseTo((above + below) / 2, within(tolerance));
    return true;
  }

  private static double[] direction(
      List<Grounding> entries, BaseModel model, RandomGenerator random) {
    return entries.stream()
        .mapToDouble(
            entry ->
                model
                        .predicates()
                        .get(model.predicateIndex(entry.predicate()))
                        .range()
                        .equals(Range.REAL)
                    ? random.nextDouble()
                    : 0)
        .toArray();
  }

  private static double[] moved(double[] from, double[] direction, double length) {
    return IntStream.range(0, from.length)
        .mapToDouble(i -> from[i] + length * direction[i])
        .toArray();
  }

  private static double dot(double[] one, double[] other) {
    return IntStream.range(0, one.length).mapToDouble(i -> one[i] * other[i]).sum();
  }
}
