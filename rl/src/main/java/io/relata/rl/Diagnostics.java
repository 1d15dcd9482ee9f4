package io.relata.rl;

import com.google.common.collect.Maps;
import com.google.common.math.StatsAccumulator;
import java.util.LinkedHashMap;
import java.util.Map;

/** The means of what an update measures, in the order in which they first came. */
final class Diagnostics {
  private final Map<String, StatsAccumulator> measured = new LinkedHashMap<>();

  void add(String name, double value) {
    measured.computeIfAbsent(name, key -> new StatsAccumulator()).add(value);
  }

  Map<String, Double> means() {
    return Maps.transformValues(measured, StatsAccumulator::mean);
  }
}
