package io.relata.planning;

import io.relata.model.BadInputException;
import io.relata.model.CopyableEnvironment;
import io.relata.model.Environment;

/** What every planner needs of its environment. */
final class Copies {
  private Copies() {}

  static CopyableEnvironment require(Environment environment, String planner) {
    if (environment instanceof CopyableEnvironment copyable) {
      return copyable;
    }
    throw new BadInputException(
        planner + " needs an environment that can be copied, and a partially observed one cannot");
  }
}
