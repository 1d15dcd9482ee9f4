package io.relata.compiler.shared.ir;

import io.relata.compiler.shared.text.Position;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A typed expression. Conversions are explicit, and each operation is for one type. */
public sealed interface Expr {
  Type type();

  List<Expr> children();

  /** The same node over other children. */
  Expr with(List<Expr> newChildren);

  /** The same node with a function applied to each child; itself, if none changes. */
  default Expr map(UnaryOperator<Expr> function) {
    List<Expr> mapped = new ArrayList<>();
    boolean changed = false;
    for (Expr child : children()) {
      mapped.add(function.apply(child));
      changed |= mapped.get(mapped.size() - 1) != child;
    }
    return changed ? with(mapped) : this;
  }

  /** This node and all below it. */
  default List<Expr> nodes() {
    List<Expr> nodes = new ArrayList<>(List.of(this));
    for (int i = 0; i < nodes.size(); i++) {
      nodes.addAll(nodes.get(i).children());
    }
    return nodes;
  }

  /** Whether this node itself draws a random number. */
  default boolean draws() {
    return this instanceof Draw || (this instanceof ArrayCall call && call.function().isRandom());
  }

  /** A node without children. */
  sealed interface Leaf extends Expr {
    @Override
    default List<Expr> children() {
      return List.of();
    }

    @Override
    default Expr with(List<Expr> newChildren) {
      return this;
    }
  }

  /** A value, held as its type says. */
  record Constant(Type type, long bits) implements Leaf {
    public static final Constant TRUE = new Constant(Type.BOOL, 1);
    public static final Constant FALSE = new Constant(Type.BOOL, 0);

    public static Constant of(Type type, double number) {
      return new Constant(type, type.encode(number));
    }

    public double number() {
      return type.decode(bits);
    }
  }

  /** An object that a domain names. Each instance puts a {@link Constant} in its place. */
  record Named(Type type, String name, Position position) implements Leaf {}

  /** A variable. Its slot is the number of variables that were in scope when it was bound. */
  record Variable(String name, Type type, int slot) implements Leaf {}

  /** The value of a fluent, in the next state if primed. */
  record Read(Fluent fluent, boolean primed, List<Expr> children) implements Expr {
    @Override
    public Type type() {
      return fluent.range();
    }

    @Override
    public Expr with(List<Expr> newChildren) {
      return new Read(fluent, primed, newChildren);
    }
  }

  /** An operator on one or two operands. */
  record Apply(Operator operator, List<Expr> children) implements Expr {
    public static Apply of(Operator operator, Expr... operands) {
      return new Apply(operator, List.of(operands));
    }

    public Expr first() {
      return children.get(0);
    }

    public Expr second() {
      return children.get(1);
    }

    @Override
    public Type type() {
      return operator.result();
    }

    @Override
    public Expr with(List<Expr> newChildren) {
      return new Apply(operator, newChildren);
    }
  }

  /** "And" if {@code all}, else "or". It stops at the first operand that decides it. */
  record Junction(boolean all, List<Expr> children) implements Expr {
    @Override
    public Type type() {
      return Type.BOOL;
    }

    @Override
    public Expr with(List<Expr> newChildren) {
      return new Junction(all, newChildren);
    }
  }

  /** Evaluates one branch only. */
  record If(Expr condition, Expr then, Expr otherwise) implements Expr {
    @Override
    public Type type() {
      return then.type();
    }

    @Override
    public List<Expr> children() {
      return List.of(condition, then, otherwise);
    }

    @Override
    public Expr with(List<Expr> newChildren) {
      return new If(newChildren.get(0), newChildren.get(1), newChildren.get(2));
    }
  }

  /** Reduces a body over the bindings of some variables: all, or those that a support lists. */
  record Aggregate(
      Reduction reduction, List<Variable> variables, Expr body, @Nullable Support support)
      implements Expr {
    public Aggregate(Reduction reduction, List<Variable> variables, Expr body) {
      this(reduction, variables, body, null);
    }

    @Override
    public Type type() {
      return reduction.picksBinding() ? variables.get(0).type() : body.type();
    }

    @Override
    public List<Expr> children() {
      return List.of(body);
    }

    @Override
    public Expr with(List<Expr> newChildren) {
      return new Aggregate(reduction, variables, newChildren.get(0), support);
    }
  }

  /** A value that was computed at load time for every binding of the children. */
  record Lookup(Type type, ConstantTable table, List<Expr> children) implements Expr {
    @Override
    public Expr with(List<Expr> newChildren) {
      return new Lookup(type, table, newChildren);
    }
  }

  /** A body that need only be evaluated once a step for each binding of the key. */
  record Memo(int id, List<Variable> key, Expr body) implements Expr {
    @Override
    public Type type() {
      return body.type();
    }

    @Override
    public List<Expr> children() {
      return List.of(body);
    }

    @Override
    public Expr with(List<Expr> newChildren) {
      return new Memo(id, key, newChildren.get(0));
    }
  }

  /**
   * One occurrence of a distribution or array function in the text.
   *
   * @param id numbers the occurrences of a problem
   * @param key the variables for each of whose bindings it is evaluated anew
   */
  record Site(int id, List<Variable> key, Position position) {}

  /** A draw from a distribution, whose parameters are real. */
  record Draw(Distribution distribution, List<Expr> children, Site site) implements Expr {
    @Override
    public Type type() {
      return distribution.result();
    }

    @Override
    public Expr with(List<Expr> newChildren) {
      return new Draw(distribution, newChildren, site);
    }
  }

  /**
   * One entry of an array function's result.
   *
   * @param children the inputs: real expressions for one entry each
   * @param axes for each input, the variables that run over its entries
   * @param entry the variables that pick the result's entry; none if it has only one
   */
  record ArrayCall(
      ArrayFunction function,
      Type type,
      List<Expr> children,
      List<List<Variable>> axes,
      List<Variable> entry,
      Site site)
      implements Expr {
    @Override
    public Expr with(List<Expr> newChildren) {
      return new ArrayCall(function, type, newChildren, axes, entry, site);
    }
  }
}
