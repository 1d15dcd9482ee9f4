package io.relata.cli.internal.commands;

import io.relata.cli.internal.display.Console;
import io.relata.cli.internal.options.SettingsOptions;
import io.relata.data.shared.JsonText;
import io.relata.gnn.LayerChecker;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code relata check-layer}. */
@Command(
    name = "check-layer",
    description =
        "Test a layer's shapes, its independence of order and batch, and its gradients on both"
            + " engines.")
public final class CheckLayerCommand implements Callable<Integer> {
  @Parameters(
      paramLabel = "NAME",
      description = "As for network.layer. Give your own classes with --classpath.")
  private String name = "";

  @Mixin private final SettingsOptions settings = new SettingsOptions();
  @Mixin private final Console console = new Console();

  @Override
  public Integer call() {
    LayerChecker.Findings findings =
        LayerChecker.check(settings.resolve().network().withLayer(name));
    console.result(JsonText.MAPPER.valueToTree(findings), findings.toString());
    return findings.problems().isEmpty() ? 0 : ExitCodes.BAD_INPUT;
  }
}
