package io.relata.gnn;

import io.relata.data.shared.JsonText;

/** What does the network's arithmetic. Layers and agent files are the same on both engines. */
public enum EngineKind {
  /** The JVM engine, unless there is a GPU to use or a layer needs an operation that it lacks. */
  AUTO,
  /** Plain Java. It is several times faster on narrow networks, and uses every thread. */
  JVM,
  /** Native libtorch: for wide networks, GPUs, and any operation of DJL's. */
  PYTORCH;

  @Override
  public String toString() {
    return JsonText.name(this);
  }
}
