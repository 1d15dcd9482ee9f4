package io.relata.gnn;

import static java.util.Objects.requireNonNull;

import io.relata.model.BadInputException;
import io.relata.support.shared.Settings;
import java.io.Serializable;

/**
 * Where and how an agent computes. It is no part of the agent's file.
 *
 * @param device as DJL names it: {@code cpu}, {@code gpu}, {@code gpu1} or {@code mps}
 * @param threads on the JVM engine, those that step environments and find gradients, whose number
 *     changes no result; on PyTorch, those of one operation
 */
public record Compute(EngineKind engine, String device, int threads) implements Serializable {
  public Compute {
    requireNonNull(engine, "engine");
    Settings.checkBetween("the number of threads", threads, 0, 4096);
    if (!device.matches("cpu|gpu\\d{0,3}|mps")) {
      throw new BadInputException(
          "unknown device '" + device + "'; expected cpu, gpu, gpu<N> or mps");
    }
    if (engine == EngineKind.JVM && !device.equals("cpu")) {
      throw new BadInputException(
          "the JVM engine runs on the CPU only; use the pytorch engine for " + device);
    }
  }

  /**
   * The automatic engine on the CPU, with 0 threads: that is every core on the JVM engine, and one
   * on PyTorch.
   */
  public static Compute defaults() {
    return new Compute(EngineKind.AUTO, "cpu", 0);
  }

  public Compute withEngine(EngineKind kind) {
    return new Compute(kind, device, threads);
  }

  public Compute withDevice(String name) {
    return new Compute(engine, name, threads);
  }

  public Compute withThreads(int count) {
    return new Compute(engine, device, count);
  }
}
