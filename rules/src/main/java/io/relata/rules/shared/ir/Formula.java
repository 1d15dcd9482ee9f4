package io.relata.rules.shared.ir;

import io.relata.rules.shared.text.Position;

/** An expression that stands alone: the reward, a condition, or the right side of a CPF. */
public record Formula(Expr expr, Position position) {}
