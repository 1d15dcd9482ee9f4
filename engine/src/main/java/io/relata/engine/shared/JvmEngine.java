package io.relata.engine.shared;

import ai.djl.Device;
import ai.djl.Model;
import ai.djl.engine.Engine;
import ai.djl.ndarray.NDManager;
import org.jspecify.annotations.Nullable;

/** What DJL needs to call this an engine. It is not registered, so it is nobody's default. */
final class JvmEngine extends Engine {
  static final JvmEngine INSTANCE = new JvmEngine();

  private JvmEngine() {}

  @Override
  public @Nullable Engine getAlternativeEngine() {
    return null;
  }

  @Override
  public String getEngineName() {
    return "Relata";
  }

  @Override
  public int getRank() {
    return Integer.MAX_VALUE;
  }

  @Override
  public String getVersion() {
    return getDjlVersion();
  }

  @Override
  public boolean hasCapability(String capability) {
    return false;
  }

  @Override
  public Model newModel(String name, Device device) {
    throw Arena.lacks("newModel");
  }

  @Override
  public NDManager newBaseManager() {
    return new Arena();
  }

  @Override
  public NDManager newBaseManager(Device device) {
    return new Arena();
  }
}
