package io.relata.planning.internal;

import com.google.common.primitives.Doubles;
import io.relata.policy.shared.choice.Sampler;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The choices of the episodes that were drawn, as a tree, with the probability that is left under
 * each. Sampling by that never draws one again (UniqueRandomizer; Shi, Bieber and Sutton, 2020).
 * Many threads may walk it, as long as none adds to it.
 */
final class DrawnPaths {
  private final int choice;
  private final double probability;
  private @Nullable DrawnPaths firstChild;
  private @Nullable DrawnPaths nextSibling;
  // Of this node's own probability.
  private double left = 1;

  /** A choice that was made, how likely it was, and among how many. */
  record Pick(int choice, double probability, int among) {}

  DrawnPaths() {
    this(0, 1);
  }

  private DrawnPaths(int choice, double probability) {
    this.choice = choice;
    this.probability = probability;
  }

  boolean isExhausted() {
    return left == 0;
  }

  private Stream<DrawnPaths> children() {
    return Stream.iterate(firstChild, Objects::nonNull, child -> child.nextSibling);
  }

  /** The subtree after some choices. It is made if it is new. */
  DrawnPaths after(List<Pick> picks) {
    DrawnPaths node = this;
    for (Pick pick : picks) {
      node = node.child(pick);
    }
    return node;
  }

  private DrawnPaths child(Pick pick) {
    return children()
        .filter(child -> child.choice == pick.choice())
        .findFirst()
        .orElseGet(
            () -> {
              DrawnPaths child = new DrawnPaths(pick.choice(), pick.probability());
              child.nextSibling = firstChild;
              firstChild = child;
              return child;
            });
  }

  /** Takes a whole episode's probability out of the tree. */
  void remove(List<Pick> picks) {
    List<DrawnPaths> path = new ArrayList<>(List.of(this));
    picks.forEach(pick -> path.add(path.get(path.size() - 1).child(pick)));
    path.get(path.size() - 1).left = 0;
    for (int depth = picks.size() - 1; depth >= 0; depth--) {
      DrawnPaths node = path.get(depth);
      List<DrawnPaths> tried = node.children().toList();
      // Counting, since rounding could leave something where nothing is, or the reverse.
      double untried =
          tried.size() == picks.get(depth).among()
              ? 0
              : Math.max(1e-12, 1 - tried.stream().mapToDouble(one -> one.probability).sum());
      node.left = untried + tried.stream().mapToDouble(one -> one.probability * one.left).sum();
    }
  }

  /** Draws by what is left of the weights to some power, and notes its choices. */
  Sampler walker(Sampler inner, double power, List<Pick> picks) {
    return new Sampler() {
      private @Nullable DrawnPaths node = DrawnPaths.this;

      @Override
      public int pick(double[] weights) {
        double[] remaining =
            Arrays.stream(weights).map(weight -> Math.pow(weight, power)).toArray();
        List<DrawnPaths> tried = node == null ? List.of() : node.children().toList();
        tried.forEach(child -> remaining[child.choice] *= child.left);
        int picked = inner.pick(Doubles.max(remaining) > 0 ? remaining : weights);
        picks.add(
            new Pick(
                picked,
                weights[picked] / Arrays.stream(weights).sum(),
                (int) Arrays.stream(weights).filter(weight -> weight > 0).count()));
        node = tried.stream().filter(child -> child.choice == picked).findFirst().orElse(null);
        return picked;
      }

      /** A real is never drawn twice, so it leads out of the tree and takes nothing from it. */
      @Override
      public double quantile() {
        picks.add(new Pick(-1, 0, Integer.MAX_VALUE));
        node = null;
        return inner.quantile();
      }
    };
  }
}
