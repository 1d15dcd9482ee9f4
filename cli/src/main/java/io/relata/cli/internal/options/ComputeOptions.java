package io.relata.cli.internal.options;

import io.relata.gnn.Compute;
import io.relata.gnn.EngineKind;
import io.relata.support.shared.Settings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say where the network runs. */
public final class ComputeOptions {
  @Option(
      names = "--engine",
      paramLabel = "auto|jvm|pytorch",
      description = "Default: auto, which is jvm unless a layer or --device needs pytorch.")
  private EngineKind engine = EngineKind.AUTO;

  @Option(
      names = "--device",
      paramLabel = "DEVICE",
      description = "cpu, gpu, gpu<N> or mps, for the pytorch engine. Default: cpu.")
  private String device = "cpu";

  @Option(
      names = "--threads",
      paramLabel = "T",
      description = "Default: every core; on pytorch, one.")
  private @Nullable Integer threads;

  public Compute read() {
    if (threads != null) {
      Settings.checkBetween("--threads", threads, 1, 4096);
    }
    return new Compute(engine, device, threads == null ? 0 : threads);
  }
}
