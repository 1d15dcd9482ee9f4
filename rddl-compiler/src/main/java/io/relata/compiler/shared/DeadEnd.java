package io.relata.compiler.shared;

import io.relata.compiler.internal.interpret.Witness;
import io.relata.compiler.shared.step.Frame;
import io.relata.constraints.shared.Masks;
import io.relata.constraints.shared.Threshold;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.IntStream;

/** Finds few preconditions that cannot all be met in a state. */
final class DeadEnd {
  private static final int MOST_SEARCHED = 300;
  private static final int MOST_SHOWN = 12;

  private final InstanceRules rules;
  private final Frame frame;
  private final Map<Integer, List<Threshold>> translated = new HashMap<>();

  DeadEnd(InstanceRules rules, Frame frame) {
    this.rules = rules;
    this.frame = frame;
  }

  String describe() {
    int limit = rules.instance().terms().maxNondefActions();
    List<Integer> needed =
        IntStream.range(0, rules.rules().preconditions().size()).boxed().toList();
    // Where the masks cannot see the conflict, all are suspects.
    boolean seen = needed.size() <= MOST_SEARCHED && !canBeMet(needed, limit);
    for (int suspect : seen ? needed : List.<Integer>of()) {
      List<Integer> others = needed.stream().filter(other -> other != suspect).toList();
      needed = canBeMet(others, limit) ? needed : others;
    }
    StringJoiner text = new StringJoiner("\n");
    needed.stream()
        .limit(MOST_SHOWN)
        .forEach(
            condition ->
                text.add(
                    rules
                        .rules()
                        .preconditions()
                        .get(condition)
                        .position()
                        .describe(
                            "this constraint"
                                + Witness.ofState(
                                    rules.readable(condition), rules.instance(), frame))));
    if (needed.size() > MOST_SHOWN) {
      text.add("and " + (needed.size() - MOST_SHOWN) + " more");
    }
    if (seen && canBeMet(needed, Integer.MAX_VALUE)) {
      text.add(
          rules
              .instance()
              .terms()
              .position()
              .describe("this instance, whose max-nondef-actions is " + limit));
    }
    return text.toString();
  }

  private boolean canBeMet(List<Integer> conditions, int limit) {
    List<Threshold> constraints =
        conditions.stream()
            .flatMap(condition -> translated.computeIfAbsent(condition, this::translate).stream())
            .toList();
    return new Masks(rules.bridge().grounded().actionRows().space(), limit, constraints, null)
        .canBeMet();
  }

  private List<Threshold> translate(int condition) {
    return new Preconditions(
            rules.instance(),
            List.of(rules.rules().preconditions().get(condition)),
            rules.bridge().grounded())
        .in(frame)
        .constraints();
  }
}
