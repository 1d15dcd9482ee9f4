package io.relata.pddl.internal;

import io.relata.pddl.shared.Condition;
import io.relata.pddl.shared.Effect;
import io.relata.pddl.shared.LiftedDomain;
import io.relata.pddl.shared.Query;
import io.relata.pddl.shared.Schema;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads a domain. {@code :requirements} is not enforced, since real files leave much out. */
public final class DomainReader {
  private static final List<String> SECTIONS =
      List.of(
          ":requirements",
          ":types",
          ":constants",
          ":predicates",
          ":functions",
          ":derived",
          ":action");
  private static final List<String> FIELDS =
      List.of(":parameters", ":vars", ":precondition", ":effect");

  private final Names names = new Names();
  private int slots;

  private DomainReader() {}

  public static LiftedDomain read(Source source) {
    return new DomainReader().read(new Sections(source.definition("domain"), SECTIONS));
  }

  private LiftedDomain read(Sections sections) {
    names.declareTypes(
        sections.all(":types").stream()
            .flatMap(section -> Names.typed(section.from(1)).stream())
            .toList());
    sections.all(":constants").forEach(section -> names.declareObjects(section.from(1)));
    sections
        .contents(":predicates")
        .forEach(one -> names.declareSymbol(one, LiftedDomain.Kind.STATIC));
    for (Names.Typed function : Names.typed(sections.contents(":functions"))) {
      if (function.types().stream().anyMatch(type -> !type.word().equals("number"))) {
        throw function.name().error("functions whose values are objects are not supported");
      }
      names.declareSymbol(function.name(), LiftedDomain.Kind.FUNCTION);
    }
    List<Node> rules = sections.all(":derived");
    for (Names.Typed function : Names.typed(sections.contents(":functions"))) {
      String name = function.name().head();
      if (Names.ACCOUNTS.contains(name)
          && (function.name().size() > 1
              || Stream.concat(rules.stream(), sections.all(":action").stream())
                  .anyMatch(node -> usesAsFluent(node, name)))) {
        names.mark(names.function(name), LiftedDomain.Kind.NUMERIC);
      }
    }
    List<LiftedDomain.Axiom> axioms = rules.stream().map(this::axiom).toList();
    List<Schema> schemas = new ArrayList<>();
    sections.all(":action").forEach(action -> schemas.add(schema(schemas.size(), action)));
    schemas.stream()
        .flatMap(schema -> Effect.all(schema.effect()))
        .filter(Effect.Change.class::isInstance)
        .forEach(
            change ->
                names.mark(
                    ((Effect.Change) change).literal().predicate(), LiftedDomain.Kind.FLUENT));
    schemas.stream()
        .flatMap(schema -> Effect.all(schema.effect()))
        .filter(Effect.Update.class::isInstance)
        .forEach(
            update ->
                names.mark(
                    ((Effect.Update) update).target().predicate(), LiftedDomain.Kind.NUMERIC));
    return new LiftedDomain(
        sections.name(),
        names.types,
        names.ancestors,
        names.sorts,
        names.objects,
        names.symbols,
        schemas.stream().map(new EffectGuards(names.symbols)::guarded).toList(),
        strata(axioms, rules),
        slots,
        names.undeclared,
        names.warnings);
  }

  /** Whether a formula does more with a function than to increase or decrease it. */
  private static boolean usesAsFluent(Node node, String function) {
    if (node.isWord()) {
      return false;
    }
    boolean isNumeric =
        node.size() > 0
            && node.get(0).isWord()
            && node.head().matches("[-+*/<>=]+|assign|scale-.*|(in|de)crease");
    return node.from(node.is("increase") || node.is("decrease") ? 2 : 0).stream()
        .anyMatch(
            part ->
                (isNumeric && Formulas.called(part).is(function)) || usesAsFluent(part, function));
  }

  private LiftedDomain.Axiom axiom(Node rule) {
    Node head = rule.taking(2).get(1);
    List<Names.Typed> variables = Names.typed(head.from(1));
    Node bare =
        head.as(
            Stream.concat(Stream.of(head.get(0)), variables.stream().map(Names.Typed::name))
                .toList());
    int predicate = names.symbol(bare, false);
    names.mark(predicate, LiftedDomain.Kind.DERIVED);
    Formulas formulas = new Formulas(names);
    Query body = formulas.over(head.from(1), () -> formulas.condition(rule.get(2), true), q -> q);
    slots = Math.max(slots, formulas.slots());
    return new LiftedDomain.Axiom(new Condition.Literal(predicate, body.variables(), true), body);
  }

  private Schema schema(int index, Node action) {
    Map<String, Node> fields = new HashMap<>();
    for (int i = 2; i < action.size(); i += 2) {
      if (action.get(i).word().equals(":observe")) {
        throw action.get(i).error("sensing actions are not supported");
      }
      if (!FIELDS.contains(action.get(i).word())) {
        throw Names.unknown("field", action.get(i), FIELDS);
      }
      if (fields.put(action.get(i).word(), action.get(i + 1)) != null) {
        throw action.get(i).error("a second " + action.get(i).word());
      }
    }
    Node empty = action.as(List.of());
    // The :vars of 1998 are parameters that plans did not show. Here they do.
    List<Node> variables = new ArrayList<>();
    for (String key : List.of(":parameters", ":vars")) {
      List<Node> own = fields.getOrDefault(key, empty).items();
      variables.addAll(own);
      if (!own.isEmpty()) {
        variables.add(action.as("-object"));
      }
    }
    Formulas formulas = new Formulas(names);
    Schema schema =
        formulas.over(
            variables,
            () -> formulas.condition(fields.getOrDefault(":precondition", empty), true),
            query ->
                new Schema(
                    index,
                    action.get(1).word(),
                    query,
                    formulas.effect(fields.getOrDefault(":effect", empty)),
                    action.get(1)::error));
    slots = Math.max(slots, formulas.slots());
    return schema;
  }

  private List<List<LiftedDomain.Axiom>> strata(List<LiftedDomain.Axiom> axioms, List<Node> rules) {
    int[] levels = new int[names.symbols.size()];
    for (boolean rose = true; rose; ) {
      rose = false;
      for (int i = 0; i < axioms.size(); i++) {
        int head = axioms.get(i).head().predicate();
        int needed = level(new Condition.Exists(axioms.get(i).body(), true), true, levels);
        if (needed > axioms.size()) {
          throw rules.get(i).error("this derived predicate depends on its own negation");
        }
        rose |= needed > levels[head];
        levels[head] = Math.max(levels[head], needed);
      }
    }
    return List.copyOf(
        axioms.stream()
            .collect(
                Collectors.groupingBy(
                    axiom -> levels[axiom.head().predicate()], TreeMap::new, Collectors.toList()))
            .values());
  }

  /** The lowest stratum in which a condition can be judged. */
  private int level(Condition condition, boolean positive, int[] levels) {
    if (condition instanceof Condition.Literal literal) {
      return names.symbols.get(literal.predicate()).kind() != LiftedDomain.Kind.DERIVED
          ? 0
          : levels[literal.predicate()] + (literal.positive() == positive ? 0 : 1);
    }
    boolean within =
        condition instanceof Condition.Exists exists ? exists.positive() == positive : positive;
    return Condition.parts(condition).stream()
        .mapToInt(part -> level(part, within, levels))
        .max()
        .orElse(0);
  }
}
