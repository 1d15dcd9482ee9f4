package io.relata.compiler.shared.ir;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;

/**
 * Every expression of a problem.
 *
 * @param cpfs in an order in which each reads only earlier ones
 * @param preconditions the state-action constraints too
 */
public record Rules(
    List<Cpf> cpfs,
    Formula reward,
    List<Formula> preconditions,
    List<Formula> invariants,
    List<Formula> terminations) {
  /** Preconditions, invariants and terminations, in that order. */
  public List<Formula> conditions() {
    return ImmutableList.copyOf(Iterables.concat(preconditions, invariants, terminations));
  }

  public List<Formula> formulas() {
    return ImmutableList.copyOf(
        Iterables.concat(Lists.transform(cpfs, Cpf::formula), List.of(reward), conditions()));
  }

  /** The same rules with every formula rewritten, given the variables that it runs over. */
  public Rules map(BiFunction<Formula, List<Expr.Variable>, Formula> rewrite) {
    UnaryOperator<List<Formula>> all =
        formulas -> formulas.stream().map(formula -> rewrite.apply(formula, List.of())).toList();
    return new Rules(
        cpfs.stream()
            .map(
                cpf ->
                    new Cpf(
                        cpf.fluent(),
                        cpf.parameters(),
                        rewrite.apply(cpf.formula(), cpf.parameters())))
            .toList(),
        rewrite.apply(reward, List.of()),
        all.apply(preconditions),
        all.apply(invariants),
        all.apply(terminations));
  }
}
