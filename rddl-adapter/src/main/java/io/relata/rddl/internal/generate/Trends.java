package io.relata.rddl.internal.generate;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Maps;
import com.google.common.math.LinearTransformation;
import com.google.common.math.PairedStatsAccumulator;
import io.relata.compiler.shared.ir.Fluent;
import io.relata.compiler.shared.ir.Type;
import io.relata.model.Value;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ObjDoubleConsumer;
import java.util.random.RandomGenerator;

/**
 * Numbers that follow an object's place in the given instances, such as a weight that grows with
 * the depth of a chain, or a chance that is shared among an object's links. A made-up instance has
 * deeper chains and more links, so only such numbers leave the range that was seen.
 */
final class Trends {
  private static final int FEWEST_POINTS = 5;
  private static final double LEAST_EXPLAINED = 0.6;
  // Of the slope, in its standard errors. Many measures are tried, so luck must be ruled out.
  private static final double LEAST_SIGNIFICANCE = 3.5;

  private final List<Trend> trends = new ArrayList<>();

  /** Gives a number for each object of one type, or for some of them. */
  private interface Measure extends Function<MutableInstance, Map<String, Double>> {}

  /** The values that were seen are the line's times the ratios. */
  private record Trend(
      Fluent fluent,
      Measure measure,
      LinearTransformation line,
      double explained,
      List<Double> ratios,
      double mean,
      boolean isChance,
      boolean isAlwaysStated) {}

  Trends(List<MutableInstance> given) {
    List<Fluent> constants = given.get(0).source.domain().fluents(Fluent.Kind.CONSTANT);
    for (Fluent fluent : constants) {
      if (isProperty(fluent)
          && constants.stream().noneMatch(other -> areTied(fluent, other, given))) {
        measures(fluent.parameters().get(0), constants).stream()
            .flatMap(measure -> fit(fluent, measure, given).stream())
            .max(Comparator.comparingDouble(Trend::explained))
            .ifPresent(trends::add);
      }
    }
  }

  private static boolean isProperty(Fluent fluent) {
    return (fluent.range().isReal() || fluent.range().isInt()) && fluent.parameters().size() == 1;
  }

  /** Whether one number settles another, as with chances that add up to 1. Those must not part. */
  private static boolean areTied(Fluent one, Fluent other, List<MutableInstance> given) {
    if (one.equals(other) || !isProperty(other) || !one.parameters().equals(other.parameters())) {
      return false;
    }
    PairedStatsAccumulator pairs = new PairedStatsAccumulator();
    for (MutableInstance sketch : given) {
      for (String object : sketch.of(one.parameters().get(0))) {
        pairs.add(
            sketch.number(new Fact(one, List.of(object))),
            sketch.number(new Fact(other, List.of(object))));
      }
    }
    return varies(pairs) && Math.abs(pairs.pearsonsCorrelationCoefficient()) > 0.999;
  }

  private static boolean varies(PairedStatsAccumulator pairs) {
    return pairs.count() >= FEWEST_POINTS
        && pairs.xStats().populationVariance() > 0
        && pairs.yStats().populationVariance() > 0;
  }

  private static List<Measure> measures(Type type, List<Fluent> constants) {
    List<Measure> measures = new ArrayList<>();
    for (Fluent link : constants) {
      for (int i = 0; link.range().isBool() && link.parameters().size() == 2 && i < 2; i++) {
        int end = i;
        if (link.parameters().get(end).equals(type)) {
          measures.add(
              sketch ->
                  Maps.transformValues(
                      partners(sketch, link, end).asMap(), some -> (double) some.size()));
          measures.add(
              sketch ->
                  Maps.transformValues(
                      partners(sketch, link, end).asMap(), some -> 1.0 / some.size()));
        }
        if (link.parameters().equals(List.of(type, type))) {
          measures.add(sketch -> depths(sketch.of(type), partners(sketch, link, end)));
        }
      }
    }
    return measures;
  }

  /** For each object at one end of a relation, those at the other. */
  private static ListMultimap<String, String> partners(
      MutableInstance sketch, Fluent link, int end) {
    ListMultimap<String, String> partners = ArrayListMultimap.create();
    sketch.facts.keySet().stream()
        .filter(fact -> fact.fluent().equals(link))
        .forEach(fact -> partners.put(fact.arguments().get(end), fact.arguments().get(1 - end)));
    return partners;
  }

