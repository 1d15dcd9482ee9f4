package io.relata.compiler.shared.step;

import io.relata.compiler.shared.ir.Domain;
import io.relata.compiler.shared.ir.Expr;
import io.relata.compiler.shared.ir.Fluent;
import io.relata.compiler.shared.ir.Formula;
import io.relata.compiler.shared.ir.Instance;
import io.relata.compiler.shared.ir.Layout;
import io.relata.compiler.shared.ir.Type;
import io.relata.model.BaseModel;
import io.relata.model.Grounding;
import io.relata.model.Range;
import io.relata.model.Value;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * What the text of a problem tells a reader, as constants for an agent: {@code is:honey(honey)} for
 * an object that the rules name, and {@code start:prize(r)} for a POMDP's initial state.
 */
final class ImpliedConstants {
  private static final String NAMED = "is:";
  private static final String START = "start:";

  private ImpliedConstants() {}

  static void declare(Domain domain, BaseModel.Builder model) {
    namedObjects(domain)
        .forEach((name, type) -> model.impliedConstant(NAMED + name, Range.BOOL, type.name()));
    for (Fluent fluent : hidden(domain)) {
      model.impliedConstant(
          START + fluent.name(),
          new Range(fluent.range().name()),
          fluent.parameters().stream().map(Type::name).toArray(String[]::new));
    }
  }

  /** Of the start, the true booleans, and the other values that are not at their defaults. */
  static Map<Grounding, Value> facts(Instance instance) {
    Layout layout = instance.layout();
    Map<Grounding, Value> facts = new LinkedHashMap<>();
    namedObjects(instance.domain())
        .forEach(
            (name, type) -> {
              if (layout.members(type).contains(name)) {
                facts.put(Grounding.of(NAMED + name, name), Value.TRUE);
              }
            });
    for (Fluent fluent : hidden(instance.domain())) {
      long unsaid =
          fluent.range().isBool() ? 0 : fluent.range().isSymbolic() ? -1 : fluent.initial();
      for (int index = 0; index < layout.count(fluent); index++) {
        long cell = instance.initialCells()[layout.offset(fluent, false) + index];
        if (cell != unsaid) {
          facts.put(
              new Grounding(START + fluent.name(), layout.grounding(fluent, index).arguments()),
              layout.value(fluent.range(), cell));
        }
      }
    }
    return facts;
  }

  private static Map<String, Type> namedObjects(Domain domain) {
    Map<String, Type> named = new TreeMap<>();
    for (Formula formula : domain.rules().formulas()) {
      for (Expr node : formula.expr().nodes()) {
        if (node instanceof Expr.Named object) {
          named.putIfAbsent(object.name(), object.type());
        }
      }
    }
    return named;
  }

  private static List<Fluent> hidden(Domain domain) {
    return domain.isPartiallyObserved() ? domain.fluents(Fluent.Kind.STATE) : List.of();
  }
}
