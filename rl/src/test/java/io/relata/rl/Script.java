package io.relata.rl;

import io.relata.rl.learning.Collecting;
import io.relata.rl.learning.LearnerProvider;
import io.relata.rl.learning.Setup;
import io.relata.rl.learning.Update;
import java.util.function.Function;

/** A learner whose update a test writes. */
record Script(Collecting collecting, Function<Setup, Update> start)
    implements LearnerProvider<Script.None> {
  record None() {}

  /** With 4 environments of 8 steps. */
  static Learner of(Function<Setup, Update> start) {
    return new Learner(new Script(Collecting.of(4, 8, 0.9), start), new None());
  }

  @Override
  public String name() {
    return "script";
  }

  @Override
  public None defaults() {
    return new None();
  }

  @Override
  public Collecting collecting(None settings) {
    return collecting;
  }

  @Override
  public Update begin(None settings, Setup setup) {
    return start.apply(setup);
  }
}
