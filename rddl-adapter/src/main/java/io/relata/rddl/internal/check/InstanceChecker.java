package io.relata.rddl.internal.check;

import com.google.common.collect.ImmutableList;
import com.google.common.primitives.Ints;
import io.relata.compiler.shared.ir.ArrayFunction;
import io.relata.compiler.shared.ir.ConstantTable;
import io.relata.compiler.shared.ir.Domain;
import io.relata.compiler.shared.ir.Expr;
import io.relata.compiler.shared.ir.Fluent;
import io.relata.compiler.shared.ir.Formula;
import io.relata.compiler.shared.ir.Instance;
import io.relata.compiler.shared.ir.Layout;
import io.relata.compiler.shared.ir.Rules;
import io.relata.compiler.shared.ir.Type;
import io.relata.compiler.shared.text.Limits;
import io.relata.compiler.shared.text.Position;
import io.relata.compiler.shared.text.Source;
import io.relata.model.shared.Suggestions;
import io.relata.rddl.internal.syntax.Assignment;
import io.relata.rddl.internal.syntax.Places;
import io.relata.rddl.internal.syntax.RddlParser.AssignmentsContext;
import io.relata.rddl.internal.syntax.RddlParser.DiscountContext;
import io.relata.rddl.internal.syntax.RddlParser.DomainLinkContext;
import io.relata.rddl.internal.syntax.RddlParser.HorizonContext;
import io.relata.rddl.internal.syntax.RddlParser.InstanceSectionContext;
import io.relata.rddl.internal.syntax.RddlParser.MaxNondefActionsContext;
import io.relata.rddl.internal.syntax.RddlParser.ObjectsContext;
import io.relata.rddl.internal.syntax.Warnings;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.antlr.v4.runtime.Token;
import org.jspecify.annotations.Nullable;

/** Checks an instance against its domain, and lays out its ground fluents. */
public final class InstanceChecker {
  private final Domain domain;
  private final InstanceBlocks blocks;
  private final Warnings warnings;
  private final Declarations declarations;
  private final Members members;

  private InstanceChecker(Domain domain, InstanceBlocks blocks, Warnings warnings) {
    this.domain = domain;
    this.blocks = blocks;
    this.warnings = warnings;
    declarations = new Declarations(domain.types(), domain.fluents());
    members = declarations.members();
  }

  public static Instance check(Domain domain, InstanceBlocks blocks, Warnings warnings) {
    return Limits.withDeepStack(new InstanceChecker(domain, blocks, warnings)::instance);
  }

  private Instance instance() {
    for (DomainLinkContext link : blocks.sections(DomainLinkContext.class)) {
      if (!link.NAME().getText().equals(domain.name())) {
        warnings.add(
            Places.of(link.NAME().getSymbol()),
            "this block names the domain '"
                + link.NAME().getText()
                + "', but the domain is '"
                + domain.name()
                + "'");
      }
    }
    Layout layout = new Layout(domain, objects());
    Map<Fluent, Map<Long, Long>> given = assignments(layout);
    Map<Fluent, ConstantTable> constants = new HashMap<>();
    long[] cells = new long[layout.cellCount()];
    for (Fluent fluent : domain.fluents()) {
      Map<Long, Long> values = given.getOrDefault(fluent, Map.of());
      Expr.Named object = domain.objectDefaults().get(fluent);
      long initial = object == null ? fluent.initial() : position(object);
      if (fluent.kind() == Fluent.Kind.CONSTANT) {
        constants.put(fluent, new ConstantTable(layout.count(fluent), initial, values));
      } else {
        int offset = layout.offset(fluent, false);
        Arrays.fill(cells, offset, offset + (int) layout.count(fluent), initial);
        values.forEach((index, bits) -> cells[offset + index.intValue()] = bits);
      }
      boolean assignable =
          fluent.kind() == Fluent.Kind.CONSTANT || fluent.kind() == Fluent.Kind.STATE;
      if (assignable
          && object == null
          && fluent.range().kind() == Type.Kind.OBJECT
          && values.size() < layout.count(fluent)) {
        warnings.add(
            Places.of(blocks.name()),
            "where this instance gives '"
                + fluent
                + "' no value, it is "
                + layout.members(fluent.range()).get(0));
      }
    }
    HorizonContext horizon = required(HorizonContext.class, "horizon");
    Rules rules =
        rules(horizon)
            .map(
                (formula, variables) ->
                    new Formula(withObjects(formula.expr()), formula.position()));
    rules.formulas().forEach(formula -> checkMatrices(formula, layout));
    return new Instance(domain, rules, layout, constants, cells, terms(horizon));
  }

  private Expr withObjects(Expr expr) {
    return expr instanceof Expr.Named object
        ? new Expr.Constant(object.type(), position(object))
        : expr.map(this::withObjects);
  }

  private int position(Expr.Named object) {
    if (members.find(object.name()) == null) {
      throw object
          .position()
          .error(
              "the domain names the "
                  + object.type()
                  + " '"
                  + object.name()
                  + "', which the instance "
                  + blocks.name().getText()
                  + " lacks"
                  + Suggestions.didYouMean(object.name(), members.of(object.type())));
    }
    return members.position(object.name(), object.type(), object::position);
  }

