package io.relata.analysis;

import com.google.common.collect.ImmutableList;
import io.relata.analysis.internal.exact.BeliefFilter;
import io.relata.compiler.shared.ir.Fluent;
import io.relata.compiler.shared.ir.Layout;
import io.relata.compiler.shared.ir.Type;
import io.relata.compiler.shared.text.Limits;
import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.Environment;
import io.relata.model.Grounding;
import io.relata.model.Observation;
import io.relata.model.State;
import io.relata.model.Step;
import io.relata.model.Value;
import io.relata.rddl.RddlInstance;
import io.relata.wrappers.Wrapper;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Filters the hidden state of a small POMDP exactly, and shows it to the agent beside the
 * observations.
 *
 * <p>For a boolean state fluent {@code P}, {@code P@belief} is its probability. For an enum or
 * object it has the value as one more argument, and for an integer it is the mean. Rewards are no
 * evidence, since the agent does not see them.
 */
public final class Beliefs {
  private static final String SUFFIX = "@belief";

  private final RddlInstance instance;
  private final Layout layout;
  private final List<Fluent> hidden;
  private final BaseGroundedModel grounded;
  private final BeliefFilter filter;

  private Beliefs(RddlInstance instance) {
    this.instance = instance;
    layout = instance.internals().instance().layout();
    hidden = instance.internals().instance().domain().fluents(Fluent.Kind.STATE);
    BaseModel source = instance.domain().model();
    // With beliefs nothing more need be remembered, so the model does not say that it is partially
    // observed.
    BaseModel.Builder model = BaseModel.builder();
    for (String type : source.types()) {
      if (source.enumValues(type).isEmpty()) {
        model.type(type);
      } else {
        model.enumType(type, source.enumValues(type).toArray(String[]::new));
      }
    }
    source.predicates().forEach(model::predicate);
    hidden.forEach(
        fluent ->
            model.real(
                fluent.name() + SUFFIX,
                Stream.concat(
                        fluent.parameters().stream(),
                        Stream.of(fluent.range()).filter(Type::isSymbolic))
                    .map(Type::name)
                    .toArray(String[]::new)));
    grounded =
        instance
            .groundedModel()
            .withModel(model.build(), State.indexed(instance.groundedModel().constants()));
    filter = new BeliefFilter(instance.internals());
  }

  /**
   * Prepares an instance. Its transitions are worked out as episodes need them, and all its
   * environments share them.
   *
   * @throws BadInputException if it is no POMDP, or is continuous. One that proves too large is
   *     refused when it does
   */
  public static Beliefs of(RddlInstance instance) {
    if (!instance.domain().isPartiallyObserved()) {
      throw new BadInputException(
          "instance " + instance.name() + " hides nothing, so there are no beliefs to add");
    }
    return Limits.withDeepStack(() -> new Beliefs(instance));
  }

  /** The instance's model with the beliefs' predicates. */
  public BaseModel model() {
    return grounded.model();
  }

  public Environment newEnvironment() {
    return new Wrapper(instance.newEnvironment()) {
      private BeliefFilter.Belief belief = filter.initial();

      @Override
      public Observation reset(long seed) {
        belief = filter.initial();
        return show(super.reset(seed), belief);
      }

      @Override
      public Step step(Action action) {
        Step step = super.step(action);
        if (!step.isLast()) {
          belief = filter.after(belief, action, step.observation().facts());
        }
        return step.withObservation(show(step.observation(), belief));
      }
    };
  }

  private Observation show(Observation observation, BeliefFilter.Belief belief) {
    Map<Grounding, Value> facts = new LinkedHashMap<>(observation.facts());
    for (Fluent fluent : hidden) {
      for (int index = 0; index < layout.count(fluent); index++) {
        List<String> arguments = layout.grounding(fluent, index).arguments();
        double[] marginal = belief.marginals()[layout.offset(fluent, false) + index];
        for (int value = 0; value < marginal.length; value++) {
          facts.put(
              new Grounding(
                  fluent.name() + SUFFIX,
                  !fluent.range().isSymbolic()
                      ? arguments
                      : ImmutableList.<String>builder()
                          .addAll(arguments)
                          .add(layout.members(fluent.range()).get(value))
                          .build()),
              Value.of(marginal[value]));
        }
      }
    }
    return observation.withFacts(grounded, State.of(facts));
  }
}
