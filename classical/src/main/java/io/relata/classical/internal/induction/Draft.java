package io.relata.classical.internal.induction;

import io.relata.classical.internal.rules.Demand;
import io.relata.classical.internal.rules.Rules;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;

/** A policy as its layers, from which a learner can go on. Immutable. */
public final class Draft {
  public static final Draft EMPTY = new Draft(List.of());

  final List<Layer> layers;

  Draft(List<Layer> layers) {
    this.layers = List.copyOf(layers);
  }

  public boolean isEmpty() {
    return layers.isEmpty();
  }

  /** Without one or two layers, or with one in an earlier place. */
  public Draft shaken(SplittableRandom random) {
    List<Layer> kept = new ArrayList<>(layers);
    int place = random.nextInt(kept.size());
    Layer taken = kept.remove(place);
    int how = random.nextInt(3);
    if (how == 0) {
      kept.add(random.nextInt(place + 1), taken);
    } else if (how == 1 && !kept.isEmpty()) {
      kept.remove(random.nextInt(kept.size()));
    }
    return new Draft(kept);
  }

  public Rules rules() {
    List<List<Demand>> rules = new ArrayList<>();
    for (Layer layer : layers) {
      Set<Demand> rule = new LinkedHashSet<>(layer.aimAsDemands());
      rule.addAll(layer.guards());
      layers.subList(0, rules.size()).stream()
          .filter(earlier -> !earlier.aim().feature().equals(layer.aim().feature()))
          .forEach(earlier -> rule.add(earlier.kept()));
      rules.add(List.copyOf(rule));
    }
    return Rules.of(Map.of(), rules);
  }
}
