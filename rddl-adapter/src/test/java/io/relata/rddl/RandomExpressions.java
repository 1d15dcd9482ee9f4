package io.relata.rddl;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Writes well-typed expressions. Their reals are dyadic, so that the order of a sum is of no
 * account.
 */
final class RandomExpressions {
  private final RandomGenerator random;
  private final List<String> scope = new ArrayList<>(List.of("?p"));

  RandomExpressions(RandomGenerator random) {
    this.random = random;
  }

  /** An expression of a type: B(ool), I(nt), R(eal), T(hing) or C(olour). */
  String of(char type, int depth) {
    if (depth <= 0) {
      return leaf(type);
    }

    if (type != 'T' && type != 'C' && random.nextInt(3) == 0 && scope.size() < 5) {
      return aggregation(
          type == 'B' ? pick("exists", "forall") : pick("sum", "sum", "min", "max"),
          1 + random.nextInt(2),
          () -> of(type, depth - 1));
    }
    if (type == 'T' && random.nextInt(3) == 0 && scope.size() < 5) {
      return random.nextBoolean()
          ? aggregation(
              pick("argmin", "argmax"), 1, () -> of(random.nextBoolean() ? 'R' : 'I', depth - 1))
          : aggregation("UnnormDiscrete", 1, () -> "1 + " + of('B', depth - 1));
    }
    if (type == 'I' && random.nextInt(8) == 0 && scope.size() < 5) {
      return aggregation(
          "prod",
          1,
          () -> fill(pick("1 + %B", "1 - %B * 2", "if %B then 2 else 1", "pow[2, %B]"), depth - 1));
    }
    return operation(type, depth);
  }

  private String leaf(char type) {
    return fill(
        switch (type) {
          case 'B' ->
              pick(
                  "LINK(%V, %V)",
                  "LINK(%V, %V)",
                  "TRI(%V, %V, %V)",
                  "MARK(%V)",
                  "ALL(%V, %V)",
                  "on(%V)",
                  "on(%V)",
                  "%V == %V",
                  "true",
                  "false");
          case 'I' -> pick("n", "K(%V, %V)", "0", "1", "2", "-3");
          case 'R' -> pick("M(%V, %V)", "M(%V, %V)", "x(%V)", "0.0", "1.0", "0.5");
          case 'T' -> "%V";
          default -> pick("@red", "@blue", "paint(%V)", "SHADE(%V)");
        },
        0);
  }

  private String operation(char type, int depth) {
    return fill(
        switch (type) {
          case 'B' ->
              pick(
                  "%B ^ %B",
                  "%B ^ %B ^ %B",
                  "%B | %B",
                  "%B => %B",
                  "%B <=> %B",
                  "~%B",
                  "%R < %R",
                  "%R ~= %R",
                  "%I >= %I",
                  "%I == %I",
                  "%C == %C",
                  "on(%T)",
                  "LINK(%T, %V)",
                  "if %B then %B else %B",
                  "Bernoulli(%B / 2)",
                  "%R / %R <= 1",
                  "sqrt[%R] > 1",
                  "Normal(%R, 1) < 0");
          case 'I' ->
              pick(
                  "%B + %I",
                  "%B * %I",
                  "%I * %B",
                  "%I - %I",
                  "-%I",
                  "+%B",
                  "abs[%I]",
                  "min[%I, %I]",
                  "div[%I, %I]",
                  "mod[%I, %I]",
                  "floor[%R]",
                  "round[%R]",
                  "sgn[%R]",
                  "if %B then %I else 0",
                  "Poisson(1 + %B)",
                  "switch (%C) { case @red : %I, default : %I }");
          case 'R' ->
              pick(
                  "%B * %R",
                  "%R * %B",
                  "%R + %R",
                  "%R - %I",
                  "%I / 4",
                  "-%R",
                  "max[%R, %R]",
                  "fmod[%R, 2]",
                  "if %B then %R else 0.0",
                  "if %B then 8.0 else %R",
                  "if %B then %R else %R",
                  "x(%T)");
          case 'T' -> pick("NEXT(%T)", "%V");
          default ->
              pick(
                  "paint(%T)",
                  "if %B then %C else %C",
                  "Discrete(colour, @red : 0.5, @green : 0.25, @blue : 0.25)");
        },
        depth - 1);
  }

  private String aggregation(String name, int count, Supplier<String> body) {
    List<String> bound =
        IntStream.range(scope.size(), scope.size() + count).mapToObj(i -> "?v" + i).toList();
    scope.addAll(bound);
    String text = body.get();
    scope.removeAll(bound);
    return "("
        + name
        + bound.stream().collect(joining(" : thing, ", "_{", " : thing} ["))
        + text
        + "])";
  }

  private String fill(String template, int depth) {
    return "("
        + Pattern.compile("%(.)")
            .matcher(template)
            .replaceAll(
                hole ->
                    hole.group(1).equals("V")
                        ? scope.get(
                            Math.max(random.nextInt(scope.size()), random.nextInt(scope.size())))
                        : of(hole.group(1).charAt(0), random.nextInt(4) == 0 ? 0 : depth))
        + ")";
  }

  private String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
