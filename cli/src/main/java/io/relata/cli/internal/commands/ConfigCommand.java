package io.relata.cli.internal.commands;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.relata.cli.internal.display.Console;
import io.relata.cli.internal.options.SettingsOptions;
import io.relata.data.shared.DottedKeys;
import io.relata.experiment.shared.AllSettings;
import java.util.Map;
import java.util.StringJoiner;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code relata config}. */
@Command(
    name = "config",
    description =
        "Print every setting with its default and meaning, or with what --config and --set make of"
            + " it.")
public final class ConfigCommand implements Runnable {
  @Mixin private final SettingsOptions settings = new SettingsOptions();

  @Option(names = "--markdown", description = "Print a Markdown table.")
  private boolean markdown;

  @Mixin private final Console console = new Console();

  @Override
  public void run() {
    AllSettings all = settings.resolve();
    ObjectNode json = all.toJson();
    Map<String, JsonNode> values = DottedKeys.flatten(json);
    StringJoiner text = new StringJoiner("\n");
    if (markdown) {
      text.add("| Key | Default | Meaning |").add("|---|---|---|");
    }
    Map<String, String> meanings = all.meanings();
    values.forEach(
        (key, value) -> {
          String meaning = meanings.getOrDefault(key, "");
          String shown = value.isTextual() ? value.asText() : value.toString();
          text.add(
              markdown
                  ? "| `" + key + "` | `" + shown + "` | " + meaning + " |"
                  : "# " + meaning + "\n" + key + ": " + shown + "\n");
        });
    console.result(json, text.toString().stripTrailing());
  }
}
