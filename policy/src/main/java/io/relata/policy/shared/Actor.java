package io.relata.policy.shared;

import com.google.common.collect.Lists;
import io.relata.constraints.shared.Masks;
import io.relata.constraints.shared.NoLegalActionException;
import io.relata.model.BadInputException;
import io.relata.model.Observation;
import io.relata.policy.internal.ActionHead;
import io.relata.policy.internal.NetworkBlocks;
import io.relata.policy.shared.choice.ActionDistribution;
import io.relata.policy.shared.choice.Outputs;
import io.relata.policy.shared.experience.ActorOutput;
import io.relata.policy.shared.experience.Input;
import io.relata.policy.shared.experience.Memory;
import io.relata.policy.shared.experience.Request;
import io.relata.policy.shared.experience.StateDraws;
import io.relata.wrappers.Derivation;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Draws actions with a network. */
public final class Actor {
  private final ActorCritic owner;

  public Actor(ActorCritic owner) {
    this.owner = owner;
  }

  /** Decides in several states, with one pass of the layers for each. */
  public List<ActorOutput> decide(List<Request> requests) {
    List<Pending> all = new ArrayList<>(requests.size());
    for (Request request : requests) {
      all.add(pending(request, owner.input(request.observation(), request.memory())));
    }
    List<ActorOutput> outcomes = new ArrayList<>(all.size());
    List<List<Pending>> parts =
        owner.passes(
            all, pending -> pending.input().size() + pending.distribution().options().count());
    owner
        .weights()
        .forEachPass(
            owner.backend(),
            parts.size(),
            null,
            (store, index) -> {
              List<Pending> part = parts.get(index);
              NetworkBlocks.Pass pass =
                  owner.forward(Lists.transform(part, Pending::input), null, store);
              outcomes.addAll(decide(part, pass, firstOutputs(part, pass)));
            });
    return outcomes;
  }

  /** Decides in one state again and again, on one pass, until the visitor returns false. */
  public void decideRepeatedly(Request request, java.util.function.Predicate<ActorOutput> visitor) {
    Input input = owner.input(request.observation(), request.memory());
    owner
        .weights()
        .forEachPass(
            owner.backend(),
            1,
            null,
            (store, index) -> {
              NetworkBlocks.Pass pass = owner.forward(List.of(input), null, store);
              float[] outputs = firstOutputs(List.of(pending(request, input)), pass);
              boolean again = true;
              while (again) {
                again =
                    visitor.test(decide(List.of(pending(request, input)), pass, outputs).get(0));
              }
            });
  }

  /** Whether a step needs no pass: there is nothing to choose in it, and nothing to remember. */
  public boolean canSkip(Observation observation) {
    return !owner.isRecurrent()
        && owner.pipeline().derivation() != Derivation.PLAIN
        && masks(observation).leavesOnlyTheNoop();
  }

  private Masks masks(Observation given) {
    Observation observation = owner.known(given);
    return owner.pipeline().derivation() == Derivation.PLAIN
        ? observation.legality().masks(observation.instance())
        : observation.legality().usefulMasks(observation.instance());
  }

  private record Pending(Request request, Input input, ActionDistribution distribution) {}

  private Pending pending(Request request, Input input) {
    Masks masks = masks(request.observation());
    ActionDistribution distribution =
        ActionDistribution.of(
            owner.ordering(masks.candidates()),
            owner.layout(),
            input.graph(),
            masks,
            request.sampler(),
            owner.draws());
    if (request.target() != null) {
      distribution.aimAt(request.observation().instance().actionRows().changes(request.target()));
    }
    return new Pending(request, input, distribution);
  }

  private static float[] firstOutputs(List<Pending> part, NetworkBlocks.Pass pass) {
    return pass.actor()
        .apply(
            ActionHead.Span.whole(
                Lists.transform(part, pending -> pending.distribution().options())))
        .toFloatArray();
  }

  private List<ActorOutput> decide(List<Pending> part, NetworkBlocks.Pass pass, float[] outputs) {
    double[] values = owner.values(pass);
    List<@Nullable Memory> memories = owner.network().memories(pass);
    List<ActorOutput> outcomes = new ArrayList<>(part.size());
    int start = 0;
    for (Pending pending : part) {
      int graph = outcomes.size();
      Outputs own = new Outputs(outputs, start);
      start += pending.distribution().options().count() * owner.layout().columns();
      try {
        ActionDistribution.Result result =
            pending
                .distribution()
                .choose(
                    own,
                    (options, first) ->
                        pass.actor()
                            .apply(List.of(new ActionHead.Span(graph, options, first)))
                            .toFloatArray(),
                    values[graph],
                    pending.request().random());
        outcomes.add(
            new ActorOutput(
                pending.request().observation().instance().actionRows().action(result.values()),
                new StateDraws(pending.input(), result.trace()),
                result.scores(),
                result.usedFallback(),
                memories.get(graph)));
      } catch (NoLegalActionException e) {
        Observation stuck = pending.request().observation();
        throw new BadInputException(e.in(stuck.toString(), stuck.legality().explanation()), e);
      }
    }
    return outcomes;
  }
}
