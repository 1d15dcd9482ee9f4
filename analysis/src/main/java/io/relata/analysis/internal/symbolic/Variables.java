package io.relata.analysis.internal.symbolic;

import static java.util.Objects.requireNonNull;

import io.relata.analysis.internal.cases.Polynomial;
import io.relata.analysis.internal.cases.Rationals;
import io.relata.compiler.shared.ir.Fluent;
import io.relata.compiler.shared.ir.Instance;
import io.relata.compiler.shared.ir.Layout;
import io.relata.compiler.shared.ir.Type;
import io.relata.model.BadInputException;
import io.relata.model.Grounding;
import io.relata.model.Value;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The variables of diagrams are an instance's cells. Draws take the numbers after those. */
public final class Variables {
  private final Layout layout;
  private final NavigableMap<Integer, Fluent> byFirstCell = new TreeMap<>();

  Variables(Instance instance) {
    layout = instance.layout();
    for (Fluent fluent : instance.domain().fluents()) {
      if (fluent.kind() != Fluent.Kind.CONSTANT && layout.count(fluent) > 0) {
        byFirstCell.put(layout.offset(fluent, false), fluent);
        if (fluent.kind() == Fluent.Kind.STATE) {
          byFirstCell.put(layout.offset(fluent, true), fluent);
        }
      }
    }
  }

  public List<Integer> of(Fluent.Kind kind) {
    return IntStream.range(layout.region(kind).start(), layout.region(kind).end()).boxed().toList();
  }

  public Fluent fluent(int cell) {
    return requireNonNull(byFirstCell.floorEntry(cell)).getValue();
  }

  public Type type(int cell) {
    return fluent(cell).range();
  }

  public Grounding grounding(int cell) {
    return layout.grounding(fluent(cell), cell - requireNonNull(byFirstCell.floorKey(cell)));
  }

  public String name(int cell) {
    return grounding(cell).toString();
  }

  /** How many values a switch on this type has; 0 for a number. */
  public int outcomes(Type type) {
    return type.isBool() ? 2 : type.isSymbolic() ? layout.size(type) : 0;
  }

  public Value value(int cell, double number) {
    return layout.value(type(cell), type(cell).encode(number));
  }

  /** The values that some cells hold. */
  public IntFunction<Polynomial> point(long[] cells) {
    return cell -> {
      double number = type(cell).decode(cells[cell]);
      if (!Double.isFinite(number)) {
        throw new BadInputException(
            name(cell) + " is " + number + ", but exact answers need finite numbers");
      }
      return Polynomial.of(Rationals.decimal(number));
    };
  }
}
