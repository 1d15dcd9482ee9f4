package io.relata.wrappers;

import com.google.common.collect.Lists;
import io.relata.model.BadInputException;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.FactTable;
import io.relata.model.Grounding;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * One instance with an object for each of a {@link TupleModel}'s tuples, and its facts moved onto
 * them.
 */
final class TupleInstance {
  private static final int MOST_TUPLES = 250_000;

  private final TupleModel tuples;
  private final BaseGroundedModel source;
  private final BaseGroundedModel instance;
  private final int[] predicates;
  // By source predicate and position: the new position, and what the argument adds to that object.
  private final int[][] positions;
  private final int[][] strides;
  private final int[][] bases;

  /** The model may have more predicates than the tuple model's own. */
  TupleInstance(TupleModel tuples, BaseModel model, BaseGroundedModel source) {
    this.tuples = tuples;
    this.source = source;
    BaseGroundedModel.Builder builder = BaseGroundedModel.builder(model);
    source.model().types().stream()
        .filter(type -> model.enumValues(type).isEmpty())
        .forEach(type -> builder.objects(type, source.objects(type)));
    for (TupleModel.Tuple tuple : tuples.tuples) {
      if (tuple.parts().stream()
              .mapToDouble(part -> source.objects(part).size())
              .reduce(1, (a, b) -> a * b)
          > MOST_TUPLES) {
        throw new BadInputException(
            "there are over "
                + MOST_TUPLES
                + " tuples of "
                + tuple.parts()
                + ", too many to give each a node; train with graph=plain");
      }
      builder.objects(
          tuple.type(),
          Lists.transform(
              Lists.cartesianProduct(Lists.transform(tuple.parts(), source::objects)),
              parts -> new Grounding(tuple.type(), parts).toString()));
    }
    instance = builder.build();
    predicates =
        tuples.source.predicates().stream()
            .mapToInt(predicate -> model.predicateIndex(predicate.name()))
            .toArray();
    positions = new int[predicates.length][];
    strides = new int[predicates.length][];
    bases = new int[predicates.length][];
    IntStream.range(0, predicates.length).forEach(this::plan);
  }

  private void plan(int predicate) {
    List<Optional<TupleModel.Tuple>> groups = tuples.groupings.get(predicate);
    positions[predicate] = new int[tuples.source.predicates().get(predicate).arity()];
    strides[predicate] = new int[positions[predicate].length];
    bases[predicate] = new int[groups.size()];
    for (int group = 0, position = 0; group < groups.size(); group++) {
      TupleModel.Tuple tuple = groups.get(group).orElse(null);
      bases[predicate][group] = tuple == null ? 0 : first(tuple.type());
      for (int part = 0; part < (tuple == null ? 1 : tuple.parts().size()); part++, position++) {
        positions[predicate][position] = group;
        strides[predicate][position] = tuple == null ? 1 : stride(tuple, part);
        bases[predicate][group] -=
            tuple == null ? 0 : stride(tuple, part) * first(tuple.parts().get(part));
      }
    }
  }

  /** Without what is derived on the tuples. */
  BaseModel tupleModel() {
    return tuples.model;
  }

  BaseGroundedModel instance() {
    return instance;
  }

  /** The objects that stand for a source fact's or action's arguments. */
  int[] arguments(int predicate, IntUnaryOperator sourceArguments) {
    int[] objects = bases[predicate].clone();
    for (int position = 0; position < positions[predicate].length; position++) {
      objects[positions[predicate][position]] +=
          strides[predicate][position] * sourceArguments.applyAsInt(position);
    }
    return objects;
  }

  /** Adds a source fact. */
  void move(FactTable facts, int row, FactTable.Builder target) {
    target.add(
        predicates[facts.predicate(row)],
        facts.number(row),
        arguments(facts.predicate(row), position -> facts.argument(row, position)));
  }

  /** The source's constants, their copies, and the ties to parts. */
  FactTable constants(FactTable facts) {
    FactTable.Builder target = FactTable.builder(instance, facts.size());
    for (int row = 0; row < facts.size(); row++) {
      String name = source.model().predicates().get(facts.predicate(row)).name();
      if (!tuples.replaced.contains(name)) {
        move(facts, row, target);
      }
      for (TupleModel.Copy copy : tuples.copies.get(name)) {
        copy(facts, row, copy, target);
      }
    }
    for (TupleModel.Tuple tuple : tuples.tuples) {
      for (int part = 0; part < tuple.partPredicates().size(); part++) {
        int tie = instance.model().predicateIndex(tuple.partPredicates().get(part));
        int stride = stride(tuple, part);
        for (int index = 0; index < size(tuple.type()); index++) {
          target.add(
              tie,
              1,
              first(tuple.type()) + index,
              first(tuple.parts().get(part)) + index / stride % size(tuple.parts().get(part)));
        }
      }
    }
    return target.build();
  }

  private void copy(FactTable facts, int row, TupleModel.Copy copy, FactTable.Builder target) {
    String part = copy.tuple().parts().get(copy.part());
    int predicate = instance.model().predicateIndex(copy.predicate());
    int stride = stride(copy.tuple(), copy.part());
    int first = first(copy.tuple().type()) - stride * first(part);
    int[] objects = new int[facts.arity(row)];
    for (int other = 0,
            others = size(copy.tuple().type()) / size(part),
            block = stride * size(part);
        other < others;
        other++) {
      for (int position = 0; position < objects.length; position++) {
        objects[position] =
            first
                + other / stride * block
                + other % stride
                + stride * facts.argument(row, position);
      }
      target.add(predicate, facts.number(row), objects);
    }
  }

  private int stride(TupleModel.Tuple tuple, int part) {
    return tuple.parts().stream().skip(part + 1L).mapToInt(this::size).reduce(1, (a, b) -> a * b);
  }

  private int first(String type) {
    return instance.firstObject(instance.model().typeIndex(type));
  }

  private int size(String type) {
    return instance.objects(type).size();
  }
}