  private List<List<String>> objects() {
    domain
        .objects()
        .forEach(
            (type, names) ->
                names.forEach(name -> members.declare(name, type, Places.of(blocks.name()))));
    blocks
        .sections(ObjectsContext.class)
        .forEach(section -> section.objectList().forEach(declarations::declare));
    for (Type type : domain.types()) {
      if (members.of(type).isEmpty()) {
        throw Places.of(blocks.name())
            .error("this instance has no objects of the type '" + type + "'");
      }
    }
    return domain.types().stream().map(members::of).toList();
  }

  private Map<Fluent, Map<Long, Long>> assignments(Layout layout) {
    Map<Fluent, Map<Long, Long>> given = new HashMap<>();
    for (AssignmentsContext section : blocks.sections(AssignmentsContext.class)) {
      Source source = Places.of(section.kind).source();
      Fluent.Kind kind =
          section.kind.getText().equals("init-state") ? Fluent.Kind.STATE : Fluent.Kind.CONSTANT;
      for (Assignment line : blocks.assignments(section)) {
        Position at = new Position(source, line.offset());
        Fluent fluent = declarations.fluent(line.fluent(), at);
        if (fluent.kind() != kind) {
          throw at.error(
              "'"
                  + fluent
                  + "' is declared "
                  + fluent.kind()
                  + ", but "
                  + section.kind.getText()
                  + " sets only "
                  + kind
                  + "s");
        }
        long index = index(fluent, line, at, layout);
        long bits = Literals.value(line.value(), source, fluent.name(), fluent.range(), members);
        Long earlier = given.computeIfAbsent(fluent, key -> new HashMap<>()).put(index, bits);
        if (earlier != null && earlier != bits) {
          throw at.error(
              layout.name(fluent, false, index)
                  + " was set to "
                  + layout.value(fluent.range(), earlier)
                  + " before, which contradicts this");
        }
      }
    }
    return given;
  }

  private long index(Fluent fluent, Assignment line, Position at, Layout layout) {
    if (line.arguments().size() != fluent.parameters().size()) {
      throw at.error(
          fluent.signature()
              + " takes "
              + fluent.parameters().size()
              + " argument(s), not "
              + line.arguments().size());
    }
    long index = 0;
    for (int i = 0; i < line.arguments().size(); i++) {
      int argument = i;
      Type type = fluent.parameters().get(i);
      index =
          index * layout.size(type)
              + members.position(
                  line.arguments().get(i),
                  type,
                  () -> line.argumentPosition(at.source(), argument));
    }
    return index;
  }

  private Rules rules(HorizonContext horizon) {
    Rules rules = domain.rules();
    if (horizon.expr() == null) {
      return rules;
    }
    Formula end =
        new ExpressionChecker(
                declarations, new Scope(domain.siteCount()), Context.TERMINATION, warnings)
            .formula(horizon.expr(), Type.BOOL, "terminate-when");
    return new Rules(
        rules.cpfs(),
        rules.reward(),
        rules.preconditions(),
        rules.invariants(),
        ImmutableList.<Formula>builder()
            .addAll(rules.terminations())
            .add(new DerivedFluents(rules.cpfs()).inCondition(end))
            .build());
  }

  private static void checkMatrices(Formula formula, Layout layout) {
    for (Expr node : formula.expr().nodes()) {
      if (node instanceof Expr.ArrayCall call) {
        for (List<Expr.Variable> axes : call.axes()) {
          int rows = axes.size() == 2 ? layout.size(axes.get(0).type()) : 0;
          int columns = axes.size() == 2 ? layout.size(axes.get(1).type()) : 0;
          if (Math.max(rows, columns) > Limits.MATRIX_SIDE
              || (rows != columns && call.function() != ArrayFunction.PSEUDO_INVERSE)) {
            throw call.site()
                .position()
                .error(
                    call.function()
                        + " needs a square matrix within the limit of "
                        + Limits.MATRIX_SIDE
                        + " rows, but this is "
                        + rows
                        + " by "
                        + columns);
          }
        }
      }
    }
  }

  private Instance.Terms terms(HorizonContext horizon) {
    Token discountText = required(DiscountContext.class, "discount").value;
    double discount = Double.parseDouble(discountText.getText());
    if (discount > 1) {
      throw Places.of(discountText).error("the discount must be from 0 to 1");
    }
    MaxNondefActionsContext actions = optional(MaxNondefActionsContext.class);
    return new Instance.Terms(
        blocks.name().getText(),
        limit(horizon.limit),
        discount,
        limit(actions == null ? null : actions.limit),
        Places.of(blocks.name()));
  }

  private static int limit(@Nullable Token token) {
    if (token == null || token.getText().equals("pos-inf")) {
      return Instance.UNLIMITED;
    }
    Integer value = Ints.tryParse(token.getText());
    if (value == null) {
      throw Places.of(token).error("this number is too large; did you mean pos-inf?");
    }
    return value;
  }

  private <T extends InstanceSectionContext> T required(Class<T> kind, String keyword) {
    T section = optional(kind);
    if (section == null) {
      throw Places.of(blocks.name()).error("this instance has no " + keyword);
    }
    return section;
  }

  private <T extends InstanceSectionContext> @Nullable T optional(Class<T> kind) {
    List<T> sections = blocks.sections(kind);
    if (sections.size() > 1) {
      throw Places.of(sections.get(1).start)
          .error("'" + sections.get(1).start.getText() + "' is given twice");
    }
    return sections.isEmpty() ? null : sections.get(0);
  }
}
