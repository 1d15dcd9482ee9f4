package io.relata.rddl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.relata.model.Dynamics;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;

/** The derivative of a step's reward plus a weighted sum of its next state. */
record StepGradients(double[] byState, double[] byAction) {
  static StepGradients of(
      Dynamics dynamics, double[] state, double[] action, double softness, double[] byNext) {
    StepGradients gradients =
        new StepGradients(new double[state.length], new double[action.length]);
    dynamics.differentiate(
        state, action, 1, softness, 1, byNext, gradients.byState, gradients.byAction);
    return gradients;
  }

  void assertMatchesDifferences(
      Dynamics dynamics, double[] state, double[] action, double[] byNext, String what) {
    DoubleSupplier total =
        () -> {
          double[] next = new double[state.length];
          double reward = dynamics.step(state, action, 1, next);
          return reward
              + IntStream.range(0, next.length).mapToDouble(i -> byNext[i] * next[i]).sum();
        };
    for (int i = 0; i < state.length + action.length; i++) {
      double[] values = i < state.length ? state : action;
      int at = i < state.length ? i : i - state.length;
      double value = values[at];
      values[at] = value + 1e-6;
      double above = total.getAsDouble();
      values[at] = value - 1e-6;
      double difference = (above - total.getAsDouble()) / 2e-6;
      values[at] = value;
      assertThat((i < state.length ? byState : byAction)[at])
          .as(what)
          .isCloseTo(
              difference, within(1e-4 * (1 + Math.abs(difference)) + 1e-8 * Math.abs(above)));
    }
  }
}
