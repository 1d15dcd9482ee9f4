package io.relata.rules.internal.derive;

import com.google.common.base.Suppliers;
import java.util.List;
import java.util.function.Supplier;

/**
 * Computes some of a tape's nodes. It is interpreted until it has shown that it is worth the JIT's
 * time, which a run on a hundred instances could not spare for each. Both ways give the same bits.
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
  // A race only delays compiling.
  private int interpretedRuns;

  Kernel(Tape tape, List<Output> outputs, int interpretedRuns) {
    listing = new Listing(tape, outputs);
    compiled = Suppliers.memoize(() -> KernelCompiler.compile(listing));
    this.interpretedRuns = interpretedRuns;
  }

  void run(Scratch scratch) {
    if (scratch.ports[Port.SPILL.ordinal()].length < listing.size()) {
      scratch.set(Port.SPILL, new double[listing.size()]);
    }
    if (interpretedRuns > 0) {
      interpretedRuns--;
      listing.interpret(scratch);
      return;
    }
    for (Part part : compiled.get()) {
      part.run(scratch.ports, scratch);
    }
  }
}
