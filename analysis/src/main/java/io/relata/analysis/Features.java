package io.relata.analysis;

import com.google.common.collect.Lists;
import io.relata.model.BaseModel;
import io.relata.model.Environment;
import io.relata.model.FactTable;
import io.relata.model.Observation;
import io.relata.model.Policy;
import io.relata.model.Predicate;
import io.relata.model.Range;
import io.relata.model.Step;
import io.relata.support.shared.Seeds;
import io.relata.support.shared.Settings;
import io.relata.wrappers.DerivedFacts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Lists the expressions of {@link DerivedFacts} that differ on some states, the simplest first. */
public final class Features {
  /** Of each complexity, only this many expressions are tried. */
  public static final int MOST_TRIED = 20_000;

  private final BaseModel model;
  private final List<Observation> states;
  private final List<Feature> found = new ArrayList<>();
  private final Set<List<Object>> extensions = new HashSet<>();

  /**
   * One expression.
   *
   * @param types of its arguments
   * @param numeric whether it is a count or a distance, rather than a concept or a role
   * @param complexity the number of its names and operations
   */
  public record Feature(String expression, List<String> types, boolean numeric, int complexity) {
    public Feature {
      types = List.copyOf(types);
    }
  }

  private Features(BaseModel model, List<Observation> states) {
    this.model = model;
    this.states = states;
  }

  /**
   * Those up to a complexity that say something new: something that no predicate and no simpler one
   * says.
   */
  public static List<Feature> distinct(BaseModel model, List<Observation> states, int complexity) {
    Settings.checkBetween("the complexity", complexity, 1, 12);
    Features features = new Features(model, states);
    features.keepNew(features.primitives().toList());
    for (int size = 2; size <= complexity; size++) {
      features.keepNew(features.compounds(size).limit(MOST_TRIED).toList());
    }
    return features.found.stream().filter(feature -> feature.expression().contains("(")).toList();
  }

  /** States from random episodes, evenly over some environments. */
  public static List<Observation> sample(
      List<? extends Environment> environments, int count, long seed) {
    RandomGenerator random = new SplittableRandom(seed);
    List<Observation> states = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      Environment environment = environments.get(i % environments.size());
      Observation observation = environment.reset(random.nextLong());
      boolean over = observation.isFinal();
      for (int steps =
              random.nextInt(Math.max(1, Math.min(100, observation.stepsLeft().orElse(100))));
          steps > 0 && !over;
          steps--) {
        Step step = environment.step(Policy.random().act(observation, random));
        observation = step.observation();
        over = step.isLast();
      }
      states.add(observation);
    }
    return states;
  }

  private Stream<Feature> primitives() {
    Stream<Feature> predicates =
        model.predicates().stream()
            .filter(
                predicate ->
                    predicate.role() != Predicate.Role.ACTION
                        && !predicate.range().isNumeric()
                        && isWritable(predicate.name()))
            .flatMap(
                predicate -> {
                  List<String> types =
                      Stream.concat(
                              predicate.parameters().stream(),
                              Stream.of(predicate.range())
                                  .filter(Range::isSymbolic)
                                  .map(Range::name))
                          .toList();
                  return types.size() <= 2
                      ? Stream.of(new Feature(predicate.name(), types, false, 1))
                          .filter(feature -> !types.isEmpty())
                      : IntStream.range(0, types.size())
                          .boxed()
                          .flatMap(
                              i ->
                                  IntStream.range(i + 1, types.size())
                                      .mapToObj(
                                          j ->
                                              new Feature(
                                                  "project("
                                                      + predicate.name()
                                                      + ", "
                                                      + i
                                                      + ", "
                                                      + j
                                                      + ")",
                                                  List.of(types.get(i), types.get(j)),
                                                  false,
                                                  1)));
                });
    return Stream.concat(
        model.types().stream()
            .filter(
                type ->
                    isWritable(type)
                        && model.predicates().stream()
                            .noneMatch(predicate -> predicate.name().equals(type)))
            .map(type -> new Feature(type, List.of(type), false, 1)),
        predicates);
  }

  private static boolean isWritable(String name) {
    return name.matches("[^(),\\s]+");
  }

  private Stream<Feature> compounds(int size) {
    return Stream.concat(
        parts(size - 1).flatMap(Features::unary),
        IntStream.range(1, size - 1)
            .boxed()
            .flatMap(
                first ->
                    parts(first)
                        .flatMap(
                            one -> parts(size - 1 - first).flatMap(other -> binary(one, other)))));
  }

  private Stream<Feature> parts(int complexity) {
    return found.stream()
        .filter(feature -> feature.complexity() == complexity && !feature.numeric());
  }

  private static Stream<Feature> unary(Feature part) {
    List<String> types = part.types();
    if (types.size() == 1) {
      return Stream.of(make("not", types, part), make("count", List.of(), part));
    }
    List<String> first = types.subList(0, 1);
    return Stream.concat(
        Stream.of(
            make("some", first, part),
            make("count", first, part),
            make("inverse", Lists.reverse(types), part)),
        types.get(0).equals(types.get(1))
            ? Stream.of(make("self", first, part), make("closure", types, part))
            : Stream.empty());
  }

  private static Stream<Feature> binary(Feature one, Feature other) {
    Stream.Builder<Feature> made = Stream.builder();
    if (one.types().equals(other.types()) && one.expression().compareTo(other.expression()) < 0) {
      made.add(make("and", one.types(), one, other)).add(make("or", one.types(), one, other));
    }
    if (one.types().size() == 2 && one.types().get(1).equals(other.types().get(0))) {
      List<String> first = one.types().subList(0, 1);
      if (other.types().size() == 2) {
        made.add(make("compose", List.of(first.get(0), other.types().get(1)), one, other));
      } else {
        Stream.of("some", "all", "count", "distance")
            .filter(operation -> !operation.equals("distance") || first.equals(other.types()))
            .forEach(operation -> made.add(make(operation, first, one, other)));
      }
    }
    return made.build();
  }

  private static Feature make(String operation, List<String> types, Feature... parts) {
    return new Feature(
        Arrays.stream(parts)
            .map(Feature::expression)
            .collect(Collectors.joining(", ", operation + "(", ")")),
        types,
        operation.equals("count") || operation.equals("distance"),
        1 + Arrays.stream(parts).mapToInt(Feature::complexity).sum());
  }

  private void keepNew(List<Feature> candidates) {
    for (List<Feature> batch : Lists.partition(candidates, 50)) {
      DerivedFacts derived =
          DerivedFacts.of(
              model,
              IntStream.range(0, batch.size())
                  .mapToObj(i -> "#" + i + " = " + batch.get(i).expression())
                  .toList());
      long[] hashes = new long[derived.model().predicates().size()];
      for (int state = 0; state < states.size(); state++) {
        FactTable facts = derived.table(states.get(state));
        for (int row = 0; row < facts.size(); row++) {
          long hash = Seeds.split(state, (long) facts.number(row));
          for (int position = 0; position < facts.arity(row); position++) {
            hash = Seeds.split(hash, facts.argument(row, position));
          }
          hashes[facts.predicate(row)] += hash;
        }
      }
      for (int i = 0; i < batch.size(); i++) {
        long hash = hashes[derived.model().predicateIndex("#" + i)];
        // What never holds says nothing.
        if (hash != 0 && extensions.add(List.of(batch.get(i).types(), hash))) {
          found.add(batch.get(i));
        }
      }
    }
  }
}
