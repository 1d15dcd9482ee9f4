package io.relata.wrappers;

import io.relata.model.Action;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.Environment;
import io.relata.model.Grounding;
import io.relata.model.Observation;
import io.relata.model.Predicate;
import io.relata.model.State;
import io.relata.model.Step;
import io.relata.model.Value;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Rewrites each observation's facts from earlier ones. Facts about vanished objects are left out.
 */
abstract class History extends Wrapper {
  private @Nullable BaseGroundedModel inner;
  private @Nullable BaseGroundedModel outer;

  History(Environment environment) {
    super(environment);
  }

  /** The new predicates that a state predicate gives rise to. */
  abstract List<Predicate> derived(Predicate predicate);

  abstract void forget();

  /** The facts to show, given those that were just reported. */
  abstract Map<Grounding, Value> rewrite(Map<Grounding, Value> reported);

  @Override
  public final Observation reset(long seed) {
    forget();
    return observe(super.reset(seed));
  }

  @Override
  public final Step step(Action action) {
    Step step = super.step(action);
    return step.withObservation(observe(step.observation()));
  }

  static Grounding suffixed(Grounding fact, String suffix) {
    return new Grounding(fact.predicate() + suffix, fact.arguments());
  }

  private Observation observe(Observation observation) {
    BaseGroundedModel instance = extended(observation.instance());
    BaseModel model = instance.model();
    Map<Grounding, Value> facts = new LinkedHashMap<>();
    Map<Grounding, Value> reported = new LinkedHashMap<>();
    observation
        .facts()
        .forEach(
            (fact, value) ->
                (model.predicates().get(model.predicateIndex(fact.predicate())).role()
                            == Predicate.Role.STATE
                        ? reported
                        : facts)
                    .put(fact, value));
    rewrite(reported)
        .forEach(
            (fact, value) -> {
              if (fact.arguments().stream().allMatch(name -> instance.objectIndex(name) >= 0)
                  && !(value instanceof Value.Symbol symbol
                      && instance.objectIndex(symbol.name()) < 0)) {
                facts.put(fact, value);
              }
            });
    Observation shown =
        Observation.of(instance, State.of(facts))
            .withLegality(observation.legality())
            .withLastAction(observation.lastAction());
    return observation.stepsLeft().isPresent()
        ? shown.withStepsLeft(observation.stepsLeft().getAsInt())
        : shown;
  }

  private BaseGroundedModel extended(BaseGroundedModel instance) {
    if (outer == null || inner != instance) {
      BaseModel model = instance.model();
      BaseGroundedModel.Builder builder =
          BaseGroundedModel.builder(outer == null ? extended(model) : outer.model());
      model.types().stream()
          .filter(type -> model.enumValues(type).isEmpty())
          .forEach(type -> builder.objects(type, instance.objects(type)));
      inner = instance;
      outer = builder.constants(State.indexed(instance.constants())).build();
    }
    return outer;
  }

  private BaseModel extended(BaseModel model) {
    BaseModel.Builder builder = model.toBuilder();
    model.predicates().stream()
        .filter(predicate -> predicate.role() == Predicate.Role.STATE)
        .flatMap(predicate -> derived(predicate).stream())
        .forEach(builder::predicate);
    return builder.build();
  }
}
