package io.relata.compiler.shared.ir;

import static java.util.Objects.requireNonNull;

import io.relata.compiler.shared.text.Limits;
import io.relata.model.Grounding;
import io.relata.model.Value;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/**
 * An instance's objects, and where each ground fluent lies in one array of cells: the state, the
 * observation, the actions, the intermediates, and the next state. Within a fluent, the last
 * argument runs fastest.
 */
public final class Layout {
  private final List<List<String>> members;
  private final int[] sizes;
  private final int[] offsets;
  private final Map<Fluent.Kind, Region> regions = new EnumMap<>(Fluent.Kind.class);
  private final int nextState;

  /** A run of cells. */
  public record Region(int start, int length) {
    public int end() {
      return start + length;
    }
  }

  /** Lays out a domain over the members of each type, or refuses it as too large. */
  public Layout(Domain domain, List<List<String>> members) {
    this.members = members;
    sizes = members.stream().mapToInt(List::size).toArray();
    offsets = new int[domain.fluents().size()];
    int next = 0;
    for (Fluent.Kind kind : Fluent.Kind.values()) {
      int start = next;
      for (Fluent fluent : domain.fluents(kind)) {
        double count =
            fluent.parameters().stream().mapToDouble(this::size).reduce(1, (a, b) -> a * b);
        boolean constant = kind == Fluent.Kind.CONSTANT;
        double limit = constant ? 1e18 : Limits.GROUND_FLUENTS;
        if (next + count > limit) {
          throw fluent
              .position()
              .error(
                  fluent.signature()
                      + " has "
                      + Limits.count(count)
                      + " groundings, which takes the instance past the limit of "
                      + Limits.count(limit)
                      + (constant ? " for a non-fluent" : " ground fluents"));
        }
        offsets[fluent.index()] = next;
        next += constant ? 0 : (int) count;
      }
      regions.put(kind, new Region(start, next - start));
    }
    nextState = next;
  }

  public int size(Type type) {
    return sizes[type.index()];
  }

  /** The names of a type's objects or values. */
  public List<String> members(Type type) {
    return members.get(type.index());
  }

  /** The number of a fluent's groundings. */
  public long count(Fluent fluent) {
    return fluent.parameters().stream().mapToLong(this::size).reduce(1, (a, b) -> a * b);
  }

  /** The number of bindings of some variables, which may pass what a long holds. */
  public double bindings(List<Expr.Variable> variables) {
    return variables.stream()
        .mapToDouble(variable -> size(variable.type()))
        .reduce(1, (a, b) -> a * b);
  }

  public int offset(Fluent fluent, boolean primed) {
    return offsets[fluent.index()] + (primed ? nextState : 0);
  }

  public Region region(Fluent.Kind kind) {
    return requireNonNull(regions.get(kind));
  }

  /** Where the next state starts. The state itself starts at 0. */
  public int nextState() {
    return nextState;
  }

  public int cellCount() {
    return nextState + region(Fluent.Kind.STATE).length();
  }

  /** The position in its type of each argument of a ground index. */
  public int[] arguments(Fluent fluent, long index) {
    int[] arguments = new int[fluent.parameters().size()];
    long rest = index;
    for (int i = arguments.length - 1; i >= 0; i--) {
      int size = size(fluent.parameters().get(i));
      arguments[i] = (int) (rest % size);
      rest /= size;
    }
    return arguments;
  }

  public Grounding grounding(Fluent fluent, long index) {
    int[] arguments = arguments(fluent, index);
    String[] names = new String[arguments.length];
    Arrays.setAll(names, i -> members(fluent.parameters().get(i)).get(arguments[i]));
    return Grounding.of(fluent.name(), names);
  }

  /** Such as {@code running'(c1)}. */
  public String name(Fluent fluent, boolean primed, long index) {
    return new Grounding(fluent.name() + (primed ? "'" : ""), grounding(fluent, index).arguments())
        .toString();
  }

  public Value value(Type type, long bits) {
    return type.kind() == Type.Kind.OBJECT
        ? Value.of(members(type).get((int) bits))
        : type.value(bits);
  }
}