  /** The longest chain of partners from each object. One that leads into a cycle has none. */
  private static Map<String, Double> depths(
      List<String> objects, ListMultimap<String, String> partners) {
    Map<String, Double> depths = new HashMap<>();
    List<String> left = new ArrayList<>(objects);
    for (int depth = 0; !left.isEmpty(); depth++) {
      List<String> ready =
          left.stream()
              .filter(object -> depths.keySet().containsAll(partners.get(object)))
              .toList();
      if (ready.isEmpty()) {
        break;
      }
      for (String object : ready) {
        depths.put(object, (double) depth);
      }
      left.removeIf(depths::containsKey);
    }
    return depths;
  }

  private static Optional<Trend> fit(Fluent fluent, Measure measure, List<MutableInstance> given) {
    List<double[]> points = new ArrayList<>();
    given.forEach(
        sketch ->
            forEachPlaced(
                sketch,
                fluent,
                measure,
                false,
                (fact, place) -> points.add(new double[] {place, sketch.number(fact)})));
    PairedStatsAccumulator pairs = new PairedStatsAccumulator();
    points.forEach(point -> pairs.add(point[0], point[1]));
    if (!varies(pairs)) {
      return Optional.empty();
    }
    double explained = Math.pow(pairs.pearsonsCorrelationCoefficient(), 2);
    LinearTransformation line = fitted(pairs);
    List<Double> ratios =
        points.stream().map(point -> point[1] / line.transform(point[0])).toList();
    // A number that shrinks with a measure would soon change its sign.
    return line.slope() * pairs.yStats().mean() > 0
            && explained >= LEAST_EXPLAINED
            && Math.sqrt(explained * (points.size() - 2) / (1 - explained)) >= LEAST_SIGNIFICANCE
            && ratios.stream().allMatch(ratio -> ratio > 0 && Double.isFinite(ratio))
        ? Optional.of(
            new Trend(
                fluent,
                measure,
                line,
                explained,
                ratios,
                pairs.yStats().mean(),
                pairs.yStats().min() >= 0 && pairs.yStats().max() <= 1,
                points.size()
                    == given.stream().mapToInt(sketch -> measure.apply(sketch).size()).sum()))
        : Optional.empty();
  }

  /**
   * Through the origin if that is nearly as good, since a share must add up however many there are.
   */
  private static LinearTransformation fitted(PairedStatsAccumulator pairs) {
    LinearTransformation line = pairs.leastSquaresFit();
    return Math.abs(line.transform(0)) < Math.abs(pairs.yStats().mean()) / 4
        ? LinearTransformation.mapping(0, 0)
            .withSlope(pairs.yStats().mean() / pairs.xStats().mean())
        : line;
  }

  /** A number that keeps its default is taken not to apply. */
  private static void forEachPlaced(
      MutableInstance sketch,
      Fluent fluent,
      Measure measure,
      boolean withDefaults,
      ObjDoubleConsumer<Fact> visitor) {
    Map<String, Double> places = measure.apply(sketch);
    for (String object : sketch.of(fluent.parameters().get(0))) {
      Fact fact = new Fact(fluent, List.of(object));
      Double place = places.get(object);
      if (place != null && (withDefaults || sketch.facts.containsKey(fact))) {
        visitor.accept(fact, place);
      }
    }
  }

  /**
   * Draws those numbers anew, each near its line, but for one that would change its sign or pass a
   * chance of 1.
   */
  void follow(MutableInstance sketch, RandomGenerator random) {
    for (Trend trend : trends) {
      forEachPlaced(
          sketch,
          trend.fluent(),
          trend.measure(),
          trend.isAlwaysStated(),
          (fact, place) -> {
            double number =
                trend.line().transform(place)
                    * trend.ratios().get(random.nextInt(trend.ratios().size()));
            if (number * trend.mean() > 0 && !(trend.isChance() && number > 1)) {
              sketch.facts.put(
                  fact,
                  fact.fluent().range().isInt() ? Value.of(Math.round(number)) : Value.of(number));
            }
          });
    }
  }
}
