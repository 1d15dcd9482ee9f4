package io.relata.wrappers.shared;

import com.google.common.base.Joiner;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.graph.Traverser;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * A number that follows from facts, once its free variables are given objects. An object counts as
 * its position in its type. Make compound ones with {@link Expressions}, which simplifies them.
 */
public sealed interface Expression {
  default List<Expression> parts() {
    return List.of();
  }

  /** Itself and all below it, the outer ones first. */
  default Iterable<Expression> nodes() {
    return Traverser.<Expression>forTree(Expression::parts).depthFirstPreOrder(this);
  }

  default boolean has(java.util.function.Predicate<Expression> test) {
    return Iterables.any(nodes(), test::test);
  }

  /** In the order in which they first occur. */
  default List<Variable> free() {
    Set<Variable> free = new LinkedHashSet<>();
    if (this instanceof Variable variable) {
      free.add(variable);
    }
    parts().forEach(part -> free.addAll(part.free()));
    if (this instanceof Fold fold) {
      fold.variables().forEach(free::remove);
    }
    return List.copyOf(free);
  }

  /** A number. */
  record Literal(double value) implements Expression {
    @Override
    public String toString() {
      return value == (int) value ? Integer.toString((int) value) : Double.toString(value);
    }
  }

  /** Stands for an object of its type. Its name starts with a question mark. */
  record Variable(String name, String type) implements Expression {
    public String declaration() {
      return name + ":" + type;
    }

    @Override
    public String toString() {
      return name;
    }
  }

  /** An object or an enum value. */
  record Name(String object) implements Expression {
    @Override
    public String toString() {
      return object.startsWith("@") ? object : "$" + object;
    }
  }

  /** A fact's value, which is 0 if it is absent. */
  record Read(String predicate, List<Expression> parts) implements Expression {
    @Override
    public String toString() {
      return parts.isEmpty() ? predicate : predicate + "(" + Joiner.on(", ").join(parts) + ")";
    }
  }

  /** An operation on some operands. */
  record Call(Operation operation, List<Expression> parts) implements Expression {
    @Override
    public String toString() {
      return operation + parts.toString();
    }
  }

  /** An operation on a term for each way to give some variables objects. */
  record Fold(Operation operation, List<Variable> variables, Expression term)
      implements Expression {
    @Override
    public List<Expression> parts() {
      return List.of(term);
    }

    @Override
    public String toString() {
      return "%s[%s, %s]"
          .formatted(
              operation,
              String.join(", ", Lists.transform(variables, Variable::declaration)),
              term);
    }
  }
}
