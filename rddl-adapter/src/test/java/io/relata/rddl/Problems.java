package io.relata.rddl;

import io.relata.compiler.internal.derive.Derivative;
import io.relata.compiler.shared.InstanceRules;
import io.relata.model.Dynamics;
import java.util.List;

/** Builds small problems from pieces of text. */
public final class Problems {
  static final String DOMAIN =
      """
      domain test {
        types { thing : object; colour : {@red, @green, @blue}; };
        pvariables {
          W(thing) : { non-fluent, real, default = 0.0 };
          LINK(thing, thing) : { non-fluent, bool, default = false };
          NEXT(thing) : { non-fluent, thing };
          M(thing, thing) : { non-fluent, real, default = 0.0 };
          on(thing) : { state-fluent, bool, default = false };
          paint(thing) : { state-fluent, colour, default = @green };
          n : { state-fluent, int, default = 7 };
          flip(thing) : { action-fluent, bool, default = false };
          //DECLARATIONS
        };
        cpfs {
          on'(?t) = on(?t) ~= flip(?t);
          paint'(?t) = paint(?t);
          n' = n + 1;
          //CPFS
        };
        reward = REWARD;
        //SECTIONS
      }
      """;

  static final String INSTANCE =
      """
      non-fluents nf {
        domain = test;
        objects { thing : {a, b, c}; };
        non-fluents {
          W(a) = 1.5; W(b) = -2.0; W(c) = 4.0;
          LINK(a, b); LINK(b, c);
          NEXT(a) = b; NEXT(b) = c; NEXT(c) = a;
          M(a, a) = 4.0; M(a, b) = 2.0; M(b, a) = 2.0; M(b, b) = 5.0; M(c, c) = 1.0;
        };
      }
      instance one {
        domain = test;
        non-fluents = nf;
        init-state { on(b); paint(a) = @red; };
        max-nondef-actions = 2;
        horizon = 5;
        discount = 1.0;
      }
      """;

  private Problems() {}

  public static RddlInstance load(String domain, String instance) {
    return RddlDomain.parse("domain.rddl", domain).parseInstance("instance.rddl", instance);
  }

  /** Dynamics whose kernels are compiled from the start. */
  static Dynamics compiled(RddlInstance instance) {
    InstanceRules rules = instance.internals();
    return new Derivative(rules.instance(), rules.rules(), instance.groundedModel(), List.of(), 0)
        .newDynamics();
  }

  static RddlInstance withReward(String reward) {
    return load(DOMAIN.replace("REWARD", reward), INSTANCE);
  }

  static RddlInstance with(String declarations, String cpfs, String sections) {
    return load(
        DOMAIN
            .replace("REWARD", "n")
            .replace("//DECLARATIONS", declarations)
            .replace("//CPFS", cpfs)
            .replace("//SECTIONS", sections),
        INSTANCE);
  }
}
