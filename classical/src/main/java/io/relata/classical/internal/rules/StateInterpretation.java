package io.relata.classical.internal.rules;

import com.google.common.primitives.Ints;
import io.relata.pddl.shared.MutableState;
import io.relata.wrappers.shared.Constructor;
import io.relata.wrappers.shared.Element;
import io.relata.wrappers.shared.Interpretation;
import io.relata.wrappers.shared.Relations;
import java.util.BitSet;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** The names of a {@link Lexicon} in a state of a task. */
public record StateInterpretation(MutableState world, Lexicon lexicon) implements Interpretation {
  private static final BitSet NONE = new BitSet(0);

  @Override
  public int size() {
    return world.task().objects().size();
  }

  @Override
  public IntStream reads(Element element) {
    return lexicon.reads(element);
  }

  @Override
  public long version(int predicate) {
    return world.facts().hash(predicate);
  }

  @Override
  public int sum(Element element) {
    Lexicon.Word word = lexicon.word(element);
    return word.origin() == Lexicon.Origin.TYPE
        ? world.task().members().get(word.index()).cardinality()
        : Ints.saturatedCast(
            IntStream.of(Lexicon.atoms(word, world))
                .mapToLong(atom -> Lexicon.amount(world.atoms(), atom))
                .sum());
  }

  @Override
  public Supplier<BitSet[]> named(Element element) {
    if (element.constructor() == Constructor.C_ONE_OF) {
      return () -> new BitSet[] {Relations.only(lexicon.constants().indexOf(element.name()))};
    }
    Lexicon.Word word = lexicon.word(element);
    if (word.origin() == Lexicon.Origin.TYPE) {
      BitSet members = world.task().members().get(word.index());
      return element.kind() == 'c'
          ? () -> new BitSet[] {members}
          : () ->
              Relations.rows(size(), object -> members.get(object) ? Relations.only(object) : NONE);
    }
    if (element.kind() == 'b') {
      return () -> new BitSet[] {Lexicon.atoms(word, world).length == 0 ? NONE : Relations.only(0)};
    }
    MovingProjection projection = new MovingProjection();
    return () ->
        projection.of(
            world,
            Lexicon.atoms(word, world),
            element.positions(),
            element.kind() == 'c' ? 1 : size());
  }
}
