package io.relata.rddl.internal.syntax;

import io.relata.compiler.shared.text.Position;
import java.util.ArrayList;
import java.util.List;

/** Collects what is odd but not wrong. A flood of them is cut short. */
public final class Warnings {
  private static final int MOST = 50;

  private final List<String> messages = new ArrayList<>();

  public void add(Position at, String message) {
    if (messages.size() < MOST) {
      messages.add(at.describe("warning: " + message));
    } else if (messages.size() == MOST) {
      messages.add(at + ": warning: further warnings are left out");
    }
  }

  public List<String> list() {
    return List.copyOf(messages);
  }
}
