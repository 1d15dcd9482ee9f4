package io.relata.rddl;

import io.relata.model.BaseGroundedModel;
import io.relata.model.Environment;
import io.relata.rddl.internal.ir.Fluent;
import io.relata.rddl.internal.ir.Instance;
import io.relata.rddl.internal.run.Bridge;
import io.relata.rddl.internal.run.Interpreter;
import io.relata.rddl.internal.run.Program;
import java.util.List;
import java.util.OptionalInt;

/** One instance of an {@link RddlDomain}. Immutable; its simulators share it across threads. */
public final class RddlInstance {
  private final RddlDomain domain;
  private final Instance instance;
  private final List<String> warnings;
  private final Program program;
  private final Bridge bridge;

  RddlInstance(RddlDomain domain, Instance instance, List<String> warnings) {
    this.domain = domain;
    this.instance = instance;
    this.warnings = warnings;
    program = new Interpreter(instance, instance.rules());
    bridge = new Bridge(instance, domain.model());
  }

  public RddlDomain domain() {
    return domain;
  }

  public String name() {
    return instance.terms().name();
  }

  /** The objects and the constant facts. */
  public BaseGroundedModel groundedModel() {
    return bridge.grounded();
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

  /** A new environment for agents, with constraints enforced. */
  public Environment newEnvironment() {
    return new RddlEnvironment(this);
  }

  /** A new simulator, at the start of the episode with seed 0. */
  public RddlSimulator newSimulator(Constraints constraints) {
    return new RddlSimulator(this, constraints);
  }

  Instance checked() {
    return instance;
  }

  Program program() {
    return program;
  }

  Bridge bridge() {
    return bridge;
  }

  private static OptionalInt limited(int value) {
    return value == Instance.UNLIMITED ? OptionalInt.empty() : OptionalInt.of(value);
  }
}
