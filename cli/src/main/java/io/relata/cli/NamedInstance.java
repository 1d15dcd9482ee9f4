package io.relata.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.relata.data.internal.JsonText;
import io.relata.model.Policy;
import io.relata.rddl.RddlInstance;
import io.relata.rl.Evaluation;
import io.relata.rl.Returns;

/** An instance under the name that the user gave it. */
record NamedInstance(String name, RddlInstance instance) {
  Returns evaluate(Policy policy, int episodes, long seed) {
    return Evaluation.run(policy, instance::newEnvironment, episodes, seed);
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
