package io.relata.test.pddl;

import com.google.common.collect.Maps;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.numbers.fraction.BigFraction;

/**
 * A second evaluator of PDDL, which walks the text and shares no code with the product. It is slow,
 * and takes the text for sound. A truth or a number is null where it is undefined.
 */
public final class PlainPddl {
  private final Map<String, List<Object>> actions = new LinkedHashMap<>();
  private final List<List<Object>> axioms = new ArrayList<>();
  private final Map<String, String> types = new HashMap<>();
  private final Map<String, String> objects = new LinkedHashMap<>();
  private final Set<List<String>> facts = new HashSet<>();
  private final Set<List<String>> derived = new HashSet<>();
  private final Map<List<String>, BigFraction> values = new HashMap<>();
  private Object goal;

  public PlainPddl(String domain, String problem) {
    // Public problems leave it out.
    values.put(List.of("total-cost"), BigFraction.ZERO);
    for (Object form : parse(domain + "\n" + problem)) {
      list(form).stream().skip(2).map(PlainPddl::list).forEach(this::read);
    }
    derive();
  }

  private void read(List<Object> section) {
    List<Object> rest = section.subList(1, section.size());
    switch ((String) section.get(0)) {
      case ":types" -> types.putAll(typed(rest));
      case ":constants", ":objects" -> objects.putAll(typed(rest));
      case ":action" -> actions.put((String) rest.get(0), rest);
      case ":derived" -> axioms.add(rest);
      case ":goal" -> goal = rest.get(0);
      case ":init" -> {
        for (Object fact : rest) {
          if (list(fact).get(0).equals("=")) {
            values.put(ground(list(fact).get(1), Map.of()), number(list(fact).get(2), Map.of()));
          } else {
            facts.add(ground(fact, Map.of()));
          }
        }
      }
      default -> {}
    }
  }

  private static List<Object> parse(String text) {
    Deque<List<Object>> open = new ArrayDeque<>(List.of(new ArrayList<>()));
    Matcher tokens =
        Pattern.compile("[()]|[^\\s()]+")
            .matcher(
                text.replaceAll(";.*", "")
                    .replaceAll("\\s-([a-zA-Z])", " - $1")
                    .toLowerCase(Locale.ROOT));
    while (tokens.find()) {
      switch (tokens.group()) {
        case "(" -> open.push(new ArrayList<>());
        case ")" -> {
          List<Object> done = open.pop();
          open.peek().add(done);
        }
        default -> open.peek().add(tokens.group());
      }
    }
    return open.pop();
  }

  @SuppressWarnings("unchecked")
  private static List<Object> list(Object form) {
    return form instanceof String word ? List.of(word) : (List<Object>) form;
  }

  private static Map<String, String> typed(List<Object> words) {
    Map<String, String> typed = new LinkedHashMap<>();
    for (int i = 0; i < words.size(); i++) {
      int dash = words.subList(i, words.size()).indexOf("-");
      if (dash == 0) {
        i++;
      } else {
        typed.put((String) words.get(i), dash < 0 ? "object" : (String) words.get(i + dash + 1));
      }
    }
    return typed;
  }

  private boolean isA(String type, String wanted) {
    return type.equals(wanted)
        || wanted.equals("object")
        || (!type.equals("object") && isA(types.getOrDefault(type, "object"), wanted));
  }

  private List<Map<String, String>> bindings(List<Object> variables, Map<String, String> outer) {
    List<Map<String, String>> all = List.of(outer);
    for (Map.Entry<String, String> variable : typed(variables).entrySet()) {
      List<Map<String, String>> longer = new ArrayList<>();
      for (Map<String, String> binding : all) {
        objects.keySet().stream()
            .filter(object -> isA(objects.get(object), variable.getValue()))
            .forEach(
                object -> {
                  longer.add(new HashMap<>(binding));
                  longer.get(longer.size() - 1).put(variable.getKey(), object);
                });
      }
      all = longer;
    }
    return all;
  }

  private static List<String> ground(Object atom, Map<String, String> binding) {
    return list(atom).stream().map(word -> binding.getOrDefault(word, (String) word)).toList();
  }

  private BigFraction number(Object form, Map<String, String> binding) {
    if (form instanceof String word && word.matches("-?[\\d.]+")) {
      BigDecimal decimal = new BigDecimal(word);
      return BigFraction.of(
          decimal.unscaledValue(), BigDecimal.TEN.pow(decimal.scale()).toBigInteger());
    }
    String head = (String) list(form).get(0);
    if (!head.matches("[-+*/]")) {
      return values.get(ground(form, binding));
    }
    BigFraction left =
        list(form).size() == 2 ? BigFraction.ZERO : number(list(form).get(1), binding);
    for (int i = Math.min(2, list(form).size() - 1); i < list(form).size(); i++) {
      left = combine(head, left, number(list(form).get(i), binding));
    }
    return left;
  }

  private static BigFraction combine(String operator, BigFraction left, BigFraction right) {
    return left == null || right == null
        ? null
        : switch (operator) {
          case "+", "increase" -> left.add(right);
          case "-", "decrease" -> left.subtract(right);
          case "*", "scale-up" -> left.multiply(right);
          default -> right.signum() == 0 ? null : left.divide(right);
        };
  }

