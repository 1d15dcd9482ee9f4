package org.example;

import io.relata.data.Episode;
import io.relata.model.Action;
import io.relata.rl.Metric;

/** The share of an episode's steps in which the agent does nothing. */
public final class IdleShare implements Metric {
  @Override
  public String name() {
    return "idleShare";
  }

  @Override
  public double measure(Episode episode) {
    return (double) episode.actions().stream().filter(Action::isEmpty).count()
        / episode.actions().size();
  }
}
