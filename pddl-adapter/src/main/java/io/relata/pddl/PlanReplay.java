package io.relata.pddl;

import com.google.common.collect.Lists;
import io.relata.model.OverflowException;
import io.relata.model.shared.Suggestions;
import io.relata.pddl.internal.Node;
import io.relata.pddl.internal.Source;
import io.relata.pddl.shared.Effect;
import io.relata.pddl.shared.Effects;
import io.relata.pddl.shared.GroundAction;
import io.relata.pddl.shared.MutableState;
import io.relata.pddl.shared.Printer;
import io.relata.pddl.shared.Query;
import io.relata.pddl.shared.Schema;
import io.relata.pddl.shared.StateDelta;
import io.relata.pddl.shared.Task;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Plays a plan's text step by step, and says why a step is not legal. */
final class PlanReplay {
  // Temporal planners write "3: (step) [1]".
  private static final Pattern DECORATION = Pattern.compile("[\\d.]*+:?|\\[[\\d.]++]");

  private final Task task;
  private final MutableState world;
  private final Map<String, Integer> objects = new LinkedHashMap<>();

  private PlanReplay(Task task) {
    this.task = task;
    world = new MutableState(task);
    task.objects().forEach(object -> objects.put(object.name(), objects.size()));
  }

  static PddlPlan of(PddlProblem problem, Source plan, long seed) {
    PlanReplay replay = new PlanReplay(problem.task());
    double start = replay.world.initialCost();
    Effects.Dice dice = Simulator.dice(new SplittableRandom(seed));
    replay.world.restart(dice);
    List<GroundAction> steps = new ArrayList<>();
    // In decimals, so that ten steps of 0.1 cost 1.
    BigDecimal cost = BigDecimal.valueOf(start);
    double reward = 0;
    for (Node node : plan.read().items()) {
      if (!node.isWord()) {
        GroundAction step = replay.operator(node, steps.size() + 1);
        StateDelta outcome = replay.outcome(step, dice, node);
        replay.world.flip(outcome.flips());
        steps.add(step);
        cost = cost.add(BigDecimal.valueOf(outcome.cost()));
        reward += outcome.reward();
      } else if (!DECORATION.matcher(node.word()).matches()) {
        throw node.error("expected a step such as (move a b), but found '" + node.word() + "'");
      }
    }
    return new PddlPlan(problem, steps, cost.doubleValue(), reward + start, replay.world);
  }

  private StateDelta outcome(GroundAction step, Effects.Dice dice, Node place) {
    try {
      return world.outcome(step, dice);
    } catch (OverflowException e) {
      throw place.error(String.valueOf(e.getMessage()));
    }
  }

  private GroundAction operator(Node step, int number) {
    List<String> words = step.items().stream().map(Node::word).toList();
    String name = words.isEmpty() ? "" : words.get(0);
    List<Schema> schemas = task.domain().schemas();
    String fault =
        "there is no such action"
            + Suggestions.orList(name, Lists.transform(schemas, Schema::name));
    // Compiled domains may repeat a name.
    GroundAction found = null;
    for (Schema schema : schemas) {
      if (schema.name().equals(name)) {
        List<String> arguments = words.subList(1, words.size());
        GroundAction operator =
            new GroundAction(
                schema,
                arguments.stream().mapToInt(one -> objects.getOrDefault(one, -1)).toArray());
        fault = fault(operator, arguments);
        if (fault.isEmpty()) {
          if (found != null && !doTheSame(found, operator)) {
            throw schema
                .errorAtName()
                .apply(
                    "a second action '"
                        + name
                        + "'; both are legal at step "
                        + number
                        + ", so a plan cannot say which it means. Rename one");
          }
          found = operator;
        }
      }
    }
    if (found == null) {
      throw step.error("step " + number + " (" + String.join(" ", words) + "): " + fault);
    }
    return found;
  }

  private boolean doTheSame(GroundAction one, GroundAction other) {
    if (Stream.of(one, other)
        .flatMap(operator -> Effect.all(operator.schema().effect()))
        .anyMatch(Effect.Chance.class::isInstance)) {
      return false;
    }
    StateDelta first = world.outcome(one);
    StateDelta second = world.outcome(other);
    return world.hashAfter(first.flips()) == world.hashAfter(second.flips())
        && first.reward() - first.cost() == second.reward() - second.cost();
  }

  /** Empty if there is none. */
  private String fault(GroundAction operator, List<String> arguments) {
    Query precondition = operator.schema().precondition();
    if (arguments.size() != operator.schema().arity()) {
      return "it takes " + operator.schema().arity() + " argument(s), not " + arguments.size();
    }
    for (int i = 0; i < arguments.size(); i++) {
      String name = arguments.get(i);
      if (operator.arguments()[i] < 0) {
        return "unknown object '" + name + "'" + Suggestions.didYouMean(name, objects.keySet());
      }
      if (!task.members().get(precondition.sort(i)).get(operator.arguments()[i])) {
        return "'" + name + "' does not have the type of parameter " + (i + 1);
      }
    }
    int[] binding = task.bindingOf(operator);
    return precondition.conjuncts().stream()
        .filter(conjunct -> !world.joins().holds(conjunct, binding))
        .findFirst()
        .map(
            conjunct ->
                "the precondition " + new Printer(task).text(conjunct, binding) + " is false")
        .orElse("");
  }
}
