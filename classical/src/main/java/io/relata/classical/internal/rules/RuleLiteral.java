package io.relata.classical.internal.rules;

import io.relata.wrappers.shared.Element;

/** A condition or an effect of a rule. A concept stands for its size. */
public record RuleLiteral(Check check, Element feature) {}
