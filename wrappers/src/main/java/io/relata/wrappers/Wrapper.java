package io.relata.wrappers;

import io.relata.model.Action;
import io.relata.model.Environment;
import io.relata.model.Observation;
import io.relata.model.Step;

/** An environment that passes everything on to another. Override what should differ. */
public abstract class Wrapper implements Environment {
  private final Environment inner;

  protected Wrapper(Environment inner) {
    this.inner = inner;
  }

  @Override
  public Observation reset(long seed) {
    return inner.reset(seed);
  }

  @Override
  public Step step(Action action) {
    return inner.step(action);
  }

  @Override
  public double discount() {
    return inner.discount();
  }

  @Override
  public void close() {
    inner.close();
  }
}
