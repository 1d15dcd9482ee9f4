package io.relata.rl.internal.collect;

import io.relata.model.Policy;
import java.util.function.DoubleUnaryOperator;

/**
 * A teacher who labels every state of a rollout, and who plays how often as the budget is spent.
 */
public record Teacher(
    Policy teacher, DoubleUnaryOperator randomShare, DoubleUnaryOperator teacherShare) {}
