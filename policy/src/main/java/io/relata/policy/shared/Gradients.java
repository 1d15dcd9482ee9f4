package io.relata.policy.shared;

import static java.util.Objects.requireNonNull;

import ai.djl.ndarray.NDArray;
import ai.djl.training.ParameterStore;
import com.google.common.collect.Lists;
import io.relata.policy.internal.ActionHead;
import io.relata.policy.internal.NetworkBlocks;
import io.relata.policy.internal.Passes;
import io.relata.policy.shared.choice.Options;
import io.relata.policy.shared.choice.Outputs;
import io.relata.policy.shared.experience.StateDraws;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;

/** Runs a network again on past decisions, forwards and backwards. */
public final class Gradients {
  private final ActorCritic owner;

  public Gradients(ActorCritic owner) {
    this.owner = owner;
  }

  /**
   * Gives the visitor, in order, each decision's outputs of the action head and its state's value.
   */
  public void score(List<StateDraws> experiences, ObjDoubleConsumer<Outputs> visitor) {
    List<List<StateDraws>> parts = owner.passes(experiences, StateDraws::size);
    owner
        .weights()
        .forEachPass(
            owner.backend(),
            parts.size(),
            null,
            (store, index) -> {
              List<Options> options =
                  Lists.transform(parts.get(index), experience -> experience.trace().options());
              NetworkBlocks.Pass pass =
                  owner.forward(Lists.transform(parts.get(index), StateDraws::input), null, store);
              float[] outputs = pass.actor().apply(ActionHead.Span.whole(options)).toFloatArray();
              double[] values = owner.values(pass);
              for (int i = 0, start = 0;
                  i < values.length;
                  start += options.get(i++).count() * owner.layout().columns()) {
                visitor.accept(new Outputs(outputs, start), values[i]);
              }
            });
  }

  /**
   * The gradient of a loss by the {@link ActorCritic#weights}. A sequence is consecutive steps of
   * one episode, through whose memory the gradient flows; the longest must come first.
   */
  public float[] of(List<List<StateDraws>> sequences, OutputLoss loss) {
    return of(sequences, loss, null);
  }

  /** The same for the sum of two losses. */
  public float[] of(
      List<List<StateDraws>> sequences, OutputLoss loss, @Nullable ObjectLoss ofObjects) {

    List<List<List<StateDraws>>> passes =
        owner.passes(sequences, sequence -> sequence.get(0).size());
    int[] firsts = new int[passes.size() + 1];
    for (int pass = 0; pass < passes.size(); pass++) {
      firsts[pass + 1] = firsts[pass] + passes.get(pass).size();
    }
    int[] shares = Passes.shares(passes.size());
    OrderedSum gradient = new OrderedSum(owner.weights().values().length, shares.length - 1);
    Workers.run(
        owner.backend().threads(),
        shares.length - 1,
        share -> {
          float[] sum = gradient.begin(share);
          owner
              .weights()
              .forEachPass(
                  owner.backend(),
                  shares[share + 1] - shares[share],
                  sum,
                  (store, index) -> {
                    int pass = shares[share] + index;
                    owner
                        .backend()
                        .differentiate(
                            () ->
                                surrogate(passes.get(pass), firsts[pass], store, loss, ofObjects));
                  });
          gradient.finish(share, sum);
        });
    return gradient.total();
  }

  /** A scalar with the loss's gradient: the outputs times the gradients that were found in Java. */
  private NDArray surrogate(
      List<List<StateDraws>> sequences,
      int first,
      ParameterStore store,
      OutputLoss loss,
      @Nullable ObjectLoss ofObjects) {
    NDArray total = null;
    NetworkBlocks.Pass pass = null;
    for (int step = 0; step < sequences.get(0).size(); step++) {
      List<StateDraws> now = new ArrayList<>(sequences.size());
      while (now.size() < sequences.size() && step < sequences.get(now.size()).size()) {
        now.add(sequences.get(now.size()).get(step));
      }
      pass = owner.forward(Lists.transform(now, StateDraws::input), pass, store);
      NDArray tensor =
          pass.actor()
              .apply(
                  ActionHead.Span.whole(
                      Lists.transform(now, experience -> experience.trace().options())));
      float[] outputs = tensor.toFloatArray();
      double[] values = owner.values(pass);
      float[] byOutput = new float[outputs.length];
      float[] byValue = new float[values.length];
      for (int i = 0, start = 0; i < now.size(); i++) {
        byValue[i] =
            (float)
                (owner.valueScale().deviation()
                    * loss.differentiate(
                        first + i,
                        step,
                        new Outputs(outputs, start),
                        values[i],
                        new Outputs(byOutput, start)));
        start += now.get(i).trace().options().count() * owner.layout().columns();
      }
      NDArray term = dot(tensor, byOutput).add(dot(pass.values(), byValue));
      if (ofObjects != null) {
        ObjectValues objects = new ObjectValues(owner, pass);
        for (int i = 0; i < now.size(); i++) {
          objects.addGradients(i, ofObjects.differentiate(first + i, step, objects.of(i)));
        }
        term = term.add(objects.surrogate());
      }
      total = total == null ? term : total.add(term);
    }
    return requireNonNull(total);
  }

  static NDArray dot(NDArray tensor, float[] factors) {
    return tensor.mul(tensor.getManager().create(factors, tensor.getShape())).sum();
  }
}
