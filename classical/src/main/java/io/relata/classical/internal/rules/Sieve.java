package io.relata.classical.internal.rules;

import io.relata.wrappers.shared.Constructor;
import io.relata.wrappers.shared.Element;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jgrapht.Graph;
import org.jgrapht.alg.connectivity.KosarajuStrongConnectivityInspector;
import org.jgrapht.graph.DirectedPseudograph;

/**
 * Proves that rules cannot be followed for ever in any finite problem (Srivastava et al., 2011). A
 * feature is bounded there, so one that only ever moves one way cannot be part of a cycle.
 */
public final class Sieve {
  private static final int MOST_FEATURES = 9;

  private Sieve() {}

  /** Which features a step may raise, may lower, and must change. */
  private static final class Move {
    final BitSet up = new BitSet();
    final BitSet down = new BitSet();
    final BitSet surely = new BitSet();
    int from;
    int to;
  }

  /** False means that no proof was found. */
  public static boolean terminates(List<List<RuleLiteral>> rules) {
    // First by whole rules, which settles those that form a ranking, however many features they
    // have.
    List<List<RuleLiteral>> left = new ArrayList<>(rules);
    for (boolean shrank = true; shrank; ) {
      List<List<RuleLiteral>> all = List.copyOf(left);
      shrank =
          left.removeIf(rule -> rule.stream().anyMatch(literal -> isFinal(literal, rule, all)));
    }
    List<Element> features =
        left.stream().flatMap(List::stream).map(RuleLiteral::feature).distinct().toList();
    if (features.size() > MOST_FEATURES) {
      return false;
    }
    List<Move> moves = new ArrayList<>();
    for (List<RuleLiteral> rule : left) {
      for (int pair = 0; pair < 1 << (2 * features.size()); pair++) {
        move(rule, features, pair >> features.size(), pair & ((1 << features.size()) - 1))
            .ifPresent(moves::add);
      }
    }
    return isAcyclic(moves);
  }

  private static boolean isFinal(
      RuleLiteral literal, List<RuleLiteral> rule, List<List<RuleLiteral>> all) {
    Element feature = literal.feature();
    for (int way : new int[] {-1, 1}) {
      if (!(way > 0 && isUnbounded(feature))
          && !may(rule, feature, 0)
          && !may(rule, feature, -way)
          && all.stream().noneMatch(other -> may(other, feature, -way))) {
        return true;
      }
    }
    return false;
  }

  private static boolean isUnbounded(Element feature) {
    return feature.constructor() == Constructor.N_SUM;
  }

  private static boolean may(List<RuleLiteral> rule, Element feature, int way) {
    return IntStream.range(0, 4).anyMatch(ends -> may(rule, feature, ends >> 1, ends & 1, way));
  }

  /** Whether a feature can go some way between two truth values. */
  private static boolean may(List<RuleLiteral> rule, Element feature, int from, int to, int way) {
    int most = feature.kind() == 'b' ? 1 : 2;
    for (int before = from; before <= from * most; before++) {
      for (int after = to; after <= to * most; after++) {
        boolean holds = Integer.compare(after, before) == way;
        for (RuleLiteral literal : rule) {
          holds &= !literal.feature().equals(feature) || literal.check().holds(before, after);
        }
        if (holds) {
          return true;
        }
      }
    }
    return false;
  }

  private static Optional<Move> move(
      List<RuleLiteral> rule, List<Element> features, int from, int to) {
    Move move = new Move();
    move.from = from;
    move.to = to;
    for (int i = 0; i < features.size(); i++) {
      int before = from >> i & 1;
      int after = to >> i & 1;
      move.up.set(i, may(rule, features.get(i), before, after, 1));
      // To rise without a bound ends nothing, as if it could fall too.
      move.down.set(
          i,
          may(rule, features.get(i), before, after, -1)
              || (move.up.get(i) && isUnbounded(features.get(i))));
      move.surely.set(i, !may(rule, features.get(i), before, after, 0));
      if (move.surely.get(i) && !move.up.get(i) && !move.down.get(i)) {
        return Optional.empty();
      }
    }
    return Optional.of(move);
  }

  private static boolean isAcyclic(List<Move> moves) {
    Graph<Integer, Move> graph = new DirectedPseudograph<>(Move.class);
    for (Move move : moves) {
      graph.addVertex(move.from);
      graph.addVertex(move.to);
      graph.addEdge(move.from, move.to, move);
    }
    for (Set<Integer> component :
        new KosarajuStrongConnectivityInspector<>(graph).stronglyConnectedSets()) {
      List<Move> within =
          moves.stream()
              .filter(move -> component.contains(move.from) && component.contains(move.to))
              .toList();
      BitSet up = new BitSet();
      BitSet down = new BitSet();
      within.forEach(move -> up.or(move.up));
      within.forEach(move -> down.or(move.down));
      up.xor(down);
      List<Move> rest = within.stream().filter(move -> !move.surely.intersects(up)).toList();
      if (!within.isEmpty() && (rest.size() == within.size() || !isAcyclic(rest))) {
        return false;
      }
    }
    return true;
  }
}
