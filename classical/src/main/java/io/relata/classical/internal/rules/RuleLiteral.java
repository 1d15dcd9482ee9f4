package io.relata.classical.internal.rules;

/** A condition or an effect of a rule. A concept stands for its size. */
public record RuleLiteral(Check check, Element feature) {}
