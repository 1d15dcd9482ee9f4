package io.relata.compiler.internal.derive;

import com.google.common.base.Suppliers;
import io.relata.compiler.shared.ir.Fluent;
import io.relata.compiler.shared.ir.Formula;
import io.relata.compiler.shared.ir.Instance;
import io.relata.compiler.shared.ir.Rules;
import io.relata.compiler.shared.text.Limits;
import io.relata.constraints.shared.Threshold;
import io.relata.model.BaseGroundedModel;
import io.relata.model.Dynamics;
import io.relata.model.Grounding;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * An instance's step on a tape, and the kernels that are made from it, each when it is first asked
 * for. Its {@link Dynamics} share it across threads.
 */
public final class Derivative {
  final Instance instance;
  final List<Grounding> states;
  final List<Grounding> actions;
  final ActionBox box;
  final List<ReparameterisedDraws.Noise> noises;
  final List<String> gaps;
  final Kernel step;
  final Kernel ending;
  final @Nullable Kernel violations;
  final Supplier<Kernel> gradients;
  final Supplier<Kernel> relaxedGradients;
  final Supplier<Kernel> relaxedReward;
  private final Tape tape = new Tape();
  private final int interpretedRuns;
  private final int reward;
  private final int[] next;

  /**
   * It recurses as deep as the rules are nested.
   *
   * @param fixed the constraints that hold in every state
   * @param interpretedRuns how many runs of kernels by one {@link Dynamics} make it compile them
   * @throws io.relata.model.BadInputException naming the rule at which the step gets too large
   */
  public Derivative(
      Instance instance,
      Rules rules,
      BaseGroundedModel grounded,
      List<Threshold> fixed,
      int interpretedRuns) {
    this.instance = instance;
    this.interpretedRuns = interpretedRuns;
    ReparameterisedDraws draws = new ReparameterisedDraws(tape);
    Tracer tracer = new Tracer(instance, tape, draws);
    tracer.read(Fluent.Kind.STATE, Port.STATE);
    tracer.read(Fluent.Kind.ACTION, Port.ACTION);
    states = groundings(Fluent.Kind.STATE);
    actions = groundings(Fluent.Kind.ACTION);
    box = ActionBox.of(grounded, actions, fixed);

    Violations broken = new Violations(tape, box);
    rules.preconditions().forEach(condition -> broken.require(tracer.trace(condition)));
    int ends = Tape.ZERO;
    for (Formula termination : rules.terminations()) {
      ends = tape.or(ends, tracer.trace(termination));
    }
    for (Formula invariant : rules.invariants()) {
      ends = tape.or(ends, tape.apply(Op.NOT, tracer.trace(invariant)));
    }
    rules.cpfs().forEach(tracer::assign);
    reward = tracer.trace(rules.reward());
    next =
        IntStream.range(0, states.size())
            .map(i -> tracer.cell(instance.layout().nextState() + i))
            .toArray();
    noises = draws.noises();
    gaps = tracer.gaps();
    int[] comparisons =
        IntStream.range(0, tape.size())
            .filter(node -> tape.node(node).op().compares() && tape.isLive(node, true))
            .toArray();

    step =
        compile(
            reward,
            IntStream.range(0, next.length)
                .mapToObj(i -> new Kernel.Output(Port.NEXT, i, next[i]))
                .toList());
    ending = compile(ends, List.of());
    violations = broken.total() == Tape.ZERO ? null : withGradientsByAction(broken.total());
    Supplier<Relaxation> softener =
        Suppliers.memoize(() -> new Relaxation(tape, Scales.of(this, tape, comparisons)));
    gradients = lazily(() -> differentiate(null));
    relaxedGradients = lazily(() -> differentiate(softener.get()));
    relaxedReward = lazily(() -> compile(softener.get().value(reward), List.of()));
  }

  public Dynamics newDynamics() {
    return newRuleDynamics();
  }

  RuleDynamics newRuleDynamics() {
    return new RuleDynamics(this, new Scratch(instance, tape.functions()));
  }

  private List<Grounding> groundings(Fluent.Kind kind) {
    return instance.domain().fluents(kind).stream()
        .flatMap(
            fluent ->
                LongStream.range(0, instance.layout().count(fluent))
                    .mapToObj(index -> instance.layout().grounding(fluent, index)))
        .toList();
  }

  private Supplier<Kernel> lazily(Supplier<Kernel> growsTheTape) {
    return Suppliers.memoize(
        () -> {
          synchronized (tape) {
            return Limits.withDeepStack(growsTheTape);
          }
        });
  }

  private Kernel compile(int result, List<Kernel.Output> others) {
    List<Kernel.Output> outputs = new ArrayList<>(others);
    outputs.add(new Kernel.Output(Port.NUMBERS, Port.RESULT, result));
    return new Kernel(tape, outputs, interpretedRuns);
  }

  private Kernel withGradientsByAction(int result) {
    Adjoints adjoints = new Adjoints(tape, null);
    adjoints.add(result, Tape.ONE);
    adjoints.sweep();
    return compile(result, adjoints.outputs(Port.ACTION, Port.BY_ACTION, actions.size()));
  }

  private Kernel differentiate(@Nullable Relaxation softener) {
    Adjoints adjoints = new Adjoints(tape, softener);
    adjoints.add(reward, tape.load(Port.NUMBERS, Port.BY_REWARD));
    for (int i = 0; i < next.length; i++) {
      adjoints.add(next[i], tape.load(Port.NEXT, i));
    }
    adjoints.sweep();
    List<Kernel.Output> outputs =
        new ArrayList<>(adjoints.outputs(Port.STATE, Port.BY_STATE, next.length));
    outputs.addAll(adjoints.outputs(Port.ACTION, Port.BY_ACTION, actions.size()));
    return new Kernel(tape, outputs, interpretedRuns);
  }
}
