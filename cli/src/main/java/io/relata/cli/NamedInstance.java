package io.relata.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.relata.data.internal.JsonText;
import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.Environment;
import io.relata.model.Observation;
import io.relata.model.Policy;
import io.relata.model.Step;
import io.relata.rddl.RddlInstance;
import io.relata.rl.Evaluation;
import io.relata.rl.Returns;

/** An instance under the name that the user gave it. */
record NamedInstance(String name, RddlInstance instance) {
  Returns evaluate(Policy policy, int episodes, long seed) {
    return Evaluation.run(policy, instance::newEnvironment, episodes, seed);
  }

  /** Leaves it to the environment to say which constraint an illegal no-op breaks. */
  Returns evaluateNoop(int episodes, long seed) {
    return Evaluation.run(
        (observation, random) -> Action.noop(),
        () -> new Strict(instance.newEnvironment()),
        episodes,
        seed);
  }

  private record Strict(Environment inner) implements Environment {
    @Override
    public Observation reset(long seed) {
      return inner.reset(seed);
    }

    @Override
    public Step step(Action action) {
      Step step = inner.step(action);
      if (step.isFallback()) {
        throw new BadInputException("the no-op breaks a precondition on the hidden state");
      }
      return step;
    }
  }

  /** The contract's RESULT. */
  ObjectNode result(Returns returns) {
    return JsonText.object()
        .put("instance", name)
        .put("episodes", returns.episodes())
        .put("meanReturn", returns.mean())
        .put("standardError", returns.standardError());
  }
}
