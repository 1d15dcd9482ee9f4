package io.relata.policy.shared.choice;

import io.relata.constraints.shared.ActionSpace;
import io.relata.data.FactorGraph;
import io.relata.support.shared.BinaryReader;
import io.relata.support.shared.BinaryWriter;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;

/** How one action was drawn: the options that were scored, and each draw with its mask. */
public final class Trace {
  private final Options options;
  private final Draws[] draws;
  private final int count;

  Trace(Options options, List<Draws> draws) {
    this.options = options;
    this.draws = draws.toArray(new Draws[0]);
    int sum = 0;
    for (Draws some : draws) {
      sum += some.count();
    }
    count = sum;
  }

  public static Trace unpack(
      BinaryReader in, HeadLayout layout, FactorGraph graph, ActionSpace space) {
    return new Trace(
        new Options(layout, graph, space, in),
        in.list(() -> in.flag() ? new PlackettLuce(in) : new NumberDraw(in)));
  }

  public void pack(BinaryWriter out) {
    options.pack(out);
    out.list(
        List.of(draws),
        some -> {
          out.flag(some instanceof PlackettLuce);
          some.pack(out);
        });
  }

  /** The number of draws. */
  public int count() {
    return count;
  }

  public Options options() {
    return options;
  }

  /**
   * For each draw, the object that acts in it: the first argument that qualifies, if that is the
   * same in all of its candidates, and else -1.
   */
  public int[] actors(IntPredicate qualifies) {
    int[] actors = new int[count];
    int first = 0;
    for (Draws some : draws) {
      int actor =
          some.outputs()
              .map(output -> options.actor(output, qualifies))
              .reduce((one, other) -> one == other ? one : -1)
              .orElse(-1);
      Arrays.fill(actors, first, first + some.count(), actor);
      first += some.count();
    }
    return actors;
  }

  public Likelihood score(Outputs outputs, double value) {
    double[] logProbabilities = new double[count];
    double entropy = 0;
    int first = 0;
    for (Draws some : draws) {
      entropy += some.score(outputs, logProbabilities, first);
      first += some.count();
    }
    if (!Double.isFinite(entropy + value)) {
      throw new NotFiniteException("the network's output");
    }
    return new Likelihood(logProbabilities, entropy, value);
  }

  public void differentiate(Outputs outputs, DrawGradients grads, Outputs gradient) {
    int first = 0;
    for (Draws some : draws) {
      some.differentiate(outputs, grads, first, gradient);
      first += some.count();
    }
  }

  /** Visits the draws among listed candidates. */
  public void forEachPick(Outputs outputs, PickVisitor visitor) {
    for (Draws some : draws) {
      if (some instanceof PlackettLuce picks) {
        picks.forEachDraw(outputs, visitor);
      }
    }
  }

  /** Sees one draw's open candidates. */
  public interface PickVisitor {
    /** The candidates and the one that was drawn are given by where their logits are. */
    void visit(int[] candidates, double[] probabilities, int drawn);
  }

  /** Visits the numbers that were drawn, unless the trace has been stored since. */
  public void forEachNumber(NumberVisitor visitor) {
    int first = 0;
    for (Draws some : draws) {
      if (some instanceof NumberDraw number) {
        number.show(first, visitor);
      }
      first += some.count();
    }
  }

  /** Adds the derivatives by the outputs, given those by the numbers that were drawn. */
  public void differentiateNumbers(Outputs outputs, double[] byDraw, Outputs gradient) {
    int first = 0;
    for (Draws some : draws) {
      if (some instanceof NumberDraw number) {
        number.differentiateValue(outputs, byDraw[first], gradient);
      }
      first += some.count();
    }
  }

  /**
   * Adds the derivatives of a penalty on each real whose output for its spread is below the least.
   */
  public void widenReals(Outputs outputs, double least, double weight, Outputs gradient) {
    for (Draws some : draws) {
      if (some instanceof NumberDraw number) {
        number.widen(outputs, least, weight, gradient);
      }
    }
  }

  /** Sees one draw of a number. */
  public interface NumberVisitor {
    /** The usual value is the likeliest that might have been drawn. */
    void visit(int draw, long row, double usual);
  }
}
