package io.relata.engine.shared;

/** DJL queries a cloud metadata address when its {@code Engine} class loads, unless told not to. */
public final class Telemetry {
  private Telemetry() {}

  /** Must come before any use of that class. */
  public static void turnOff() {
    System.setProperty("OPT_OUT_TRACKING", "true");
  }
}
