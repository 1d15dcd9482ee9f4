package io.relata.cli.internal.options;

import com.google.common.collect.Maps;
import io.relata.data.shared.JsonText;
import io.relata.experiment.RunSettings;
import io.relata.experiment.shared.AllSettings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that change settings. */
public final class SettingsOptions {
  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "Settings in JSON or YAML, such as a run's config.json.")
  private @Nullable Path config;

  @Option(
      names = "--set",
      paramLabel = "key=value",
      description =
          "One setting, such as network.layers=4; overrides --config. See 'relata config'.")
  private List<String> changes = new ArrayList<>();

  public RunSettings read() {
    RunSettings settings =
        config == null ? RunSettings.defaults() : RunSettings.defaults().withFile(config);
    for (String change : changes) {
      settings = settings.with(change);
    }
    return settings;
  }

  /** What the settings come to where no domain is known. */
  public AllSettings resolve() {
    return resolve(AllSettings.defaults());
  }

  public AllSettings resolve(AllSettings base) {
    return base.with(Maps.transformValues(read().changes(), JsonText.mapper()::valueToTree));
  }
}
