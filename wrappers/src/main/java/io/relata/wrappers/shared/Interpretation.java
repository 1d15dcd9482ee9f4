package io.relata.wrappers.shared;

import java.util.BitSet;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** What the names in {@link Element elements} stand for, in a state that may change. */
public interface Interpretation {
  /** The objects are numbered below this. */
  int size();

  /** Numbers for the things whose change can change an element. */
  IntStream reads(Element element);

  /** Differs whenever such a thing does. */
  long version(int read);

  /**
   * Gives the present rows of an element that has a name: one for a concept, and one for each
   * object for a role. A nullary predicate is one row, which is empty if it is false.
   */
  Supplier<BitSet[]> named(Element element);

  /** Of the sizes of the present values of the predicate that an element names, each rounded up. */
  int sum(Element element);
}
