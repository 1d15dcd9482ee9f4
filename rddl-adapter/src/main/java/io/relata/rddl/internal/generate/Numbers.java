package io.relata.rddl.internal.generate;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Lists;
import io.relata.compiler.shared.ir.Fluent;
import io.relata.compiler.shared.ir.Type;
import io.relata.model.Value;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.random.RandomGenerator;

/** Draws numeric constants and real start values anew, between values that were seen. */
final class Numbers {
  private static final double WIDEST_FACTOR = 4;

  private final List<MutableInstance> given;
  private final Regularities regularities;
  private final List<Fluent> numeric;
  private final ListMultimap<Map.Entry<Type, List<Integer>>, Donor> byRole =
      ArrayListMultimap.create();
  private final ListMultimap<Fluent, Double> seen = ArrayListMultimap.create();

  /** An object of a given instance or, with no arguments, the instance itself. */
  private record Donor(MutableInstance sketch, List<String> arguments) {}

  Numbers(List<MutableInstance> given, Regularities regularities) {
    this.given = given;
    this.regularities = regularities;
    numeric =
        given.get(0).source.domain().fluents().stream()
            .filter(
                fluent ->
                    fluent.kind() == Fluent.Kind.CONSTANT
                        ? fluent.range().isInt() || fluent.range().isReal()
                        : fluent.kind() == Fluent.Kind.STATE && fluent.range().isReal())
            .toList();
    for (MutableInstance sketch : given) {
      Map<String, List<Integer>> roles = regularities.roles(sketch);
      sketch
          .openTypes()
          .forEach(
              type ->
                  sketch
                      .of(type)
                      .forEach(
                          name ->
                              byRole.put(
                                  Map.entry(type, requireNonNull(roles.get(name))),
                                  new Donor(sketch, List.of(name)))));
      sketch.facts.keySet().stream()
          .filter(fact -> numeric.contains(fact.fluent()))
          .forEach(fact -> seen.put(fact.fluent(), sketch.number(fact)));
    }
  }

  /**
   * Gives each object a blend of two that have its role, and the instance one of two given ones.
   * All the numbers of an object take the same blend, so that what they say together stays true.
   */
  void blend(MutableInstance sketch, RandomGenerator random) {
    blend(
        sketch,
        List.of(),
        List.of(),
        Lists.transform(given, other -> new Donor(other, List.of())),
        random);
    Map<String, List<Integer>> roles = regularities.roles(sketch);
    for (Type type : sketch.openTypes()) {
      for (String name : sketch.of(type)) {
        blend(
            sketch,
            List.of(type),
            List.of(name),
            byRole.get(Map.entry(type, requireNonNull(roles.get(name)))),
            random);
      }
    }
  }

  private void blend(
      MutableInstance sketch,
      List<Type> parameters,
      List<String> arguments,
      List<Donor> donors,
      RandomGenerator random) {
    if (donors.isEmpty()) {
      return;
    }
    Donor one = donors.get(random.nextInt(donors.size()));
    Donor other = donors.get(random.nextInt(donors.size()));
    double share = random.nextDouble();
    numeric.stream()
        .filter(fluent -> fluent.parameters().equals(parameters))
        .forEach(
            fluent ->
                set(
                    sketch,
                    new Fact(fluent, arguments),
                    one.sketch().number(new Fact(fluent, one.arguments())),
                    other.sketch().number(new Fact(fluent, other.arguments())),
                    share));
  }

  /** Moves each number of a relation a little towards another of that relation. */
  void jitter(MutableInstance sketch, RandomGenerator random) {
    for (Fact fact : List.copyOf(sketch.facts.keySet())) {
      List<Double> others = seen.get(fact.fluent());
      if (fact.arguments().size() > 1 && !others.isEmpty()) {
        set(
            sketch,
            fact,
            sketch.number(fact),
            others.get(random.nextInt(others.size())),
            random.nextDouble(0.25));
      }
    }
  }

  /**
   * Scales one number that the given instances set, but all alike. That they set it shows that
   * others may differ, and an agent that has seen one value cannot know what it means.
   */
  void vary(MutableInstance sketch, RandomGenerator random) {
    List<Fluent> alike =
        numeric.stream()
            .filter(
                fluent ->
                    fluent.kind() == Fluent.Kind.CONSTANT
                        && fluent.range().isReal()
                        && Set.copyOf(seen.get(fluent)).size() == 1)
            .toList();
    if (alike.isEmpty()) {
      return;
    }
    Fluent fluent = alike.get(random.nextInt(alike.size()));
    double factor = Math.pow(WIDEST_FACTOR, random.nextDouble(-1, 1));
    double old = seen.get(fluent).get(0);
    // It may be a chance, which must stay below 1.
    double number = old > 0 && old < 1 ? old * factor / (1 - old + old * factor) : old * factor;
    sketch.facts.replaceAll(
        (fact, value) -> fact.fluent().equals(fluent) ? Value.of(number) : value);
  }

  private static void set(MutableInstance sketch, Fact fact, double from, double to, double share) {
    double number = from == to || !Double.isFinite(to - from) ? from : from + share * (to - from);
    Type range = fact.fluent().range();
    long bits = range.encode(range.isInt() ? Math.rint(number) : number);
    sketch.facts.compute(
        fact, (key, old) -> bits == fact.fluent().initial() ? null : range.value(bits));
  }
}
