package io.relata.model;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.Collection;
import java.util.OptionalInt;

/** All that a {@link Policy} may know at one step. Immutable. */
public final class Observation {
  private static final int NO_HORIZON = -1;

  private final BaseGroundedModel instance;
  private final State facts;
  private final Legality legality;
  private final int stepsLeft;
  private final Action lastAction;

  private Observation(
      BaseGroundedModel instance,
      State facts,
      Legality legality,
      int stepsLeft,
      Action lastAction) {
    this.instance = instance;
    this.facts = facts;
    this.legality = legality;
    this.stepsLeft = stepsLeft;
    this.lastAction = lastAction;
  }

  /**
   * An observation with no horizon, in which any one well-typed action or the no-op is legal.
   *
   * @throws BadInputException naming the first fact that does not fit the instance
   */
  public static Observation of(BaseGroundedModel instance, State facts) {
    instance.index(facts);
    return new Observation(instance, facts, Legality.oneAtATime(), NO_HORIZON, Action.noop());
  }

  /** An observation of bare facts, constants included. Its objects are those that they mention. */
  public static Observation of(BaseModel model, State facts) {
    return of(BaseGroundedModel.builder(model).objectsIn(facts).build(), facts);
  }

  public Observation withLegality(Legality newLegality) {
    return new Observation(instance, facts, newLegality, stepsLeft, lastAction);
  }

  /**
   * The same, where no other ground action may leave its default. What was illegal stays so, and
   * the no-op stays legal: {@link #withOneOf} forbids it.
   *
   * @throws BadInputException if one is no ground action of the instance
   */
  public Observation withOnlyLegal(Collection<Grounding> actions) {
    Action all = Action.indexed(instance.groundActions());
    Facts.Builder<Action> named = Action.builder();
    actions.forEach(action -> named.set(action, all.getOrDefault(action, Value.TRUE)));
    Action legal = named.build();
    instance.index(legal);
    return withLegality(
        legality.require(
            all.entrySet().stream()
                .filter(action -> !legal.containsKey(action.getKey()))
                .map(action -> Constraint.is(action.getKey(), action.getValue()))
                .toList()));
  }

  /**
   * The same, where exactly one of these boolean actions must be taken. What was illegal stays so.
   * The other ground actions cost nothing, however many they are.
   *
   * @throws BadInputException if one is no boolean action of the instance that is false by default
   */
  public Observation withOneOf(Collection<Grounding> actions) {
    long[] rows = actions.stream().mapToLong(this::rowToTake).sorted().distinct().toArray();
    return withLegality(legality.exactlyOneOf(rows, instance.actions()));
  }

  private long rowToTake(Grounding action) {
    BaseModel model = instance.model();
    if (!Value.FALSE.equals(model.predicates().get(model.predicateIndex(action)).defaultValue())) {
      throw new BadInputException(
          action + ": withOneOf takes boolean actions that are false by default");
    }
    return instance.actions().row(action);
  }

  /**
   * Other facts in place of these, of an instance with the same objects and actions. What is legal
   * stays.
   */
  public Observation withFacts(BaseGroundedModel newInstance, State newFacts) {
    newInstance.index(newFacts);
    return new Observation(newInstance, newFacts, legality, stepsLeft, lastAction);
  }

  /** Sets the steps until the horizon. At 0 the episode is over. */
  public Observation withStepsLeft(int steps) {
    checkArgument(steps >= 0, "the steps left must not be negative, but are %s", steps);
    return new Observation(instance, facts, legality, steps, lastAction);
  }

  /** Sets the action that led here. Training and evaluation do so themselves. */
  public Observation withLastAction(Action action) {
    return new Observation(instance, facts, legality, stepsLeft, action);
  }

  /** The objects and constants. */
  public BaseGroundedModel instance() {
    return instance;
  }

  public State facts() {
    return facts;
  }

  public Legality legality() {
    return legality;
  }

  /** Whether an action is legal here. One that is not well-typed is refused by name. */
  public boolean allows(Action action) {
    return legality.allows(instance, action);
  }

  /** The steps until the horizon, if there is one. */
  public OptionalInt stepsLeft() {
    return stepsLeft == NO_HORIZON ? OptionalInt.empty() : OptionalInt.of(stepsLeft);
  }

  /** Whether no step is left. */
  public boolean isFinal() {
    return stepsLeft == 0;
  }

  /** The action that led here; the no-op at an episode's start. */
  public Action lastAction() {
    return lastAction;
  }

  @Override
  public String toString() {
    return facts.toString();
  }
}
