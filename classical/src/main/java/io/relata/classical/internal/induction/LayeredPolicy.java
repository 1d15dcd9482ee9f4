package io.relata.classical.internal.induction;

import io.relata.classical.internal.rules.RuleLiteral;
import io.relata.classical.internal.rules.RuleSet;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;

/** A policy as its layers, from which a learner can go on. Immutable. */
public final class LayeredPolicy {
  public static final LayeredPolicy EMPTY = new LayeredPolicy(List.of());

  final List<RuleLayer> layers;

  LayeredPolicy(List<RuleLayer> layers) {
    this.layers = List.copyOf(layers);
  }

  public boolean isEmpty() {
    return layers.isEmpty();
  }

  /** Without one or two layers, or with one in an earlier place. */
  public LayeredPolicy shaken(SplittableRandom random) {
    List<RuleLayer> kept = new ArrayList<>(layers);
    int place = random.nextInt(kept.size());
    RuleLayer taken = kept.remove(place);
    int how = random.nextInt(3);
    if (how == 0) {
      kept.add(random.nextInt(place + 1), taken);
    } else if (how == 1 && !kept.isEmpty()) {
      kept.remove(random.nextInt(kept.size()));
    }
    return new LayeredPolicy(kept);
  }

  public RuleSet rules() {
    List<List<RuleLiteral>> rules = new ArrayList<>();
    for (RuleLayer layer : layers) {
      Set<RuleLiteral> rule = new LinkedHashSet<>(layer.aimAsDemands());
      rule.addAll(layer.guards());
      layers.subList(0, rules.size()).stream()
          .filter(earlier -> !earlier.aim().feature().equals(layer.aim().feature()))
          .forEach(earlier -> rule.add(earlier.kept()));
      rules.add(List.copyOf(rule));
    }
    return RuleSet.of(Map.of(), rules);
  }
}
