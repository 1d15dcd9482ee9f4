package io.relata.rddl.internal.run;

import io.relata.rddl.internal.ir.Instance;
import io.relata.rddl.internal.ir.Rules;
import io.relata.rddl.internal.legal.Preconditions;

/** An instance's intermediate form, for Relata's exact analyses. */
public record Internals(
    Instance instance, Rules rules, Bridge bridge, Program program, Preconditions preconditions) {}
