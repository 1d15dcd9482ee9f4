package io.relata.model;

/**
 * An environment that shares a process or a connection with others. Training and evaluation tell
 * several their actions first, as Gymnasium's {@code step_async} does, so that the first step can
 * take them all in one exchange.
 */
public interface AsyncEnvironment extends Environment {
  /** Says which action the next step takes. A step may also come without this. */
  void stepAsync(Action action);
}
