package io.relata.rddl.internal.check;

import io.relata.compiler.shared.ir.Expr.Constant;
import io.relata.compiler.shared.ir.Type;
import io.relata.compiler.shared.text.Position;
import io.relata.model.shared.Suggestions;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The enum values and objects that have been declared. No two share a name, whatever their types.
 */
final class Members {
  private final Map<String, Constant> byName = new HashMap<>();
  private final Map<Type, List<String>> byType = new HashMap<>();

  /** Starts with the values of the enums among {@code types}. */
  Members(Collection<Type> types) {
    types.forEach(type -> type.values().forEach(value -> add(value, type)));
  }

  void declare(String name, Type type, Position at) {
    Constant earlier = find(name);
    if (earlier != null) {
      throw at.error("'" + name + "' is declared already, in the type " + earlier.type());
    }
    add(name, type);
  }

  private void add(String name, Type type) {
    List<String> names = byType.computeIfAbsent(type, key -> new ArrayList<>());
    byName.put(Literals.bare(name), new Constant(type, names.size()));
    names.add(name);
  }

  @Nullable Constant find(String name) {
    return byName.get(Literals.bare(name));
  }

  List<String> of(Type type) {
    return byType.getOrDefault(type, List.of());
  }

  /** A member's position in the type that it must have. */
  int position(String name, Type type, Supplier<Position> at) {
    Constant member = find(name);
    if (member == null) {
      throw at.get()
          .error(
              "unknown "
                  + (type.kind() == Type.Kind.ENUM ? "value" : "object")
                  + " '"
                  + name
                  + "' of type "
                  + type
                  + Suggestions.didYouMean(name, of(type)));
    }
    if (!member.type().equals(type)) {
      throw at.get()
          .error("'" + name + "' has type " + member.type() + ", but " + type + " is needed here");
    }
    return (int) member.bits();
  }
}
