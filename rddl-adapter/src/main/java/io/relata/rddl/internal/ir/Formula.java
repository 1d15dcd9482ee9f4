package io.relata.rddl.internal.ir;

import io.relata.rddl.internal.syntax.Position;

/** An expression that stands alone: the reward, a condition, or the right side of a CPF. */
public record Formula(Expr expr, Position position) {}
