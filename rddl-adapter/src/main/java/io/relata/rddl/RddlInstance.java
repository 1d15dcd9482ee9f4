package io.relata.rddl;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Suppliers;
import io.relata.compiler.shared.InstanceRules;
import io.relata.compiler.shared.ir.Fluent;
import io.relata.compiler.shared.ir.Instance;
import io.relata.compiler.shared.text.Limits;
import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.BaseGroundedModel;
import io.relata.model.DifferentiableEnvironment;
import io.relata.model.Environment;
import io.relata.model.FactTable;
import io.relata.model.Grounding;
import io.relata.model.Observation;
import io.relata.model.Predicate;
import io.relata.model.State;
import io.relata.model.Value;
import io.relata.rddl.internal.Legalities;
import io.relata.support.shared.Settings;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.DoubleConsumer;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import org.jgrapht.Graph;
import org.jgrapht.graph.DefaultEdge;

/** One instance of an {@link RddlDomain}. Immutable; its simulators share it across threads. */
public final class RddlInstance {
  private final RddlDomain domain;
  private final Instance instance;
  private final List<String> warnings;
  private final RddlText text;
  private final InstanceRules rules;
  private final Supplier<State> constants =
      Suppliers.memoize(() -> State.indexed(groundedModel().constants()));

  private final Supplier<Legalities> legalities =
      Suppliers.memoize(() -> new Legalities(internals()));

  RddlInstance(RddlDomain domain, Instance instance, List<String> warnings, RddlText text) {
    this.text = text;
    this.domain = domain;
    this.instance = instance;
    this.warnings = warnings;
    rules = new InstanceRules(instance, domain.model());
  }

  public RddlDomain domain() {
    return domain;
  }

  Legalities legalities() {
    return legalities.get();
  }

  public String name() {
    return instance.terms().name();
  }

  /** The objects and the constant facts. */
  public BaseGroundedModel groundedModel() {
    return rules.bridge().grounded();
  }

  /**
   * Every ground non-fluent, with those that are false or at their defaults. An agent sees fewer.
   *
   * @throws BadInputException if there are over 2,000,000
   */
  public Map<Grounding, Value> constants() {
    return rules.bridge().allConstants();
  }

  /** The number of steps in an episode; empty for {@code pos-inf}. */
  public OptionalInt horizon() {
    return limited(instance.terms().horizon());
  }

  public double discount() {
    return instance.terms().discount();
  }

  /** How many ground actions may differ from their defaults in one step; empty for no limit. */
  public OptionalInt maxNondefActions() {
    return limited(instance.terms().maxNondefActions());
  }

  public int groundStateFluents() {
    return instance.layout().region(Fluent.Kind.STATE).length();
  }

  public int groundActionFluents() {
    return instance.layout().region(Fluent.Kind.ACTION).length();
  }

  /** What is odd about the instance's text, but not wrong. */
  public List<String> warnings() {
    return warnings;
  }

  /**
   * A new environment for agents, with constraints enforced. That of an MDP is a {@link
   * DifferentiableEnvironment}.
   */
  public Environment newEnvironment() {
    return domain.isPartiallyObserved()
        ? new RddlEnvironment(this)
        : new RddlEnvironment.FullyObserved(this);
  }

  /** The text that this was loaded from. */
  public RddlText text() {
    return text;
  }

  /**
   * What an agent would observe, given the facts that it sees after some steps. A boolean that is
   * left out is false, and any other state fluent has its default.
   *
   * @throws BadInputException if a fact does not fit, or the step is not before the horizon
   */
  public Observation observe(State facts, int step) {
    return observe(facts, step, newEnvironment());
  }

  /**
   * The same, which also moves one of this instance's environments there, for a planner to copy.
   */
  public Observation observe(State facts, int step, Environment environment) {
    checkArgument(
        environment instanceof RddlEnvironment own && own.instance() == this,
        "the environment is not of this instance");
    Settings.checkBetween("step", step, 0, instance.terms().horizon() - 1);
    FactTable given = groundedModel().index(facts);
    IntPredicate isConstant =
        row ->
            domain.model().predicates().get(given.predicate(row)).role() == Predicate.Role.CONSTANT;
    State.indexed(given.filter(isConstant))
        .forEach(
            (grounding, value) -> {
              Value own = constants.get().getOrDefault(grounding, Value.FALSE);
              if (!own.equals(value)
                  && (value instanceof Value.Symbol || own.asDouble() != value.asDouble())) {
                throw new BadInputException(
                    grounding + " is a constant, and is not " + value + " in this instance");
              }
            });
    return ((RddlEnvironment) environment).observe(given.filter(isConstant.negate()), step);
  }

  /** A new simulator, at the start of the episode with seed 0. */
  public RddlSimulator newSimulator(Constraints constraints) {
    return new RddlSimulator(this, constraints);
  }

  /**
   * Takes some actions as {@link #newEnvironment} would after a reset with this seed, until they or
   * the episode end.
   *
   * @param rewards is given each step's
   * @return a simulator at the point that was reached, which shows a POMDP's hidden state too
   */
  public RddlSimulator replay(long seed, List<Action> actions, DoubleConsumer rewards) {
    RddlEnvironment environment = new RddlEnvironment(this);
    environment.reset(seed);
    for (int step = 0; step < actions.size() && !environment.simulator().isOver(); step++) {
      rewards.accept(environment.step(actions.get(step)).reward());
    }
    return environment.simulator();
  }

  /**
   * The ground dependency graph: an edge leads to each computed fluent, and to the reward, from
   * every fluent that it still reads once the constants are folded in. Each call builds it anew.
   *
   * @throws BadInputException if the ground formulas have more than 20,000,000 terms
   */
  public Graph<GroundFluent, DefaultEdge> dependencies() {
    return Limits.withDeepStack(() -> DependencyGraph.of(instance, rules.rules()));
  }

  /**
   * The typed rules, for Relata's own analyses.
   *
   * @hidden
   */
  public InstanceRules internals() {
    return rules;
  }

  private static OptionalInt limited(int value) {
    return value == Instance.UNLIMITED ? OptionalInt.empty() : OptionalInt.of(value);
  }
}
