package io.relata.rddl.internal.check;

import io.relata.compiler.shared.ir.Cpf;
import io.relata.compiler.shared.ir.Domain;
import io.relata.compiler.shared.ir.Fluent;
import io.relata.compiler.shared.ir.Formula;
import io.relata.compiler.shared.ir.Rules;
import io.relata.compiler.shared.ir.Type;
import io.relata.compiler.shared.text.Limits;
import io.relata.compiler.shared.text.Position;
import io.relata.rddl.internal.syntax.ParsedFile;
import io.relata.rddl.internal.syntax.Places;
import io.relata.rddl.internal.syntax.RddlParser.ConditionsContext;
import io.relata.rddl.internal.syntax.RddlParser.CpfContext;
import io.relata.rddl.internal.syntax.RddlParser.CpfsContext;
import io.relata.rddl.internal.syntax.RddlParser.DomainBlockContext;
import io.relata.rddl.internal.syntax.RddlParser.DomainObjectsContext;
import io.relata.rddl.internal.syntax.RddlParser.ExprContext;
import io.relata.rddl.internal.syntax.RddlParser.FluentsContext;
import io.relata.rddl.internal.syntax.RddlParser.RewardContext;
import io.relata.rddl.internal.syntax.RddlParser.TypesContext;
import io.relata.rddl.internal.syntax.Warnings;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Checks a {@code domain} block. The result does not depend on any instance. */
public final class DomainChecker {
  private final DomainBlockContext block;
  private final Warnings warnings;
  private final Declarations declarations = new Declarations(List.of(), List.of());
  private final Scope scope = new Scope(0);

  private DomainChecker(DomainBlockContext block, Warnings warnings) {
    this.block = block;
    this.warnings = warnings;
  }

  public static Domain check(ParsedFile file, Warnings warnings) {
    List<DomainBlockContext> blocks = file.blocks(DomainBlockContext.class);
    if (blocks.size() != 1) {
      throw blocks.isEmpty()
          ? new Position(file.source(), 0).error("this file has no domain block")
          : Places.of(blocks.get(1).start).error("a file may have only one domain block");
    }
    return Limits.withDeepStack(new DomainChecker(blocks.get(0), warnings)::domain);
  }

  private Domain domain() {
    block
        .getRuleContexts(TypesContext.class)
        .forEach(section -> section.typeDeclaration().forEach(declarations::declare));
    Map<Type, List<String>> objects = new LinkedHashMap<>();
    for (DomainObjectsContext section : block.getRuleContexts(DomainObjectsContext.class)) {
      section.objectList().stream()
          .map(declarations::declare)
          .forEach(type -> objects.put(type, declarations.members().of(type)));
    }
    block
        .getRuleContexts(FluentsContext.class)
        .forEach(section -> section.fluentDeclaration().forEach(declarations::declare));
    Map<Fluent, Cpf> cpfs = cpfs();
    // Derived fluents are written out below, which a cycle among them would never end.
    CpfOrder.of(cpfs);
    DerivedFluents derived = new DerivedFluents(cpfs.values());
    cpfs.replaceAll(
        (fluent, cpf) ->
            new Cpf(
                fluent, cpf.parameters(), derived.inStep(cpf.formula(), cpf.parameters().size())));
    Rules rules =
        new Rules(
            CpfOrder.of(cpfs),
            derived.inStep(reward(), 0),
            conditions(
                derived, Context.PRECONDITION, "action-preconditions", "state-action-constraints"),
            conditions(derived, Context.INVARIANT, "state-invariants"),
            conditions(derived, Context.TERMINATION, "termination"));
    return new Domain(
        block.NAME().getText(),
        declarations.types(),
        declarations.fluents(),
        rules,
        objects,
        declarations.objectDefaults(),
        scope.siteCount());
  }

  private Map<Fluent, Cpf> cpfs() {
    Map<Fluent, Cpf> cpfs = new LinkedHashMap<>();
    for (CpfsContext section : block.getRuleContexts(CpfsContext.class)) {
      for (CpfContext syntax : section.cpf()) {
        Cpf cpf = cpf(syntax);
        if (cpfs.put(cpf.fluent(), cpf) != null) {
          throw Places.of(syntax.name).error("'" + cpf.fluent() + "' has a CPF already");
        }
      }
    }
    for (Fluent fluent : declarations.fluents()) {
      if (fluent.kind() != Fluent.Kind.CONSTANT
          && fluent.kind() != Fluent.Kind.ACTION
          && !cpfs.containsKey(fluent)) {
        throw fluent.position().error("the " + fluent.kind() + " '" + fluent + "' has no CPF");
      }
    }
    return cpfs;
  }

  private Cpf cpf(CpfContext syntax) {
    String written = syntax.name.getText();
    Position at = Places.of(syntax.name);
    Fluent fluent = declarations.fluent(written.replace("'", ""), at);
    Context context =
        switch (fluent.kind()) {
          case STATE -> Context.NEXT_STATE;
          case INTERMEDIATE -> Context.INTERMEDIATE;
          case DERIVED -> Context.DERIVED;
          case OBSERVED -> Context.OBSERVATION;
          case ACTION, CONSTANT ->
              throw at.error(
                  "'" + fluent + "' is declared " + fluent.kind() + ", so it cannot have a CPF");
        };
    String expected = fluent.name() + (context == Context.NEXT_STATE ? "'" : "");
    if (!written.equals(expected)) {
      throw at.error(
          context == Context.NEXT_STATE
              ? "the CPF of the state-fluent "
                  + fluent
                  + " gives its next value, so add a prime: "
                  + expected
              : "only a state-fluent's CPF has a prime, and "
                  + fluent
                  + " is declared "
                  + fluent.kind()
                  + ", so drop the prime");
    }
    return CpfChecker.check(
        syntax, fluent, new ExpressionChecker(declarations, scope, context, warnings), scope);
  }

  private Formula reward() {
    List<RewardContext> rewards = block.getRuleContexts(RewardContext.class);
    if (rewards.size() != 1) {
      throw rewards.isEmpty()
          ? Places.of(block.start).error("the domain has no reward")
          : Places.of(rewards.get(1).start).error("the domain has a reward already");
    }
    return formula(rewards.get(0).expr(), Context.REWARD, Type.REAL, "the reward");
  }

  private List<Formula> conditions(DerivedFluents derived, Context context, String... sections) {
    return block.getRuleContexts(ConditionsContext.class).stream()
        .filter(section -> List.of(sections).contains(section.kind.getText()))
        .flatMap(section -> section.expr().stream())
        .map(syntax -> formula(syntax, context, Type.BOOL, context.toString()))
        .map(derived::inCondition)
        .toList();
  }

  private Formula formula(ExprContext syntax, Context context, Type type, String purpose) {
    return new ExpressionChecker(declarations, scope, context, warnings)
        .formula(syntax, type, purpose);
  }
}
