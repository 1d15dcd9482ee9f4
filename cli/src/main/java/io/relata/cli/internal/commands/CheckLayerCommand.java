package io.relata.cli.internal.commands;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.relata.cli.internal.display.Console;
import io.relata.cli.internal.options.SettingsOptions;
import io.relata.data.shared.JsonText;
import io.relata.gnn.LayerChecker;
import io.relata.gnn.NetworkConfig;
import io.relata.gnn.shared.LayerRace;
import java.util.Locale;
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
    NetworkConfig network = settings.resolve().network().withLayer(name);
    LayerChecker.Findings findings = LayerChecker.check(network);
    ObjectNode json = JsonText.mapper().valueToTree(findings);
    String text = findings.toString();
    if (findings.problems().isEmpty()) {
      double ratio = LayerRace.timeOverBasic(network);
      json.put("timeOverBasic", ratio);
      text +=
          String.format(Locale.ROOT, "\nIt takes %.1f times as long as the layer basic.", ratio);
    }
    console.result(json, text);
    return findings.problems().isEmpty() ? 0 : ExitCodes.BAD_INPUT;
  }
}