  private Boolean truth(Object form, Map<String, String> binding) {
    List<Object> parts = list(form);
    String head = parts.isEmpty() ? "and" : (String) parts.get(0);
    return switch (head) {
      case "and", "or" ->
          junction(head.equals("or"), parts.stream().skip(1).map(part -> truth(part, binding)));
      case "forall", "exists" ->
          junction(
              head.equals("exists"),
              bindings(list(parts.get(1)), binding).stream()
                  .map(inner -> truth(parts.get(2), inner)));
      case "not" ->
          Optional.ofNullable(truth(parts.get(1), binding)).map(holds -> !holds).orElse(null);
      case "imply" -> truth(List.of("or", List.of("not", parts.get(1)), parts.get(2)), binding);
      case "<", "<=", "=", ">=", ">" -> compare(head, parts.get(1), parts.get(2), binding);
      default ->
          Boolean.valueOf(
              facts.contains(ground(form, binding)) || derived.contains(ground(form, binding)));
    };
  }

  private static Boolean junction(boolean decisive, Stream<Boolean> truths) {
    List<Boolean> all = truths.toList();
    return all.contains(decisive)
        ? Boolean.valueOf(decisive)
        : all.contains(null) ? null : Boolean.valueOf(!decisive);
  }

  private Boolean compare(String relation, Object left, Object right, Map<String, String> binding) {
    if (binding.containsKey(left) || objects.containsKey(left)) {
      return ground(left, binding).equals(ground(right, binding));
    }
    BigFraction gap = combine("-", number(left, binding), number(right, binding));
    return gap == null
        ? null
        : Boolean.valueOf(relation.contains(List.of("<", "=", ">").get(gap.signum() + 1)));
  }

  private boolean holds(Object form, Map<String, String> binding) {
    return Boolean.TRUE.equals(truth(form, binding));
  }

  /** Each derived predicate may read itself, and those before it. */
  private void derive() {
    derived.clear();
    for (List<Object> axiom : axioms) {
      List<Object> head = list(axiom.get(0));
      for (int size = -1; size != derived.size(); ) {
        size = derived.size();
        bindings(head.subList(1, head.size()), Map.of()).stream()
            .filter(binding -> holds(axiom.get(1), binding))
            .forEach(binding -> derived.add(ground(head, binding)));
      }
    }
  }

  /** Flattens an effect into its atoms, deletes and updates, each with its binding. */
  private void collect(
      Object form,
      Map<String, String> binding,
      List<Map.Entry<List<Object>, Map<String, String>>> all) {
    List<Object> parts = list(form);
    switch (parts.isEmpty() ? "and" : (String) parts.get(0)) {
      case "and" -> parts.stream().skip(1).forEach(part -> collect(part, binding, all));
      case "forall" ->
          bindings(list(parts.get(1)), binding).forEach(inner -> collect(parts.get(2), inner, all));
      case "when" -> collect(holds(parts.get(1), binding) ? parts.get(2) : List.of(), binding, all);
      default -> all.add(Map.entry(parts, binding));
    }
  }

  /** Takes a step such as "(move a b)". Returns false, and changes nothing, if it is illegal. */
  public boolean take(String step) {
    List<String> words = ground(parse(step).get(0), Map.of());
    List<Object> action = actions.get(words.get(0));
    Function<String, Object> field =
        key -> action.contains(key) ? action.get(action.indexOf(key) + 1) : List.of();
    Map<String, String> binding = new HashMap<>();
    boolean isLegal = true;
    for (Map.Entry<String, String> parameter : typed(list(field.apply(":parameters"))).entrySet()) {
      binding.put(parameter.getKey(), words.get(binding.size() + 1));
      isLegal &= isA(objects.get(words.get(binding.size())), parameter.getValue());
    }
    List<Map.Entry<List<Object>, Map<String, String>>> effects = new ArrayList<>();
    collect(field.apply(":effect"), binding, effects);
    Map<List<String>, BigFraction> next = new HashMap<>();
    Set<List<String>> set = new HashSet<>();
    Map<List<String>, Boolean> flips = new HashMap<>();
    for (Map.Entry<List<Object>, Map<String, String>> effect : effects) {
      String head = (String) effect.getKey().get(0);
      if (head.matches("(in|de)crease|assign|scale-(up|down)")) {
        List<String> target = ground(effect.getKey().get(1), effect.getValue());
        BigFraction amount = number(effect.getKey().get(2), effect.getValue());
        isLegal &=
            !set.contains(target)
                && (head.endsWith("crease") || (set.add(target) && !next.containsKey(target)));
        next.put(
            target,
            head.equals("assign")
                ? amount
                : combine(head, next.getOrDefault(target, values.get(target)), amount));
      } else {
        flips.merge(
            ground(
                head.equals("not") ? effect.getKey().get(1) : effect.getKey(), effect.getValue()),
            !head.equals("not"),
            Boolean::logicalOr);
      }
    }
    if (!isLegal || next.containsValue(null) || !holds(field.apply(":precondition"), binding)) {
      return false;
    }
    values.putAll(next);
    flips.keySet().forEach(facts::remove);
    facts.addAll(Maps.filterValues(flips, isAdded -> isAdded).keySet());
    derive();
    return true;
  }

  public boolean isGoal() {
    return holds(goal, Map.of());
  }

  /** Whether a plan's text is legal from here, and ends at the goal. */
  public boolean accepts(String plan) {
    return plan.lines().filter(line -> line.startsWith("(")).allMatch(this::take) && isGoal();
  }
}
