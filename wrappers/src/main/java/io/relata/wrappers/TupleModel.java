package io.relata.wrappers;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import io.relata.model.BaseModel;
import io.relata.model.Predicate;
import io.relata.model.Range;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * A model in which some lists of types are types of their own. A list qualifies if a state
 * predicate is over it and another predicate has it among its parameters, twice if it repeats a
 * type.
 *
 * <p>Predicates over such a list move to the tuples. A constant property of a part, or a constant
 * relation between two parts, is copied to the tuples that differ only in that part.
 */
final class TupleModel {
  /** A tuple type, and the predicates that tie a tuple to its parts, if anything needs those. */
  record Tuple(String type, List<String> parts, List<String> partPredicates) {}

  /** A constant of one part's type, as a predicate over tuples. */
  record Copy(String predicate, Tuple tuple, int part) {}

  final BaseModel source;
  final List<Tuple> tuples = new ArrayList<>();
  final ListMultimap<String, Copy> copies = ArrayListMultimap.create();

  /** By source predicate: for each new parameter, its tuple, or null for a single object. */
  final List<List<Optional<Tuple>>> groupings = new ArrayList<>();

  /** The source predicates that are replaced by their copies. */
  final Set<String> replaced = new HashSet<>();

  final BaseModel model;

  // Those that have a say in which tuples there are.
  private final List<Predicate> deciding;

  /** The {@code passive} predicates move to tuples, but give none. */
  TupleModel(BaseModel source, Set<String> passive, Derivation kind) {
    this.source = source;
    deciding =
        source.predicates().stream()
            .filter(predicate -> !passive.contains(predicate.name()))
            .toList();
    BaseModel.Builder builder = BaseModel.builder();
    for (String type : source.types()) {
      if (source.enumValues(type).isEmpty()) {
        builder.type(type);
      } else {
        builder.enumType(type, source.enumValues(type).toArray(String[]::new));
      }
    }
    List<List<String>> signatures =
        deciding.stream()
            .filter(predicate -> kind != Derivation.LOCAL && givesTuples(predicate))
            .map(Predicate::parameters)
            .filter(parts -> !kind.includes(Derivation.SPARSE) || areLinked(parts))
            .distinct()
            .sorted(Comparator.comparingInt(parts -> -parts.size()))
            .toList();
    for (List<String> parts : signatures) {
      // After every other type, so that the objects keep their indices.
      String type = source.types().get(source.types().size() - 1) + ":" + String.join("*", parts);
      List<String> ties =
          IntStream.range(0, needsParts(parts) ? parts.size() : 0)
              .mapToObj(part -> type + "#" + part)
              .toList();
      tuples.add(new Tuple(type, parts, ties));
      builder.type(type);
      for (int part = 0; part < ties.size(); part++) {
        builder.constant(ties.get(part), Range.BOOL, type, parts.get(part));
      }
    }
    for (Predicate predicate : source.predicates()) {
      builder.predicate(regroup(predicate));
      tuples.forEach(tuple -> copy(predicate, tuple, builder));
    }
    model = builder.build();
  }

  private boolean givesTuples(Predicate predicate) {
    List<String> parts = predicate.parameters();
    int needed = Set.copyOf(parts).size() == parts.size() ? 1 : 2;
    return predicate.role() == Predicate.Role.STATE
        && parts.size() > 1
        && deciding.stream()
            .anyMatch(
                other ->
                    !other.equals(predicate) && occurrences(parts, other.parameters()) >= needed);
  }

  /** Whether a fact ties such tuples to more objects, or to one another along a part. */
  private boolean areLinked(List<String> parts) {
    return deciding.stream()
        .anyMatch(
            other ->
                isCopied(other)
                    ? other.arity() == 2 && parts.contains(other.parameters().get(0))
                    : other.arity() > parts.size() && occurrences(parts, other.parameters()) > 0);
  }

  private static int occurrences(List<String> parts, List<String> parameters) {
    int first = Collections.indexOfSubList(parameters, parts);
    return first < 0
        ? 0
        : 1 + occurrences(parts, parameters.subList(first + parts.size(), parameters.size()));
  }

  /** Whether anything is said of a part that is neither said of tuples nor copied to them. */
  private boolean needsParts(List<String> parts) {
    return deciding.stream()
        .anyMatch(
            predicate ->
                parts.contains(predicate.range().name())
                    || (!isCopied(predicate)
                        && predicate.parameters().stream().filter(parts::contains).count()
                            > (long) parts.size() * occurrences(parts, predicate.parameters())));
  }

  private boolean isCopied(Predicate predicate) {
    return predicate.role() == Predicate.Role.CONSTANT
        && !predicate.range().isSymbolic()
        && predicate.arity() <= 2
        && Set.copyOf(predicate.parameters()).size() == 1;
  }

  private Predicate regroup(Predicate predicate) {
    List<Optional<Tuple>> groups = new ArrayList<>();
    List<String> types = new ArrayList<>();
    for (int position = 0; position < predicate.arity(); ) {
      List<String> rest = predicate.parameters().subList(position, predicate.arity());
      Optional<Tuple> tuple =
          tuples.stream()
              .filter(
                  known ->
                      !isCopied(predicate) && Collections.indexOfSubList(rest, known.parts()) == 0)
              .findFirst();
      groups.add(tuple);
      types.add(tuple.map(Tuple::type).orElse(rest.get(0)));
      position += tuple.map(known -> known.parts().size()).orElse(1);
    }
    groupings.add(groups);
    return new Predicate(
        predicate.name(), predicate.role(), types, predicate.range(), predicate.defaultValue());
  }

  private void copy(Predicate predicate, Tuple tuple, BaseModel.Builder builder) {
    for (int part = 0; isCopied(predicate) && part < tuple.parts().size(); part++) {
      if (tuple.parts().get(part).equals(predicate.parameters().get(0))) {
        Copy copy = new Copy(predicate.name() + "@" + tuple.type() + "#" + part, tuple, part);
        copies.put(predicate.name(), copy);
        builder.constant(
            copy.predicate(),
            predicate.range(),
            Collections.nCopies(predicate.arity(), tuple.type()).toArray(String[]::new));
        if (tuple.partPredicates().isEmpty()) {
          replaced.add(predicate.name());
        }
      }
    }
  }
}
