package io.relata.test.fuzz;

import io.relata.model.Action;
import io.relata.rddl.Constraints;
import io.relata.rddl.RddlDomain;
import io.relata.rddl.RddlException;
import io.relata.rddl.RddlInstance;
import io.relata.rddl.RddlSimulator;
import java.nio.charset.StandardCharsets;
import java.util.regex.Pattern;

/** Jazzer's target: any text either loads and steps, or is refused as bad input with its place. */
public final class RddlFuzzer {
  private static final Pattern LOCATED = Pattern.compile("fuzz\\.rddl:\\d+:\\d+: ");

  private RddlFuzzer() {}

  public static void fuzzerTestOneInput(byte[] text) {
    try {
      RddlDomain domain = RddlDomain.parse("fuzz.rddl", new String(text, StandardCharsets.UTF_8));
      RddlInstance instance = domain.instance();
      RddlSimulator simulator = instance.newSimulator(Constraints.ENFORCE);
      if (!simulator.isOver()) {
        simulator.step(Action.noop());
      }
      instance.dependencies();
    } catch (RddlException e) {
      if (!LOCATED.matcher(e.getMessage()).lookingAt()) {
        throw e;
      }
    }
  }
}
