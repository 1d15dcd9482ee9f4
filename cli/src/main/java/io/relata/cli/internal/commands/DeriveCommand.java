package io.relata.cli.internal.commands;

import io.relata.analysis.Features;
import io.relata.cli.internal.display.Console;
import io.relata.cli.internal.display.Table;
import io.relata.cli.internal.options.SeedOption;
import io.relata.cli.internal.options.SourceOptions;
import io.relata.data.shared.JsonText;
import io.relata.support.shared.Settings;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code relata derive}. */
@Command(
    name = "derive",
    description = "List the expressions for the setting \"derived\" that differ on sampled states.")
public final class DeriveCommand implements Runnable {
  @Mixin private final SourceOptions source = new SourceOptions();

  @Option(
      names = "--complexity",
      paramLabel = "K",
      description = "The most names and operations in one. Default: ${DEFAULT-VALUE}.")
  private int complexity = 3;

  @Option(
      names = "--states",
      paramLabel = "N",
      description = "From random episodes. Default: ${DEFAULT-VALUE}.")
  private int states = 50;

  @Mixin private final SeedOption seed = new SeedOption();

  @Mixin private final Console console = new Console();

  @Override
  public void run() {
    Settings.checkBetween("--states", states, 1, 10_000);
    try (source) {
      source.open(console);
      List<String> names = source.select(List.of());
      List<Features.Feature> features =
          Features.distinct(
              source.model(names.get(0)),
              Features.sample(
                  names.stream().map(source.problem()::newEnvironment).toList(),
                  states,
                  seed.value()),
              complexity);
      Table table = new Table("expression", "over", "kind", "complexity");
      features.forEach(
          feature ->
              table.add(
                  feature.expression(),
                  String.join(", ", feature.types()),
                  feature.numeric() ? "number" : feature.types().size() == 1 ? "concept" : "role",
                  feature.complexity()));
      console.result(JsonText.object().putPOJO("features", features), table.toString());
    }
  }
}
