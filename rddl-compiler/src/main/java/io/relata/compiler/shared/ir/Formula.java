package io.relata.compiler.shared.ir;

import io.relata.compiler.shared.text.Position;

/** An expression that stands alone: the reward, a condition, or the right side of a CPF. */
public record Formula(Expr expr, Position position) {}
