package io.relata.planning;

import io.relata.planning.internal.plan.Methods;

/** How a {@link Planner} improves a plan. Without a derivative, each is {@link #SAMPLING}. */
public enum Optimiser {
  /** Gradients and sampling, with the time shared by what has gained most. */
  AUTO(Methods.ALL),
  /** Adam alone, on true and on relaxed gradients. */
  ADAM(Methods.ADAM),
  /** FIRE alone, on the same. */
  FIRE(Methods.FIRE),
  /** iCEM and single changes. */
  SAMPLING(Methods.SAMPLING);

  final Methods methods;

  Optimiser(Methods methods) {
    this.methods = methods;
  }
}
