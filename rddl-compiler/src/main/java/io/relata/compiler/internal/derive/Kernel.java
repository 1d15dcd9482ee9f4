package io.relata.compiler.internal.derive;

import com.google.common.base.Suppliers;
import java.util.List;
import java.util.function.Supplier;

/**
 * Computes some of a tape's nodes. It is interpreted until one caller has run kernels often enough
 * to be worth the JIT's time, which training on a hundred instances could not spare for each. Both
 * ways give the same bits.
 */
final class Kernel {
  /** Where a node's value goes. */
  record Output(Port port, int index, int node) {}

  /** One compiled class. */
  interface Part {
    void run(double[][] ports, Scratch scratch);
  }

  private final Listing listing;
  private final Supplier<Part[]> compiled;
  private final int interpretedRuns;
  private volatile boolean isHot;

  Kernel(Tape tape, List<Output> outputs, int interpretedRuns) {
    listing = new Listing(tape, outputs);
    compiled = Suppliers.memoize(() -> KernelCompiler.compile(listing));
    this.interpretedRuns = interpretedRuns;
  }

  void run(Scratch scratch) {
    if (scratch.ports[Port.SPILL.index()].length < listing.size()) {
      scratch.set(Port.SPILL, new double[listing.size()]);
    }
    if (!isHot) {
      if (scratch.interpretedRuns++ < interpretedRuns) {
        listing.interpret(scratch);
        return;
      }
      isHot = true;
    }
    for (Part part : compiled.get()) {
      part.run(scratch.ports, scratch);
    }
  }
}
